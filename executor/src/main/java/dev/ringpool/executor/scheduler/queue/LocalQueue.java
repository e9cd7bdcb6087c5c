package dev.ringpool.executor.scheduler.queue;

import dev.ringpool.queues.SpmcRingQueue;
import java.lang.invoke.VarHandle;

/**
 * A slot's own queue: a single-producer ring that anyone may take from. When it fills, the owner links another behind
 * it. No task is moved on overflow, so an error in the middle of a submit cannot lose another's task.
 */
public final class LocalQueue extends RingChain<SpmcRingQueue<Object>> {
    private final RingSizing sizing = new RingSizing();
    private final SegmentCache<SpmcRingQueue<Object>> cache = new SegmentCache<>();

    /** Owner only. */
    private SpmcRingQueue<Object> newest = oldestRing();

    public LocalQueue() {
        super(new SpmcRingQueue<>(RingSizing.FIRST_SLOTS));
    }

    @Override
    SpmcRingQueue<Object> newRing(int slots) {
        return new SpmcRingQueue<>(slots);
    }

    @Override
    int drain(SpmcRingQueue<Object> ring, Object[] target, int from, int limit) {
        return ring.drainTo(target, from, limit);
    }

    /** Owner only. */
    public void add(Object task) {
        if (!newest.offer(task)) {
            SpmcRingQueue<Object> ring = nextRing(1);
            ring.add(task);
            append(ring);
        }
        // Full fence, before the caller's WorkSignal.notifyWork(): pairs with a parking worker's recheck.
        VarHandle.fullFence();
    }

    /** Owner only. Allocates only if {@code count} exceeds {@link #room}, and then before anything is added. */
    public void addAll(Object[] tasks, int from, int count) {
        if (count <= room()) {
            newest.offerAll(tasks, from, count);
        } else {
            SpmcRingQueue<Object> ring = nextRing(count);
            ring.offerAll(tasks, from, count);
            append(ring);
        }
    }

    /** Owner only. */
    public int room() {
        return newest.capacity() - newest.size();
    }

    private SpmcRingQueue<Object> nextRing(int batch) {
        int slots = sizing.grow(newest.capacity(), batch);
        SpmcRingQueue<Object> spent = cache.exchange(newest, newest.capacity(), slots);
        return spent != null ? spent.recycle() : newRing(slots);
    }

    private void append(SpmcRingQueue<Object> ring) {
        link(ring);
        newest = ring;
    }

    /** Takes the older half of the oldest ring, rounded up, but at most {@code limit} tasks. */
    public int stealHalf(Object[] target, int limit) {
        int count = 0;
        while (count == 0 && !isEmpty()) {
            SpmcRingQueue<Object> ring = oldestRing();
            count = ring.drainTo(target, 0, Math.min(limit, (ring.size() + 1) / 2));
        }
        return count;
    }

    /** Owner only. */
    public boolean isEnlarged() {
        return newest.capacity() > RingSizing.FIRST_SLOTS;
    }

    /** Owner only. Swaps a large ring that is no longer needed for a small one. */
    public void review(long now) {
        if (sizing.shouldShrink(newest.capacity(), backlog(), now)) {
            shrink();
        }
    }

    /** Owner only. */
    public void shrink() {
        if (isEnlarged()) {
            append(newRing(RingSizing.FIRST_SLOTS));
            // Lets go of the old ring, if it is spent.
            isEmpty();
        }
    }
}
