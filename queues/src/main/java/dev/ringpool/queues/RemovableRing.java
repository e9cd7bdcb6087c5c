package dev.ringpool.queues;

import java.util.Arrays;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Removal from the middle of a ring, and iterators that keep their place across it.
 *
 * <p>A {@link Compaction} runs under this object's monitor, which unlike a lock needs no stack to be released. An
 * operation that added or took an element is right whether or not one ran. Any other answer (full, empty, a size) counts
 * only if the stamp shows that none did, and is otherwise asked for again. No user code runs under the monitor.
 */
final class RemovableRing<E> {
    /** Stands for the position of an element that has left. Real positions are never negative. */
    private static final long GONE = -1;

    private final MpmcRingQueue<E> ring;
    private final Runnable beforeRemoval;

    /** Odd while a removal runs. Written under the monitor. */
    private volatile long stamp;

    /** Guarded by the monitor. The first one never runs: it only gives iterators a place to start. */
    private Compaction latest = new Compaction(new long[0]);

    /** {@code beforeRemoval} runs once the stamp shows the removal. Afterwards there might be no stack for it. */
    RemovableRing(MpmcRingQueue<E> ring, Runnable beforeRemoval) {
        this.ring = ring;
        this.beforeRemoval = beforeRemoval;
    }

    /** Call before an operation on the ring. It writes nothing shared. */
    long stamp() {
        return stamp;
    }

    /** Tells whether a compaction may have overlapped the time since {@link #stamp}. */
    boolean movedSince(long earlier) {
        // Volatile, like the ring's counters: pairs with the stores in asRemoval().
        return (earlier & 1) != 0 || stamp != earlier;
    }

    /** Runs an operation on the ring while no compaction does. */
    synchronized <R extends @Nullable Object> R undisturbed(Supplier<R> operation) {
        return operation.get();
    }

    Iterator<E> iterator() {
        return undisturbed(Cursor::new);
    }

    /** Removes the oldest match that no consumer takes first. */
    boolean removeFirst(Predicate<? super E> filter) {
        for (Cursor cursor = undisturbed(Cursor::new); cursor.hasNext(); ) {
            if (filter.test(cursor.next()) && cursor.removeReturned()) {
                return true;
            }
        }
        return false;
    }

    /** Removes all matches with one compaction. If the filter throws, it removes none. */
    boolean removeAll(Predicate<? super E> filter) {
        Cursor cursor = undisturbed(Cursor::new);
        Compaction since = cursor.seen;
        LongStream.Builder matches = LongStream.builder();
        boolean removed = false;
        while (cursor.hasNext()) {
            if (filter.test(cursor.next())) {
                if (cursor.returnedSince != since) {
                    // Another thread's removal has renumbered the elements, so settle those under the old numbers.
                    removed |= removeAt(since, matches.build().toArray());
                    since = cursor.returnedSince;
                    matches = LongStream.builder();
                }
                matches.add(cursor.returnedAt);
            }
        }
        return removeAt(since, matches.build().toArray()) || removed;
    }

    /** Removes the elements that were at the given ascending positions just after {@code since}. */
    private boolean removeAt(Compaction since, long[] positions) {
        return positions.length > 0 && asRemoval(() -> compact(since, positions));
    }

    /** Runs a step that may make room, and that does all of its work or none. */
    synchronized boolean asRemoval(BooleanSupplier step) {
        long before = stamp;
        stamp = before + 1;
        try {
            beforeRemoval.run();
            return step.getAsBoolean();
        } finally {
            stamp = before + 2;
        }
    }

    private boolean compact(Compaction since, long[] positions) {
        long[] current = positions;
        for (Compaction later = since.next; later != null; later = later.next) {
            current = follow(later, current);
        }
        if (current.length == 0 || current[current.length - 1] < ring.read) {
            return false;
        }
        if (current.length == 1 && takeIfOldest(current[0])) {
            return true;
        }
        Compaction compaction = new Compaction(current);
        int removed = compaction.runOn(ring);
        latest.next = compaction;
        latest = compaction;
        return removed > 0;
    }

    private static long[] follow(Compaction compaction, long[] positions) {
        long[] moved = new long[positions.length];
        int count = 0;
        for (long position : positions) {
            if (compaction.kept(position)) {
                moved[count++] = compaction.follow(position);
            }
        }
        return Arrays.copyOf(moved, count);
    }

    /** The oldest element can be claimed as a consumer would claim it, and nothing has to move. */
    private boolean takeIfOldest(long position) {
        int index = ring.index(position);
        // CAS: pairs with the consumers' CAS on read, so the element is theirs or ours.
        if (!Ring.READ.compareAndSet(ring, position, position + 1)) {
            return false;
        }
        ring.slots[index] = null;
        return true;
    }

    /** Created and advanced under the monitor. */
    private final class Cursor implements Iterator<E> {
        /** The compaction whose numbering position and end use. */
        private Compaction seen = latest;

        /** Just past the upcoming element. */
        private long position = ring.read;

        private long end = ring.published();
        private @Nullable E upcoming = advance();
        private Compaction returnedSince = seen;
        private long returnedAt = GONE;

        @Override
        public boolean hasNext() {
            return upcoming != null;
        }

        @Override
        public E next() {
            E element = upcoming;
            if (element == null) {
                throw new NoSuchElementException();
            }
            returnedSince = seen;
            returnedAt = position - 1;
            upcoming = undisturbed(this::advance);
            return element;
        }

        @Override
        public void remove() {
            if (returnedAt == GONE) {
                throw new IllegalStateException("Nothing to remove: call next() before each remove().");
            }
            removeReturned();
        }

        boolean removeReturned() {
            long[] positions = {returnedAt};
            returnedAt = GONE;
            return removeAt(returnedSince, positions);
        }

        @SuppressWarnings("unchecked")
        private @Nullable E advance() {
            for (Compaction later = seen.next; later != null; later = later.next) {
                position = later.follow(position);
                end = later.follow(end);
                seen = later;
            }
            for (position = Math.max(position, ring.read);
                    position < end;
                    position = Math.max(position + 1, ring.read)) {
                // Acquire: keeps this load before that of read, which rejects a later lap's element.
                Object element = ring.slotAcquire(position);
                if (element != null && ring.read <= position) {
                    position++;
                    return (E) element;
                }
            }
            return null;
        }
    }
}
