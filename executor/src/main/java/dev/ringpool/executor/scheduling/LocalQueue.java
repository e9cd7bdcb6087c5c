package dev.ringpool.executor.scheduling;

import dev.ringpool.queues.SpmcRingQueue;
import org.jspecify.annotations.Nullable;

/**
 * A worker's own queue: a single-producer ring that anyone may take from. When it fills, the owner links another
 * behind it. No task is moved on overflow, so an error in the middle of a submit cannot lose another's task.
 */
final class LocalQueue {
    private final RingSizing sizing = new RingSizing();
    private final RingStock<SpmcRingQueue<Object>> stock = new RingStock<>();

    /** Owner only. */
    private SpmcRingQueue<Object> newest = new SpmcRingQueue<>(RingSizing.FIRST_SLOTS);

    private final RingChain<SpmcRingQueue<Object>> chain = new RingChain<>(newest);

    /** Owner only. */
    void add(Object task) {
        if (!newest.offer(task)) {
            SpmcRingQueue<Object> ring = nextRing(1);
            ring.add(task);
            append(ring);
        }
    }

    /** Owner only. Allocates only if {@code count} exceeds {@link #room}, and then before anything is added. */
    void addAll(Object[] tasks, int from, int count) {
        if (count <= room()) {
            newest.offerAll(tasks, from, count);
        } else {
            SpmcRingQueue<Object> ring = nextRing(count);
            ring.offerAll(tasks, from, count);
            append(ring);
        }
    }

    /** Owner only. Sees to it that, once the queue is empty, this many tasks can be added without allocating. */
    void ensureSlots(int count) {
        if (count > newest.capacity()) {
            append(nextRing(count));
        }
    }

    /** Owner only. */
    int room() {
        return newest.capacity() - newest.size();
    }

    private SpmcRingQueue<Object> nextRing(int batch) {
        int slots = sizing.grow(newest.capacity(), batch);
        SpmcRingQueue<Object> spent = stock.exchange(newest, newest.capacity(), slots);
        return spent != null ? spent.recycle() : new SpmcRingQueue<>(slots);
    }

    private void append(SpmcRingQueue<Object> ring) {
        chain.append(ring);
        newest = ring;
    }

    /** Returns the ring that {@link #poll} tries first. */
    SpmcRingQueue<Object> oldestRing() {
        return chain.oldest();
    }

    @Nullable
    Object poll() {
        Object task = chain.oldest().poll();
        while (task == null && chain.skipSpentRings()) {
            task = chain.oldest().poll();
        }
        return task;
    }

    /** Takes the older half of the oldest ring, rounded up, but at most {@code limit} tasks. */
    int stealHalf(Object[] target, int limit) {
        int count = 0;
        while (count == 0 && chain.skipSpentRings()) {
            SpmcRingQueue<Object> ring = chain.oldest();
            count = ring.drainTo(target, 0, Math.min(limit, (ring.size() + 1) / 2));
        }
        return count;
    }

    boolean isEmpty() {
        return !chain.skipSpentRings();
    }

    long size() {
        return chain.size();
    }

    /** See {@link RingChain#backlog}. */
    long backlog() {
        return chain.backlog();
    }

    /** Owner only. */
    boolean isEnlarged() {
        return newest.capacity() > RingSizing.FIRST_SLOTS;
    }

    /** Owner only. Swaps a large ring that is no longer needed for a small one, and an aged ring for a new one. */
    void review(long now) {
        int slots = newest.capacity();
        if (sizing.shouldShrink(slots, backlog(), now)) {
            shrink();
        } else if (stock.claimRenewal(slots, now)) {
            switchTo(slots);
        }
    }

    /** Owner only. */
    void shrink() {
        if (isEnlarged()) {
            switchTo(RingSizing.FIRST_SLOTS);
        }
    }

    private void switchTo(int slots) {
        append(new SpmcRingQueue<>(slots));
        chain.skipSpentRings();
    }
}
