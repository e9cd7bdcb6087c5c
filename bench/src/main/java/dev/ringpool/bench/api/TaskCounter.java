package dev.ringpool.bench.api;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;

/**
 * Counts finished tasks at almost no cost, so that a benchmark measures the pool and not the count.
 *
 * <p>Each thread has a cell on cache lines of its own, found by its thread id, and adds to it with no atomic
 * instruction. One waiter adds the cells up, and sleeps in between so that it takes no core from the workers.
 */
public final class TaskCounter {
    private static final VarHandle CELL = MethodHandles.arrayElementVarHandle(long[].class);

    /** 128 bytes from cell to cell, since processors fetch cache lines in pairs. */
    private static final int STRIDE = 16;

    /** Threads with a higher id, such as those of a thread-per-task executor, share one atomic counter. */
    private static final int CELLS = 4096;

    /** Each wake-up of the waiter preempts a worker, so it naps for as long as the remaining work allows. */
    private static final long SHORTEST_NAP_NANOS = 20_000;

    private static final long LONGEST_NAP_NANOS = 2_000_000;

    /** No task is this long, so a count that stands still for this time means that tasks were lost. */
    private static final long PATIENCE_MILLIS = 10_000;

    /** The system property that sets another patience, in milliseconds. */
    public static final String PATIENCE_PROPERTY = "ringpool.bench.lostAfterMillis";

    /** Cell n is written only by the thread with id n. Cell 0 is padding, because ids start at 1. */
    private final long[] cells = new long[(CELLS + 1) * STRIDE];

    /** Written by each thread on its first task. */
    private final AtomicInteger highestId = new AtomicInteger();

    /** Written by the threads that have no cell. */
    private final AtomicLong overflow = new AtomicLong();

    private final long patienceNanos = TimeUnit.MILLISECONDS.toNanos(Long.getLong(PATIENCE_PROPERTY, PATIENCE_MILLIS));

    /** Written by the waiter alone. */
    private long expected;

    /** Makes a counter at zero. */
    public TaskCounter() {}

    /** Counts one task. Call it as the task's last step. */
    public void increment() {
        long id = Thread.currentThread().getId();
        if (id >= CELLS) {
            overflow.incrementAndGet();
            return;
        }
        int index = (int) id * STRIDE;
        long count = cells[index];
        if (count == 0) {
            highestId.accumulateAndGet((int) id, Math::max);
        }
        // Release: pairs with the acquire in total(), so the waiter sees what a counted task wrote.
        CELL.setRelease(cells, index, count + 1);
    }

    /**
     * Waits until exactly this many more tasks have been counted than at the end of the last wait.
     *
     * @throws IllegalStateException if tasks were lost, or ran twice
     */
    public void awaitMore(long tasks) {
        expected += tasks;
        long seen = total();
        long seenAt = System.nanoTime();
        long nap = SHORTEST_NAP_NANOS;
        while (seen < expected) {
            LockSupport.parkNanos(nap);
            long total = total();
            long now = System.nanoTime();
            if (total > seen) {
                double nanosLeft = (double) (now - seenAt) / (total - seen) * (expected - total);
                nap = Math.max(SHORTEST_NAP_NANOS, Math.min(LONGEST_NAP_NANOS, (long) (nanosLeft / 2)));
                seen = total;
                seenAt = now;
            } else if (now - seenAt > patienceNanos) {
                throw new IllegalStateException((expected - total) + " of " + tasks + " tasks never ran");
            }
        }
        if (seen > expected) {
            throw new IllegalStateException((seen - expected) + " more tasks ran than were submitted");
        }
    }

    private long total() {
        long total = overflow.get();
        for (int id = highestId.get(); id > 0; id--) {
            // Acquire: pairs with the release in increment().
            total += (long) CELL.getAcquire(cells, id * STRIDE);
        }
        return total;
    }
}
