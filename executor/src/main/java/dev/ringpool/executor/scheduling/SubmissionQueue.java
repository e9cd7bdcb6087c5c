package dev.ringpool.executor.scheduling;

import dev.ringpool.queues.CommitWait;
import dev.ringpool.queues.MpmcRingQueue;
import org.jspecify.annotations.Nullable;

/**
 * The global queue: a chain of MPMC rings, of which only the last is open. A full ring is closed before the next is
 * linked, so order is kept and a ring with a successor never gains a task. Shutdown closes the last ring too, and
 * the reserving CAS then settles each race with it.
 */
@SuppressWarnings("ReferenceEquality") // Rings are told apart by identity.
final class SubmissionQueue {
    private final CommitWait commitWait;
    private final RingSizing sizing = new RingSizing();
    private final RingStock<MpmcRingQueue<Object>> stock = new RingStock<>();
    private final RingChain<MpmcRingQueue<Object>> chain;

    /** Written under the monitor, once the ring is in the chain. */
    private volatile MpmcRingQueue<Object> newest;

    // Guarded by the monitor.
    private boolean closed;
    private int expectedThreads;
    private long addedToEarlierRings;
    private long waitsAtEarlierRings;
    private long requeued;

    SubmissionQueue(CommitWait commitWait, int expectedThreads) {
        this.commitWait = commitWait;
        this.expectedThreads = expectedThreads;
        newest = new MpmcRingQueue<>(RingSizing.FIRST_SLOTS, commitWait, expectedThreads);
        chain = new RingChain<>(newest);
    }

    /** Returns false if the queue is closed. */
    boolean add(Object task) {
        for (MpmcRingQueue<Object> ring = newest; !ring.offer(task); ring = newest) {
            if (!grow(ring, 1)) {
                return false;
            }
        }
        return true;
    }

    /** Adds all tasks with one reserve and one commit, or none if the queue is closed. */
    boolean addAll(Object[] tasks) {
        for (MpmcRingQueue<Object> ring = newest; !ring.offerAllOrNone(tasks, 0, tasks.length); ring = newest) {
            if (!grow(ring, tasks.length)) {
                return false;
            }
        }
        return true;
    }

    /** Adds a task to a queue that may be closed; it then comes in a closed ring of its own. */
    void addEvenIfClosed(Object task) {
        if (!add(task)) {
            synchronized (this) {
                MpmcRingQueue<Object> ring = new MpmcRingQueue<>(1, commitWait, expectedThreads);
                ring.add(task);
                ring.close();
                append(ring);
            }
        }
    }

    /** Puts a task at the back that was taken out of a queue, and has been counted already. */
    synchronized void requeue(Object task) {
        addEvenIfClosed(task);
        requeued++;
    }

    private synchronized boolean grow(MpmcRingQueue<Object> full, int batch) {
        if (!closed && full == newest) {
            int slots = sizing.grow(full.capacity(), batch);
            MpmcRingQueue<Object> spent = stock.exchange(full, full.capacity(), slots);
            MpmcRingQueue<Object> ring = spent != null ? spent.recycle() : new MpmcRingQueue<>(slots, commitWait, 1);
            ring.expectThreads(expectedThreads);
            append(ring);
        }
        return !closed;
    }

    /** If an error stops this after the close, the next producer finds the ring refusing and comes here again. */
    private void append(MpmcRingQueue<Object> ring) {
        MpmcRingQueue<Object> last = newest;
        last.close();
        long added = last.addedCount();
        long waits = last.commitWaits();
        chain.append(ring);
        newest = ring;
        addedToEarlierRings += added;
        waitsAtEarlierRings += waits;
    }

    synchronized void close() {
        newest.close();
        closed = true;
    }

    synchronized void expectThreads(int threads) {
        expectedThreads = threads;
        newest.expectThreads(threads);
    }

    /** Returns the ring that takes new tasks until it is closed. */
    MpmcRingQueue<Object> newestRing() {
        return newest;
    }

    @Nullable
    Object poll() {
        Object task = chain.oldest().poll();
        while (task == null && chain.skipSpentRings()) {
            task = chain.oldest().poll();
        }
        return task;
    }

    int drainTo(Object[] target, int limit) {
        int count = chain.oldest().drainTo(target, 0, limit);
        while (count == 0 && chain.skipSpentRings()) {
            count = chain.oldest().drainTo(target, 0, limit);
        }
        return count;
    }

    boolean isEmpty() {
        return !chain.skipSpentRings();
    }

    long size() {
        return chain.size();
    }

    boolean isEnlarged() {
        MpmcRingQueue<Object> ring = newest;
        return ring.capacity() > RingSizing.FIRST_SLOTS && !ring.isClosed();
    }

    /** Swaps a large ring that is no longer needed for a small one, and an aged ring for a new one. */
    void review(long now) {
        MpmcRingQueue<Object> ring = newest;
        if (isEnlarged() && sizing.shouldShrink(ring.capacity(), chain.backlog(), now)) {
            replace(ring, RingSizing.FIRST_SLOTS);
        } else if (stock.claimRenewal(ring.capacity(), now)) {
            replace(ring, ring.capacity());
        }
    }

    void shrinkIfEmpty() {
        if (isEnlarged() && isEmpty()) {
            replace(newest, RingSizing.FIRST_SLOTS);
        }
    }

    private synchronized void replace(MpmcRingQueue<Object> ring, int slots) {
        if (!closed && ring == newest) {
            append(new MpmcRingQueue<>(slots, commitWait, expectedThreads));
            chain.skipSpentRings();
        }
    }

    synchronized long addedCount() {
        return addedToEarlierRings + newest.addedCount() - requeued;
    }

    synchronized long commitWaits() {
        return waitsAtEarlierRings + newest.commitWaits();
    }

    CommitWait commitWaitInForce() {
        return newest.commitWaitInForce();
    }
}
