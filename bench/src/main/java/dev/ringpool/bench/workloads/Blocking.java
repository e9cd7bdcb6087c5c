package dev.ringpool.bench.workloads;

import dev.ringpool.bench.api.BusyWork;
import dev.ringpool.bench.api.PoolWorkload;
import dev.ringpool.bench.api.Settings;
import dev.ringpool.bench.api.TaskCounter;
import dev.ringpool.bench.api.Trial;
import dev.ringpool.executor.RingPool;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ForkJoinPool;

/** Tasks that mostly wait, and tell the pool so. The more waits a pool overlaps, the more tasks it finishes. */
final class Blocking implements PoolWorkload {
    private static final int TASKS = 1_000;
    private static final long WORK_NANOS = 20_000;

    @Override
    public String name() {
        return "blocking";
    }

    @Override
    public String description() {
        return "1,000 tasks work for 20 us and sleep for 1 ms, in blocking() or a ManagedBlocker";
    }

    @Override
    public boolean runsOn(Class<? extends ExecutorService> type) {
        return type == RingPool.class || ForkJoinPool.class.isAssignableFrom(type);
    }

    @Override
    public Trial prepare(ExecutorService pool, Settings settings) {
        int steps = settings.stepsFor(WORK_NANOS);
        Callable<Boolean> sleep =
                pool instanceof RingPool ring ? () -> ring.blocking(Blocking::sleep) : Blocking::managedSleep;
        TaskCounter finished = new TaskCounter();
        Runnable task = () -> {
            BusyWork.spin(steps);
            try {
                sleep.call();
            } catch (Exception failure) {
                throw new IllegalStateException("the blocking call failed: " + failure, failure);
            }
            finished.increment();
        };
        return () -> {
            for (int count = 0; count < TASKS; count++) {
                pool.execute(task);
            }
            finished.awaitMore(TASKS);
            return TASKS;
        };
    }

    private static boolean sleep() throws InterruptedException {
        Thread.sleep(1);
        return true;
    }

    private static boolean managedSleep() throws InterruptedException {
        ForkJoinPool.managedBlock(new ForkJoinPool.ManagedBlocker() {
            @Override
            public boolean block() throws InterruptedException {
                return sleep();
            }

            @Override
            public boolean isReleasable() {
                return false;
            }
        });
        return true;
    }
}
