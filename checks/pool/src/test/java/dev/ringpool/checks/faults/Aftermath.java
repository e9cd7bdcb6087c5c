package dev.ringpool.checks.faults;

import dev.ringpool.executor.RingPool;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;

/** What must still hold for a pool after a fault. */
final class Aftermath {
    static final Duration PATIENCE = Duration.ofSeconds(20);

    private Aftermath() {}

    static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new AssertionError(otherwise);
        }
    }

    /** Each worker can still be had: as many tasks as there are workers run at the same time. */
    static void requireAllWorkers(RingPool pool) throws InterruptedException {
        CountDownLatch all = new CountDownLatch(pool.workers());
        for (int i = 0; i < pool.workers(); i++) {
            pool.submit(() -> {
                all.countDown();
                return all.await(PATIENCE.toSeconds(), TimeUnit.SECONDS);
            });
        }
        require(all.await(PATIENCE.toSeconds(), TimeUnit.SECONDS), "The pool has lost a worker, or is stuck.");
        requireIdle(pool);
    }

    /** A new timer fires, and so has every timer that was due before it. */
    static void requireTimers(RingPool pool) throws InterruptedException {
        CountDownLatch fired = new CountDownLatch(1);
        pool.schedule(fired::countDown, 2, TimeUnit.MILLISECONDS);
        require(fired.await(PATIENCE.toSeconds(), TimeUnit.SECONDS), "The timers are stuck.");
        requireIdle(pool);
    }

    static void requireIdle(RingPool pool) throws InterruptedException {
        require(pool.awaitIdle(PATIENCE), "The pool never became idle.");
    }

    /** The pool, which must be idle and reject when full, has neither lost nor gained a place. */
    static void requireCapacity(RingPool pool, int capacity) {
        pool.pause();
        int accepted = 0;
        try {
            while (accepted <= capacity) {
                pool.execute(() -> {});
                accepted++;
            }
        } catch (RejectedExecutionException full) {
            // Expected, after the last place.
        }
        pool.resume();
        require(accepted == capacity, "A pool of capacity " + capacity + " now takes " + accepted + " tasks.");
    }

    static void requireTermination(RingPool pool) throws InterruptedException {
        pool.shutdown();
        require(pool.awaitTermination(PATIENCE.toSeconds(), TimeUnit.SECONDS), "The pool never terminated.");
    }
}
