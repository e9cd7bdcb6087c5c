package dev.ringpool.bench.workloads;

import dev.ringpool.bench.api.TaskCounter;
import dev.ringpool.bench.api.Trial;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.locks.LockSupport;

/** Workloads that show what a pool costs when it has little or nothing to do. */
final class LightLoad {
    private static final long GAP_NANOS = 1_000_000;
    private static final int TRICKLE_TASKS = 50;
    private static final int WAKING_TASKS = 500;
    private static final long IDLE_MILLIS = 50;

    private LightLoad() {}

    static Trial trickle(ExecutorService pool) {
        TaskCounter finished = new TaskCounter();
        Runnable task = finished::increment;
        return () -> {
            long due = System.nanoTime();
            for (int count = 0; count < TRICKLE_TASKS; count++) {
                pool.execute(task);
                due += GAP_NANOS;
                for (long left = due - System.nanoTime(); left > 0; left = due - System.nanoTime()) {
                    LockSupport.parkNanos(left);
                }
            }
            finished.awaitMore(TRICKLE_TASKS);
            return TRICKLE_TASKS;
        };
    }

    /** A round counts idle milliseconds. One burst comes first, so that the pool has workers to keep idle. */
    static Trial idle(ExecutorService pool) {
        TaskCounter finished = new TaskCounter();
        for (int count = 0; count < WAKING_TASKS; count++) {
            pool.execute(finished::increment);
        }
        finished.awaitMore(WAKING_TASKS);
        return () -> {
            Thread.sleep(IDLE_MILLIS);
            return IDLE_MILLIS;
        };
    }
}
