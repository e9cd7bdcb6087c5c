package dev.ringpool.executor.tasks;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.support.Waits;
import java.util.Collections;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;

/** Finds out how many tasks a pool runs at once. */
final class Overlap {
    private Overlap() {}

    /** Waits until {@code expected} tasks run together, gives further threads time to join in, and returns the peak. */
    static int peakOn(RingPool pool, int expected) throws InterruptedException {
        AtomicInteger running = new AtomicInteger();
        AtomicInteger peak = new AtomicInteger();
        CountDownLatch together = new CountDownLatch(expected);
        Callable<Integer> task = () -> {
            peak.accumulateAndGet(running.incrementAndGet(), Math::max);
            together.countDown();
            Waits.await(together);
            LockSupport.parkNanos(500_000);
            return running.decrementAndGet();
        };
        pool.invokeAll(Collections.nCopies(20 * expected, task));
        return peak.get();
    }
}
