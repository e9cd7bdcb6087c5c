package dev.ringpool.queues;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One removal from the middle of an {@link MpmcRingQueue}, and the record of where it moved the other elements.
 *
 * <p>The remover closes the ring, then claims all its elements with one CAS on {@code read}, as a batch consumer would.
 * That CAS settles whether an element is consumed or removed. It stores the survivors again behind the old tail, and
 * publishes them by the store that reopens the ring:
 *
 * <pre>
 * position  10 11 12 13 14 15 16
 * before     a  b  c  d             read = 10, write = 14
 * after                  a  c  d    read = 14, write = 17
 * </pre>
 *
 * <p>Both counters still only grow, so a delayed CAS cannot succeed wrongly, and the ring's own code needs no test for
 * removal. Meanwhile the ring looks both closed and empty, which {@link RemovableRing} hides from users.
 */
final class Compaction {
    /** The positions to remove, ascending. Those below {@code first} were consumed in time, and do not count. */
    private final long[] doomed;

    /** The claimed range. Written once, under the write lock. */
    private long first;

    private long end;

    /** The compaction after this one. Written under the write lock. Only iterators keep old records alive. */
    @Nullable
    Compaction next;

    Compaction(long[] doomed) {
        this.doomed = doomed;
    }

    /** Does the removal and returns how many elements it removed. Only one may run on a ring at a time. */
    int runOn(MpmcRingQueue<?> ring) {
        ring.close();
        end = ring.published();
        // CAS: pairs with the consumers' CAS on read, so each element is theirs or ours.
        do {
            first = ring.read;
        } while (!Ring.READ.compareAndSet(ring, first, end));
        int nextDoomed = doomedBelow(first);
        long tail = end;
        for (long position = first; position < end; position++) {
            Object element = ring.slots[ring.index(position)];
            ring.slots[ring.index(position)] = null;
            if (nextDoomed < doomed.length && doomed[nextDoomed] == position) {
                nextDoomed++;
                continue;
            }
            // The slot's last lap lies at or before this position, so only a slow consumer can still hold it.
            for (int round = 0; !ring.isClear(tail); round++) {
                Backoff.awaitOther(round);
            }
            ring.slots[ring.index(tail++)] = element;
        }
        // Volatile: pairs with the load in published(), which finds these slots reserved and filled, and commits them.
        ring.write = tail;
        // Commits now: iterators learn the new positions from this record, and may claim one without a look at commit.
        ring.published();
        return (int) (end - first - (tail - end));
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
