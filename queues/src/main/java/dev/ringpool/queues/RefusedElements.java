package dev.ringpool.queues;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Elements that were taken for a collection whose {@code add} then threw. They stand ahead of the ring, which cannot take
 * them back: its positions only grow, and producers may have filled it. No user code runs under the monitor.
 */
final class RefusedElements<E> {
    /** Made before an element is taken, so that giving it back needs no heap. Used for one element only. */
    static final class Entry<E> {
        private @Nullable E element;
        private @Nullable Entry<E> next;
    }

    /** An entry, and the element that it had when it was listed. */
    private record Listed<E>(Entry<E> entry, E element) {}

    /** Stands before the oldest element. All entries are guarded by the monitor. */
    private final Entry<E> front = new Entry<>();

    /** Written under the monitor, and read without, so that a queue that has none pays one load. */
    private volatile int count;

    private final RemovableRing<E> ring;

    RefusedElements(RemovableRing<E> ring) {
        this.ring = ring;
    }

    int count() {
        return count;
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // Under the monitor.
    synchronized void addFirst(Entry<E> entry, E element) {
        entry.element = element;
        entry.next = front.next;
        front.next = entry;
        // Volatile: pairs with a parking consumer's load, as the ring's counters do.
        count++;
    }

    synchronized @Nullable E peek() {
        return front.next == null ? null : front.next.element;
    }

    synchronized @Nullable E poll() {
        Entry<E> first = front.next;
        return first != null && unlink(first) ? first.element : null;
    }

    /** Moves these elements and then the ring's, or none if the array cannot hold one of them. */
    @SuppressWarnings("NonAtomicVolatileUpdate") // Under the monitor.
    synchronized int drainTo(E[] target, int from, int limit, Ring<E> rest) {
        int own = Math.min(limit, count);
        Entry<E> entry = front.next;
        for (int i = 0; i < own && entry != null; i++, entry = entry.next) {
            Ring.checkStorable(target.getClass().getComponentType(), entry.element);
        }
        int moved = own + rest.drainTo(target, from + own, limit - own);
        @Nullable Object[] array = target;
        for (int i = 0; i < own && front.next != null; i++) {
            array[from + i] = front.next.element;
            front.next = front.next.next;
            count--;
        }
        return moved;
    }

    /** Removes the oldest match that no consumer takes first. */
    boolean removeFirst(Predicate<? super E> filter) {
        for (Listed<E> listed : list()) {
            if (filter.test(listed.element()) && remove(listed.entry())) {
                return true;
            }
        }
        return false;
    }

    /** Removes all matches, here and in the ring. If the filter throws, it removes none. */
    boolean removeAll(Predicate<? super E> filter) {
        List<Listed<E>> matches = list();
        matches.removeIf(listed -> !filter.test(listed.element()));
        boolean removed = ring.removeAll(filter);
        for (Listed<E> match : matches) {
            removed |= remove(match.entry());
        }
        return removed;
    }

    /** Returns an iterator over these elements and then the ring's. */
    Iterator<E> iterator() {
        Iterator<Listed<E>> own = list().iterator();
        Iterator<E> rest = ring.iterator();
        return new Iterator<>() {
            private @Nullable Listed<E> returned;

            @Override
            public boolean hasNext() {
                return own.hasNext() || rest.hasNext();
            }

            @Override
            public E next() {
                if (own.hasNext()) {
                    returned = own.next();
                    return returned.element();
                }
                E element = rest.next();
                returned = null;
                return element;
            }

            @Override
            public void remove() {
                if (returned == null) {
                    rest.remove();
                } else {
                    RefusedElements.this.remove(returned.entry());
                    returned = null;
                }
            }
        };
    }

    private synchronized List<Listed<E>> list() {
        List<Listed<E>> all = new ArrayList<>();
        for (Entry<E> entry = front.next; entry != null; entry = entry.next) {
            if (entry.element != null) {
                all.add(new Listed<>(entry, entry.element));
            }
        }
        return all;
    }

    private boolean remove(Entry<E> entry) {
        return ring.asRemoval(() -> unlink(entry));
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // Under the monitor.
    private synchronized boolean unlink(Entry<E> entry) {
        for (Entry<E> previous = front; previous != null; previous = previous.next) {
            if (previous.next == entry) {
                previous.next = entry.next;
                count--;
                return true;
            }
        }
        return false;
    }
}
