package dev.ringpool.executor.scheduler.queue;

import java.lang.ref.WeakReference;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * The full-sized rings that a chain has left behind since the last garbage collection. Their arrays are used again, so
 * a long backlog allocates no more than a short one. A collection empties the cache, which gives the memory back.
 *
 * <p>That also tells the chain that its current ring is no longer new. Under G1, each store into such an array costs a
 * fence and a card mark, about as much as a CAS, so a busy chain moves on to a new ring.
 */
final class SegmentCache<R extends Queue<Object>> {
    /** However often the collector runs, new rings then come to at most 16 MB a second. */
    private static final long RENEWAL_NANOS_PER_SLOT = 256;

    /** Replaced by any thread that finds it cleared. A lost update costs one more new ring. */
    private volatile WeakReference<ArrayDeque<R>> rings = new WeakReference<>(new ArrayDeque<>(1));

    private volatile long emptied = System.nanoTime();

    /**
     * Takes note of a full ring that is about to get a successor, and returns a spent ring whose array suits that
     * successor, if there is one. Only the chain's appender may call this.
     */
    @Nullable
    @SuppressWarnings("ReferenceEquality") // Rings are told apart by identity.
    R exchange(R full, int fullSlots, int wantedSlots) {
        ArrayDeque<R> cache = rings.get();
        if (cache == null) {
            startAnew();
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

    /** Tells, once per collection, whether to replace the current ring with a new one. */
    boolean claimRenewal(int slots, long now) {
        boolean due = rings.refersTo(null)
                && slots <= RingSizing.LARGEST_SLOTS
                && now - emptied >= slots * RENEWAL_NANOS_PER_SLOT;
        if (due) {
            startAnew();
        }
        return due;
    }

    private void startAnew() {
        rings = new WeakReference<>(new ArrayDeque<>(1));
        emptied = System.nanoTime();
    }
}
