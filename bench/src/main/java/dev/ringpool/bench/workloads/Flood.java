package dev.ringpool.bench.workloads;

import dev.ringpool.bench.api.BusyWork;
import dev.ringpool.bench.api.Knob;
import dev.ringpool.bench.api.PoolWorkload;
import dev.ringpool.bench.api.Settings;
import dev.ringpool.bench.api.TaskCounter;
import dev.ringpool.bench.api.Trial;
import java.util.Collections;
import java.util.Set;
import java.util.concurrent.ExecutorService;

/** Outside threads execute tasks of one size as fast as they can. */
record Flood(String name, String description, int producers, int taskNanos) implements PoolWorkload {
    private static final int MOST_TASKS = 400_000;

    /** Longer tasks come in smaller numbers, so that a round gives each worker about this much to do. */
    private static final long WORK_PER_WORKER_NANOS = 25_000_000;

    @Override
    public Set<Knob> knobs() {
        return Set.of(Knob.WORKERS, Knob.CAPACITY, Knob.PRODUCERS, Knob.TASK_NANOS);
    }

    @Override
    public boolean runsSequentially() {
        return true;
    }

    @Override
    public Set<String> guests() {
        // With more producers, tasks that run on their callers would not be sequential.
        return producers == 1 && taskNanos > 0 ? Set.of("sequential") : Set.of();
    }

    @Override
    public Trial prepare(ExecutorService pool, Settings settings) {
        int threads = settings.get(Knob.PRODUCERS, producers);
        int nanos = settings.get(Knob.TASK_NANOS, taskNanos);
        int share = Math.max(1, tasksPerRound(nanos, settings) / threads);
        int steps = settings.stepsFor(nanos);
        TaskCounter finished = new TaskCounter();
        Runnable task = steps == 0
                ? finished::increment
                : () -> {
                    BusyWork.spin(steps);
                    finished.increment();
                };
        Producers outside = new Producers(Collections.nCopies(threads, () -> execute(pool, task, share)));
        return new Trial() {
            @Override
            public long runRound() {
                long tasks = (long) share * threads;
                outside.runOnce();
                finished.awaitMore(tasks);
                return tasks;
            }

            @Override
            public void finish() {
                outside.stop();
            }
        };
    }

    private static int tasksPerRound(int nanos, Settings settings) {
        int running =
                Math.min(settings.get(Knob.WORKERS, 1), Runtime.getRuntime().availableProcessors());
        long each = Math.max(1, WORK_PER_WORKER_NANOS / Math.max(1, nanos));
        return (int) Math.min(MOST_TASKS, each * running);
    }

    private static void execute(ExecutorService pool, Runnable task, int times) {
        for (int count = 0; count < times; count++) {
            pool.execute(task);
        }
    }
}
