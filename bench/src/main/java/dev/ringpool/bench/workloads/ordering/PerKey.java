package dev.ringpool.bench.workloads.ordering;

import dev.ringpool.bench.api.BusyWork;
import dev.ringpool.bench.api.Checks;
import dev.ringpool.bench.api.Knob;
import dev.ringpool.bench.api.PoolWorkload;
import dev.ringpool.bench.api.Settings;
import dev.ringpool.bench.api.TaskCounter;
import dev.ringpool.bench.api.Trial;
import dev.ringpool.bench.pools.PriorityPool;
import dev.ringpool.bench.pools.StripedPool;
import dev.ringpool.bench.workloads.libraries.LibraryWorkloads;
import dev.ringpool.executor.KeyedExecutor;
import dev.ringpool.executor.RingPool;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.stream.IntStream;

/** One outside thread executes tasks for each key in turn. Every task checks that it is the next of its key. */
record PerKey(String name, String description, int keys, boolean oneStripe, int taskNanos) implements PoolWorkload {
    private static final int MOST_TASKS = 200_000;
    private static final int WORK_PER_ROUND_NANOS = 50_000_000;

    /** 128 bytes from one key's count to the next, since processors fetch cache lines in pairs. */
    private static final int STRIDE = 16;

    @Override
    public Set<Knob> knobs() {
        return Set.of(Knob.WORKERS, Knob.TASK_NANOS);
    }

    @Override
    public boolean runsOn(Class<? extends ExecutorService> type) {
        return type != PriorityPool.class && (type != StripedPool.class || keys > 1);
    }

    @Override
    public Trial prepare(ExecutorService pool, Settings settings) {
        int nanos = settings.get(Knob.TASK_NANOS, taskNanos);
        int steps = settings.stepsFor(nanos);
        int turns = Math.max(1, Math.min(MOST_TASKS, WORK_PER_ROUND_NANOS / Math.max(1, nanos)) / keys);
        Executor[] executors = executors(pool, settings.get(Knob.WORKERS, 1)).toArray(Executor[]::new);
        TaskCounter finished = new TaskCounter();
        // Plain: a task that runs out of turn, or misses the last one's write, leaves its key's count short.
        long[] inTurn = new long[(keys + 2) * STRIDE];
        return () -> {
            for (int turn = 0; turn < turns; turn++) {
                for (int key = 0; key < keys; key++) {
                    int cell = (key + 1) * STRIDE;
                    int place = turn;
                    executors[key].execute(() -> {
                        if (steps > 0) {
                            BusyWork.spin(steps);
                        }
                        inTurn[cell] += inTurn[cell] == place ? 1 : 0;
                        finished.increment();
                    });
                }
            }
            finished.awaitMore((long) turns * keys);
            for (int cell = STRIDE; cell <= keys * STRIDE; cell += STRIDE) {
                Checks.expect("number of a key's tasks that ran in turn", turns, inTurn[cell]);
                inTurn[cell] = 0;
            }
            return (long) turns * keys;
        };
    }

    /** RingPool looks the key up for each task. The others are spared that. */
    private List<Executor> executors(ExecutorService pool, int stripes) {
        List<Integer> ids = IntStream.range(0, keys)
                .mapToObj(index -> oneStripe ? index * stripes : index)
                .toList();
        if (pool instanceof RingPool ring) {
            KeyedExecutor<Integer> keyed = ring.keyed();
            return keys == 1
                    ? List.of(ring.serial())
                    : ids.stream()
                            .<Executor>map(id -> task -> keyed.execute(id, task))
                            .toList();
        }
        return ids.stream()
                .map(id -> pool instanceof StripedPool striped
                        ? striped.stripeOf(id)
                        : LibraryWorkloads.guavaSequential(pool))
                .toList();
    }
}
