package dev.ringpool.queues;

import java.util.ArrayDeque;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** The threads that wait for one condition of a queue: an element, or room. Waiting allocates nothing. */
final class Sleepers {
    /*
     *   sleeper                          waker
     *   stores count (enlist)            changes the ring by a CAS
     *   loads the ring's counters        loads count
     *
     * All four accesses are volatile, so at least one side sees the other and no wake-up is lost. A woken thread tries
     * the queue again, or, if it leaves by an interrupt, hands its wake-up on.
     */

    /** Looks at the condition before a yield. Covers the gap between two operations of a running thread. */
    private static final int SPIN_ROUNDS = 2;

    /** Spins before each look. Looking more often only takes the cache line from the thread that is awaited. */
    private static final int SPINS_PER_ROUND = 32;

    /** Yields before parking. With more threads than cores, a yield runs the awaited thread and spares it an unpark. */
    private static final int YIELD_ROUNDS = 4;

    /** Must not block: a park inside it could use up the wake-up. */
    private final BooleanSupplier condition;

    /** Longest waiting first. Guarded by its own monitor. */
    private final ArrayDeque<Thread> threads = new ArrayDeque<>();

    /** The size of threads. Written under its monitor, and read by wakers without. */
    private volatile int count;

    Sleepers(BooleanSupplier condition) {
        this.condition = condition;
    }

    /**
     * Waits until the condition may hold, after which the caller must try its operation again.
     *
     * @param round how many times the caller has waited already; early rounds keep the core
     * @param nanos the longest wait, where {@code Long.MAX_VALUE} means no limit
     */
    @SuppressWarnings("ThreadPriorityCheck") // Only speed depends on the yield.
    void await(int round, long nanos) throws InterruptedException {
        if (round < SPIN_ROUNDS) {
            for (int spins = 0; spins < SPINS_PER_ROUND; spins++) {
                Thread.onSpinWait();
            }
        } else if (round < SPIN_ROUNDS + YIELD_ROUNDS) {
            Thread.yield();
        } else {
            park(nanos);
        }
    }

    /** Like {@link #await}, but returns false at once if {@code timeout} nanoseconds have passed since {@code start}. */
    boolean awaitWithin(int round, long start, long timeout) throws InterruptedException {
        long elapsed = System.nanoTime() - start;
        if (elapsed >= timeout) {
            return false;
        }
        await(round, timeout - elapsed);
        return true;
    }

    /** Wakes up to this many threads, and returns false if it saw none to wake, which costs one load. */
    boolean wake(int wanted) {
        int woken = 0;
        for (; woken < wanted && count > 0; woken++) {
            wakeFirst();
        }
        return woken > 0;
    }

    /** Wakes the threads that wait now. */
    void wakeAll() {
        wake(count);
    }

    private void park(long nanos) throws InterruptedException {
        boolean chosen;
        enlist();
        try {
            if (!condition.getAsBoolean()) {
                if (nanos == Long.MAX_VALUE) {
                    LockSupport.park(this);
                } else {
                    LockSupport.parkNanos(this, nanos);
                }
            }
        } finally {
            chosen = !withdraw();
        }
        if (Thread.interrupted()) {
            if (chosen) {
                wake(1);
            }
            throw new InterruptedException();
        }
    }

    private void enlist() {
        synchronized (threads) {
            threads.addLast(Thread.currentThread());
            count = threads.size();
        }
    }

    /** Returns false if a waker has taken this thread off the list already. */
    private boolean withdraw() {
        synchronized (threads) {
            boolean listed = threads.remove(Thread.currentThread());
            count = threads.size();
            return listed;
        }
    }

    private void wakeFirst() {
        Thread first;
        synchronized (threads) {
            first = threads.pollFirst();
            count = threads.size();
        }
        LockSupport.unpark(first);
    }
}
