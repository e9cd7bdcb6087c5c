package dev.ringpool.queues;

import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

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

    /** A place in a circular list, so that leaving it takes the same time however many threads wait. */
    private static final class Place {
        @Nullable
        Thread thread;

        Place previous = this;
        Place next = this;

        void linkBefore(Place other) {
            next = other;
            previous = other.previous;
            previous.next = this;
            other.previous = this;
        }

        void unlink() {
            previous.next = next;
            next.previous = previous;
            previous = this;
            next = this;
        }
    }

    /** Stands before the thread that has waited longest. Its monitor guards all places. */
    private final Place line = new Place();

    /** Stands before the places that are free for reuse. */
    private final Place spares = new Place();

    /** The length of the line. Written under its monitor, and read by wakers without. */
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
        // Volatile load, after the caller's change to the ring: pairs with the store in enlist().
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
        Place place = enlist();
        try {
            if (!condition.getAsBoolean()) {
                if (nanos == Long.MAX_VALUE) {
                    LockSupport.park(this);
                } else {
                    LockSupport.parkNanos(this, nanos);
                }
            }
        } finally {
            chosen = !withdraw(place);
        }
        if (Thread.interrupted()) {
            if (chosen) {
                wake(1);
            }
            throw new InterruptedException();
        }
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // Under the monitor.
    private Place enlist() {
        synchronized (line) {
            Place place = spares.next == spares ? new Place() : spares.next;
            place.unlink();
            place.thread = Thread.currentThread();
            place.linkBefore(line);
            // Volatile store, before the look at the condition: pairs with the load in wake().
            count++;
            return place;
        }
    }

    /**
     * Gives the place back. Returns false if a waker has taken it out of the line already. It makes no call, because a
     * place left in the line by a stack overflow would swallow a wake-up.
     */
    @SuppressWarnings("NonAtomicVolatileUpdate") // Under the monitor.
    private boolean withdraw(Place place) {
        synchronized (line) {
            boolean listed = place.next != place;
            if (listed) {
                place.previous.next = place.next;
                place.next.previous = place.previous;
                count--;
            }
            place.thread = null;
            place.previous = spares;
            place.next = spares.next;
            spares.next.previous = place;
            spares.next = place;
            return listed;
        }
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // Under the monitor.
    private void wakeFirst() {
        Place place;
        Thread thread;
        synchronized (line) {
            place = line.next;
            if (place == line) {
                return;
            }
            thread = place.thread;
            place.unlink();
            count--;
        }
        try {
            LockSupport.unpark(thread);
        } catch (StackOverflowError e) {
            // Out of the line, the thread would sleep for ever. So it goes back, without a call.
            synchronized (line) {
                if (place.thread == thread && place.next == place) {
                    place.previous = line;
                    place.next = line.next;
                    line.next.previous = place;
                    line.next = place;
                    count++;
                }
            }
            throw e;
        }
    }
}
