package dev.ringpool.executor.scheduler.queue;

import java.lang.ref.WeakReference;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * The full-sized rings that a chain has left behind since the last garbage collection. Their arrays are used again, so
 * a long backlog allocates no more than a short one. A collection empties the cache, which gives the memory back.
 */
final class SegmentCache<R extends Queue<Object>> {
    /** Appender only. */
    private WeakReference<ArrayDeque<R>> rings = new WeakReference<>(new ArrayDeque<>(1));

    /**
     * Takes note of a full ring that is about to get a successor, and returns a spent ring whose array suits that
     * successor, if there is one. Only the chain's appender may call this.
     */
    @Nullable
    @SuppressWarnings("ReferenceEquality") // Rings are told apart by identity.
    R exchange(R full, int fullSlots, int wantedSlots) {
        ArrayDeque<R> cache = rings.get();
        if (cache == null) {
            rings = new WeakReference<>(new ArrayDeque<>(1));
            return null;
        }
        if (fullSlots != RingSizing.LARGEST_SLOTS || wantedSlots != fullSlots) {
            return null;
        }
        // A ring comes twice if an error kept it from getting its successor.
        if (cache.peekLast() != full) {
            cache.addLast(full);
        }
        return cache.size() > 1 && cache.getFirst().isEmpty() ? cache.removeFirst() : null;
    }
}
