package dev.ringpool.executor.scheduler.queue;

import dev.ringpool.queues.CommitWait;
import dev.ringpool.queues.MpmcRingQueue;
import java.util.function.Predicate;

/**
 * A queue that all threads share: a chain of MPMC rings, of which only the last is open. A full ring is closed before
 * the next is linked, so order is kept and a ring with a successor never gains a task. Shutdown closes the last ring
 * too, and the reserving CAS then settles each race with it.
 */
@SuppressWarnings("ReferenceEquality") // Rings are told apart by identity.
public final class SubmissionQueue extends RingChain<MpmcRingQueue<Object>> {
    private final CommitWait commitWait;
    private final RingSizing sizing = new RingSizing();
    private final SegmentCache<MpmcRingQueue<Object>> cache = new SegmentCache<>();

    /** Guards the tail. Closing a ring waits for its producers, and consumers must not wait with it. */
    private final Object tailLock = new Object();

    /** Written under the tail's lock, once the ring is in the chain. */
    private volatile MpmcRingQueue<Object> newest = oldestRing();

    // Guarded by the tail's lock.
    private boolean closed;
    private int expectedThreads;
    private long addedToEarlierRings;
    private long waitsAtEarlierRings;
    private long removed;

    public SubmissionQueue(CommitWait commitWait, int expectedThreads) {
        super(new MpmcRingQueue<>(RingSizing.FIRST_SLOTS, commitWait, expectedThreads));
        this.commitWait = commitWait;
        this.expectedThreads = expectedThreads;
    }

    @Override
    MpmcRingQueue<Object> newRing(int slots) {
        return new MpmcRingQueue<>(slots, commitWait, expectedThreads);
    }

    @Override
    int drain(MpmcRingQueue<Object> ring, Object[] target, int from, int limit) {
        return ring.drainTo(target, from, limit);
    }

    /** Returns false if the queue is closed. */
    public boolean add(Object task) {
        for (MpmcRingQueue<Object> ring = newest; !ring.offer(task); ring = newest) {
            if (!grow(ring, 1)) {
                return false;
            }
        }
        return true;
    }

    /** Adds all tasks with one reserve and one commit, or none if the queue is closed. */
    public boolean addAll(Object[] tasks) {
        for (MpmcRingQueue<Object> ring = newest; !ring.offerAllOrNone(tasks, 0, tasks.length); ring = newest) {
            if (!grow(ring, tasks.length)) {
                return false;
            }
        }
        return true;
    }

    /** Adds a task to a queue that may be closed; it then comes in a closed ring of its own. */
    public void addEvenIfClosed(Object task) {
        if (!add(task)) {
            synchronized (tailLock) {
                MpmcRingQueue<Object> ring = newRing(1);
                ring.add(task);
                ring.close();
                append(ring);
            }
        }
    }

    private boolean grow(MpmcRingQueue<Object> full, int batch) {
        synchronized (tailLock) {
            if (!closed && full == newest) {
                int slots = sizing.grow(full.capacity(), batch);
                MpmcRingQueue<Object> spent = cache.exchange(full, full.capacity(), slots);
                MpmcRingQueue<Object> ring = spent != null ? spent.recycle() : newRing(slots);
                ring.expectThreads(expectedThreads);
                append(ring);
            }
            return !closed;
        }
    }

    /** If an error stops this after the close, the next producer finds the ring refusing and comes here again. */
    private void append(MpmcRingQueue<Object> ring) {
        MpmcRingQueue<Object> last = newest;
        last.close();
        long added = last.addedCount();
        long waits = last.commitWaits();
        link(ring);
        newest = ring;
        addedToEarlierRings += added;
        waitsAtEarlierRings += waits;
    }

    @Override
    @SuppressWarnings("UnsynchronizedOverridesSynchronized") // The tail's lock comes first.
    public int removeIf(Predicate<Object> filter) {
        synchronized (tailLock) {
            // A consumer that has kept the oldest ring must find no newer task there while older ones are moving.
            if (!closed) {
                append(newRing(RingSizing.FIRST_SLOTS));
            }
            int count = super.removeIf(filter);
            removed += count;
            return count;
        }
    }

    public void close() {
        synchronized (tailLock) {
            newest.close();
            closed = true;
        }
    }

    public void expectThreads(int threads) {
        synchronized (tailLock) {
            expectedThreads = threads;
            newest.expectThreads(threads);
        }
    }

    public boolean isEnlarged() {
        MpmcRingQueue<Object> ring = newest;
        return ring.capacity() > RingSizing.FIRST_SLOTS && !ring.isClosed();
    }

    /** Swaps a large ring that is no longer needed for a small one. */
    public void review(long now) {
        MpmcRingQueue<Object> ring = newest;
        if (isEnlarged() && sizing.shouldShrink(ring.capacity(), backlog(), now)) {
            shrink(ring);
        }
    }

    public void shrinkIfEmpty() {
        if (isEnlarged() && isEmpty()) {
            shrink(newest);
        }
    }

    private void shrink(MpmcRingQueue<Object> ring) {
        synchronized (tailLock) {
            if (!closed && ring == newest) {
                append(newRing(RingSizing.FIRST_SLOTS));
                // Lets go of the old ring, if it is spent.
                isEmpty();
            }
        }
    }

    public long addedCount() {
        synchronized (tailLock) {
            return addedToEarlierRings + newest.addedCount();
        }
    }

    /** Returns the position of the next entry to be added. */
    public long end() {
        synchronized (tailLock) {
            return addedCount() - removed;
        }
    }

    /** Tells whether an entry that was added before {@link #end} reached that position may still wait. */
    public boolean mayHoldAnyBefore(long position) {
        synchronized (tailLock) {
            // In this order, so that a racing add or poll errs towards true.
            return end() - size() < position && !isEmpty();
        }
    }

    public long commitWaits() {
        synchronized (tailLock) {
            return waitsAtEarlierRings + newest.commitWaits();
        }
    }

    public CommitWait commitWaitInForce() {
        return newest.commitWaitInForce();
    }
}
