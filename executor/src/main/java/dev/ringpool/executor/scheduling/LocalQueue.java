package dev.ringpool.executor.scheduling;

import dev.ringpool.queues.SpmcRingQueue;
import org.jspecify.annotations.Nullable;

/**
 * A worker's own queue: a single-producer ring that anyone may take from. When it fills, the owner links a larger
 * one behind it. No task is moved on overflow, so an error in the middle of a submit cannot lose another's task.
 */
final class LocalQueue {
    private static final class Link {
        final SpmcRingQueue<Object> ring;

        /** Written once by the owner, who adds nothing to this link's ring afterwards. */
        volatile @Nullable Link next;

        Link(int slots) {
            ring = new SpmcRingQueue<>(slots);
        }
    }

    private final RingSizing sizing = new RingSizing();

    /** Every ring before it is spent. Written by consumers; a stale write steps back, and the next take mends it. */
    private volatile Link head;

    /** Owner only. */
    private Link tail;

    LocalQueue() {
        tail = new Link(RingSizing.FIRST_SLOTS);
        head = tail;
    }

    /** Owner only. */
    void add(Object task) {
        if (!tail.ring.offer(task)) {
            Link link = new Link(sizing.grow(tail.ring.capacity(), 1));
            link.ring.add(task);
            append(link);
        }
    }

    /** Owner only. Allocates only if {@code count} exceeds {@link #room}, and then before anything is added. */
    void addAll(Object[] tasks, int from, int count) {
        if (count <= room()) {
            tail.ring.offerAll(tasks, from, count);
        } else {
            Link link = new Link(sizing.grow(tail.ring.capacity(), count));
            link.ring.offerAll(tasks, from, count);
            append(link);
        }
    }

    /** Owner only. Sees to it that, once the queue is empty, this many tasks can be added without allocating. */
    void ensureSlots(int count) {
        if (count > tail.ring.capacity()) {
            append(new Link(sizing.grow(tail.ring.capacity(), count)));
        }
    }

    /** Owner only. */
    int room() {
        return tail.ring.capacity() - tail.ring.size();
    }

    private void append(Link link) {
        // Volatile: pairs with the load in skipSpentRings(), and publishes all that the old ring was given.
        tail.next = link;
        tail = link;
    }

    @Nullable
    Object poll() {
        Object task = head.ring.poll();
        while (task == null && skipSpentRings()) {
            task = head.ring.poll();
        }
        return task;
    }

    /** Takes the older half of the oldest ring, rounded up, but at most {@code limit} tasks. */
    int stealHalf(Object[] target, int limit) {
        int count = 0;
        while (count == 0 && skipSpentRings()) {
            SpmcRingQueue<Object> ring = head.ring;
            count = ring.drainTo(target, 0, Math.min(limit, (ring.size() + 1) / 2));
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

    /** Owner only. */
    boolean isEnlarged() {
        return tail.ring.capacity() > RingSizing.FIRST_SLOTS;
    }

    /** Owner only. Swaps a large ring that is no longer needed for a small one. */
    void review(long now) {
        if (isEnlarged() && sizing.shouldShrink(tail.ring.capacity(), size(), now)) {
            shrink();
        }
    }

    /** Owner only. */
    void shrink() {
        if (isEnlarged()) {
            append(new Link(RingSizing.FIRST_SLOTS));
            skipSpentRings();
        }
    }
}
