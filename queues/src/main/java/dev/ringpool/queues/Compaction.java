package dev.ringpool.queues;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One removal from the middle of an {@link MpmcRingQueue}, and the record of where it moved the other elements.
 *
 * <p>The remover closes the ring, then claims all its elements with one CAS on {@code read}, as a batch consumer would.
 * That CAS settles whether an element is consumed or removed. It stores the survivors again behind the old tail, and
 * publishes them as it reopens the ring:
 *
 * <pre>
 * position  10 11 12 13 14 15 16
 * before     a  b  c  d             read = 10, write = 14
 * after                  a  c  d    read = 14, write = 17
 * </pre>
 *
 * <p>Both counters still only grow, so a delayed CAS cannot succeed wrongly, and the ring's own code needs no test for
 * removal. Meanwhile the ring looks both closed and empty, which {@link RemovableRing} hides from users.
 *
 * <p>All calls and waits come before the claim. So a {@code StackOverflowError} finds nothing to undo but the closing.
 */
final class Compaction {
    /** The positions to remove, ascending. Those below {@code first} were consumed in time, and do not count. */
    private final long[] doomed;

    /** The claimed range. Written once, under the remover's monitor. */
    private long first;

    private long end;

    /** The compaction after this one. Written under the remover's monitor. Only iterators keep old records alive. */
    @Nullable
    Compaction next;

    Compaction(long[] doomed) {
        this.doomed = doomed;
    }

    /** Does the removal and returns how many elements it removed. Only one may run on a ring at a time. */
    int runOn(MpmcRingQueue<?> ring) {
        int nextDoomed;
        try {
            ring.close();
            nextDoomed = claimAll(ring);
        } catch (Throwable e) {
            // Nobody else writes the counter of a closed ring.
            long reserved = ring.write;
            if (reserved < 0) {
                ring.write = reserved & ~MpmcRingQueue.CLOSED;
            }
            throw e;
        }
        @Nullable Object[] slots = ring.slots;
        int mask = slots.length - 1;
        long tail = end;
        for (long position = first; position < end; position++) {
            Object element = slots[(int) position & mask];
            slots[(int) position & mask] = null;
            if (nextDoomed < doomed.length && doomed[nextDoomed] == position) {
                nextDoomed++;
            } else {
                slots[(int) tail++ & mask] = element;
            }
        }
        // Volatile: pairs with the load in published(). It comes first, while no producer can move commit.
        ring.commit = tail;
        ring.write = tail;
        return (int) (end - first - (tail - end));
    }

    /** Claims every element once the survivors' new slots are free, and returns how many doomed ones had left. */
    private int claimAll(MpmcRingQueue<?> ring) {
        end = ring.published();
        long clearUntil = end;
        while (true) {
            first = ring.read;
            int left = doomedBelow(first);
            // A slow consumer may still hold these slots. Those past them are vacated by the move itself.
            long needed = Math.min(end + (end - first), first + ring.slots.length);
            for (int round = 0; clearUntil < needed; ) {
                if (ring.areClear(clearUntil, 1)) {
                    clearUntil++;
                } else {
                    Backoff.awaitOther(round++);
                }
            }
            // CAS: pairs with the consumers' CAS on read, so each element is theirs or ours.
            if (Ring.READ.compareAndSet(ring, first, end)) {
                return left;
            }
        }
    }

    /** Tells whether the element that was at a position is still queued afterwards. */
    boolean kept(long position) {
        return position >= first && Arrays.binarySearch(doomed, position) < 0;
    }

    /** Returns the new position of the first survivor that was at or after a position. */
    long follow(long position) {
        long from = Math.max(position, first);
        return end + (from - first) - (doomedBelow(from) - doomedBelow(first));
    }

    private int doomedBelow(long position) {
        int found = Arrays.binarySearch(doomed, position);
        return found >= 0 ? found : -found - 1;
    }
}
