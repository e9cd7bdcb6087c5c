package dev.ringpool.executor.swap;

import dev.ringpool.executor.support.Waits;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;

/** What a pool did just before a test. After tiny tasks it keeps nested submits in its workers' rings. */
enum History {
    FRESH,
    AFTER_TINY_TASKS;

    private static final int TINY_TASKS = 10_000;

    /** Runs half of the tiny tasks from outside, and half from a task. */
    <E extends ExecutorService> E applyTo(E pool) {
        if (this == AFTER_TINY_TASKS) {
            CountDownLatch done = new CountDownLatch(TINY_TASKS);
            Runnable tiny = done::countDown;
            Runnable half = () -> {
                for (int i = 0; i < TINY_TASKS / 2; i++) {
                    pool.execute(tiny);
                }
            };
            pool.execute(half);
            half.run();
            Waits.await(done);
        }
        return pool;
    }
}
