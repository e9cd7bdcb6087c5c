package dev.ringpool.executor.scheduling;

import dev.ringpool.queues.CommitWait;
import dev.ringpool.queues.MpmcRingQueue;
import org.jspecify.annotations.Nullable;

/**
 * The global queue: a chain of MPMC rings, of which only the last is open. A full ring is closed before the next is
 * linked, so order is kept and a ring with a successor never gains a task. Shutdown closes the last ring too, and
 * the reserving CAS then settles each race with it.
 */
final class SubmissionQueue {
    private static final class Link {
        final MpmcRingQueue<Object> ring;
        final long addedBefore;
        final long waitsBefore;

        /** Written once, under the queue's monitor, after this link's ring is closed. */
        volatile @Nullable Link next;

        Link(MpmcRingQueue<Object> ring, long addedBefore, long waitsBefore) {
            this.ring = ring;
            this.addedBefore = addedBefore;
            this.waitsBefore = waitsBefore;
        }
    }

    private final CommitWait commitWait;
    private final RingSizing sizing = new RingSizing();

    /** Every ring before it is spent. Written by consumers; a stale write steps back, and the next take mends it. */
    private volatile Link head;

    /** Written under the monitor. */
    private volatile Link tail;

    /** Guarded by the monitor. */
    private boolean closed;

    /** Guarded by the monitor. */
    private int expectedThreads;

    /** Tasks that were added a second time. Guarded by the monitor, so that addedCount never steps back. */
    private long requeued;

    SubmissionQueue(CommitWait commitWait, int expectedThreads) {
        this.commitWait = commitWait;
        this.expectedThreads = expectedThreads;
        Link first = new Link(new MpmcRingQueue<>(RingSizing.FIRST_SLOTS, commitWait, expectedThreads), 0, 0);
        head = first;
        tail = first;
    }

    /** Returns false if the queue is closed. */
    boolean add(Object task) {
        for (Link link = tail; !link.ring.offer(task); link = tail) {
            if (!grow(link, 1)) {
                return false;
            }
        }
        return true;
    }

    /** Adds all tasks with one reserve and one commit, or none if the queue is closed. */
    boolean addAll(Object[] tasks) {
        for (Link link = tail; !link.ring.offerAllOrNone(tasks, 0, tasks.length); link = tail) {
            if (!grow(link, tasks.length)) {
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

    private synchronized boolean grow(Link full, int batch) {
        if (closed) {
            return false;
        }
        if (full == tail) {
            append(new MpmcRingQueue<>(sizing.grow(full.ring.capacity(), batch), commitWait, expectedThreads));
        }
        return true;
    }

    /** If an error stops this after the close, the next producer finds the ring refusing and comes here again. */
    private void append(MpmcRingQueue<Object> ring) {
        Link last = tail;
        last.ring.close();
        Link link =
                new Link(ring, last.addedBefore + last.ring.addedCount(), last.waitsBefore + last.ring.commitWaits());
        last.next = link;
        tail = link;
    }

    synchronized void close() {
        tail.ring.close();
        closed = true;
    }

    synchronized void expectThreads(int threads) {
        expectedThreads = threads;
        tail.ring.expectThreads(threads);
    }

    @Nullable
    Object poll() {
        Object task = head.ring.poll();
        while (task == null && skipSpentRings()) {
            task = head.ring.poll();
        }
        return task;
    }

    int drainTo(Object[] target, int limit) {
        int count = head.ring.drainTo(target, 0, limit);
        while (count == 0 && skipSpentRings()) {
            count = head.ring.drainTo(target, 0, limit);
        }
        return count;
    }

    /** Moves the head to the oldest ring that holds a task, or else to the last. Returns whether it holds one. */
    private boolean skipSpentRings() {
        for (Link link = head; ; ) {
            // The successor is read first: a ring that is empty after it has one stays empty.
            Link next = link.next;
            if (!link.ring.isEmpty()) {
                return true;
            }
            if (next == null) {
                return false;
            }
            head = next;
            link = next;
        }
    }

    boolean isEmpty() {
        return !skipSpentRings();
    }

    long size() {
        long size = 0;
        for (Link link = head; link != null; link = link.next) {
            size += link.ring.size();
        }
        return size;
    }

    boolean isEnlarged() {
        MpmcRingQueue<Object> ring = tail.ring;
        return ring.capacity() > RingSizing.FIRST_SLOTS && !ring.isClosed();
    }

    /** Swaps a large ring that is no longer needed for a small one. */
    void review(long now) {
        if (isEnlarged() && sizing.shouldShrink(tail.ring.capacity(), size(), now)) {
            shrink();
        }
    }

    void shrinkIfEmpty() {
        if (isEmpty()) {
            shrink();
        }
    }

    private synchronized void shrink() {
        if (isEnlarged()) {
            append(new MpmcRingQueue<>(RingSizing.FIRST_SLOTS, commitWait, expectedThreads));
            skipSpentRings();
        }
    }

    synchronized long addedCount() {
        Link last = tail;
        return last.addedBefore + last.ring.addedCount() - requeued;
    }

    long commitWaits() {
        Link last = tail;
        return last.waitsBefore + last.ring.commitWaits();
    }

    CommitWait commitWaitInForce() {
        return tail.ring.commitWaitInForce();
    }
}
