package dev.ringpool.bench.workloads;

import dev.ringpool.bench.api.BusyWork;
import dev.ringpool.bench.api.Knob;
import dev.ringpool.bench.api.PoolWorkload;
import dev.ringpool.bench.api.Settings;
import dev.ringpool.bench.api.TaskCounter;
import dev.ringpool.bench.api.Trial;
import dev.ringpool.executor.RingPool;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import org.jboss.threads.EnhancedQueueExecutor;

/** A stream of short tasks, during which the worker count doubles and halves again. */
final class Resizing implements PoolWorkload {
    private static final int CHANGES = 4;
    private static final int TASKS_PER_CHANGE = 10_000;
    private static final long TASK_NANOS = 1_000;

    @Override
    public String name() {
        return "resize";
    }

    @Override
    public String description() {
        return "tasks of 1 us, while the worker count doubles or halves every 10,000 tasks";
    }

    @Override
    public int backlog() {
        return CHANGES * TASKS_PER_CHANGE;
    }

    @Override
    public boolean runsOn(Class<? extends ExecutorService> type) {
        return type == RingPool.class
                || type == EnhancedQueueExecutor.class
                || ThreadPoolExecutor.class.isAssignableFrom(type);
    }

    @Override
    public Trial prepare(ExecutorService pool, Settings settings) {
        int workers = settings.get(Knob.WORKERS, 1);
        int steps = settings.stepsFor(TASK_NANOS);
        TaskCounter finished = new TaskCounter();
        Runnable task = () -> {
            BusyWork.spin(steps);
            finished.increment();
        };
        return () -> {
            for (int change = 0; change < CHANGES; change++) {
                for (int count = 0; count < TASKS_PER_CHANGE; count++) {
                    pool.execute(task);
                }
                resize(pool, change % 2 == 0 ? 2 * workers : workers);
                // Each size gets its share of the work, however far the submitter could run ahead.
                finished.awaitMore(TASKS_PER_CHANGE);
            }
            return (long) CHANGES * TASKS_PER_CHANGE;
        };
    }

    private static void resize(ExecutorService pool, int workers) {
        if (pool instanceof RingPool ring) {
            ring.resize(workers);
        } else if (pool instanceof ThreadPoolExecutor threads) {
            // The core size may at no moment exceed the maximum.
            threads.setMaximumPoolSize(Math.max(workers, threads.getCorePoolSize()));
            threads.setCorePoolSize(workers);
            threads.setMaximumPoolSize(workers);
        } else {
            EnhancedQueueExecutor enhanced = (EnhancedQueueExecutor) pool;
            enhanced.setMaximumPoolSize(workers);
            enhanced.setCorePoolSize(workers);
        }
    }
}
