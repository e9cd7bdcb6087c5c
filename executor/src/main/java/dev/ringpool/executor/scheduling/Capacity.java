package dev.ringpool.executor.scheduling;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.locks.AbstractQueuedLongSynchronizer;

/**
 * The bound on waiting tasks, wherever they wait. A submit takes a place, and the start of the task gives it back.
 * Submitters and workers count on separate cache lines, and submitters read the workers' count only near the limit.
 */
public final class Capacity extends Padded {
    private static final VarHandle TAKEN = longField(MethodHandles.lookup(), "taken");
    private static final VarHandle FREED = longField(MethodHandles.lookup(), "freed");

    /** Written by submitters. */
    private volatile long taken;

    /** A past value of freed + limit. Written by submitters. */
    private volatile long takeLimit;

    @SuppressWarnings({"unused", "MultiVariableDeclaration"}) // See Padded.
    private long m0, m1, m2, m3, m4, m5, m6, m7, m8, m9, m10, m11, m12, m13, m14, m15;

    /** Written by whoever takes a task out of a queue. */
    private volatile long freed;

    @SuppressWarnings({"unused", "MultiVariableDeclaration"}) // See Padded.
    private long z0, z1, z2, z3, z4, z5, z6, z7, z8, z9, z10, z11, z12, z13, z14, z15;

    private final int limit;
    private final Waiters waiters = new Waiters();

    /**
     * Counts the places that submits had no stack left to give back; the next submit that finds no room frees them. A
     * call or even a monitor could overflow again, so two threads that add to it in the same instant lose a place.
     */
    volatile long stranded;

    /** How many of those have been freed. Written under this object's monitor. */
    private volatile long reclaimed;

    /** Written once, at shutdown. */
    private volatile boolean closed;

    Capacity(int limit) {
        this.limit = limit;
        // Links the call now. Its first real use may be on a worker that holds a task, with the heap full.
        free(0);
    }

    public int limit() {
        return limit;
    }

    public int remaining() {
        return (int) Math.max(0, Math.min(limit, freed + stranded - reclaimed + limit - taken));
    }

    /** Takes all of the places or none. */
    boolean tryTake(int places) {
        while (true) {
            long before = taken;
            if (before + places > takeLimit) {
                long current = freed + limit;
                if (before + places > current) {
                    if (stranded == reclaimed) {
                        return false;
                    }
                    reclaim();
                    continue;
                }
                takeLimit = current;
            }
            // CAS: pairs with itself in other submitters. Since freed only grows, a stale limit is never too high.
            if (TAKEN.compareAndSet(this, before, before + places)) {
                return true;
            }
        }
    }

    /** Waits for a place. After shutdown it gets one at once, and the submit that follows is refused. */
    public boolean take(long timeoutNanos) throws InterruptedException {
        // The caller has to get as far as the submit, which gives the place back if it fails.
        StackRoom.ensure();
        if (timeoutNanos == Long.MAX_VALUE) {
            waiters.acquireSharedInterruptibly(1);
            return true;
        }
        return waiters.tryAcquireSharedNanos(1, timeoutNanos);
    }

    /** Takes a place even beyond the limit. */
    void force() {
        TAKEN.getAndAdd(this, 1L);
    }

    public void free(int places) {
        // Atomic add, then a look for waiters: pairs with a waiter, who queues up and then reads freed.
        FREED.getAndAdd(this, (long) places);
        waiters.releaseShared(0);
    }

    /** Frees places that a failed submit took. If this throws, none is freed. */
    void giveBack(int places) {
        StackRoom.ensure();
        free(places);
    }

    private synchronized void reclaim() {
        long total = stranded;
        giveBack((int) (total - reclaimed));
        reclaimed = total;
    }

    void close() {
        closed = true;
        waiters.releaseShared(0);
    }

    /** Queues the blocked submitters. Each that gets a place wakes the next, so none is left behind. */
    @SuppressWarnings("serial")
    private final class Waiters extends AbstractQueuedLongSynchronizer {
        @Override
        protected long tryAcquireShared(long unused) {
            if (closed) {
                force();
                return 1;
            }
            return tryTake(1) ? 1 : -1;
        }

        @Override
        protected boolean tryReleaseShared(long unused) {
            return true;
        }
    }
}
