package dev.ringpool.queues;

import java.lang.invoke.VarHandle;
import java.util.AbstractQueue;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What all rings share: positions that only grow, batch calls, and the views that any thread may use. */
@SuppressWarnings("rawtypes") // A class literal has no type argument.
abstract class Ring<E> extends AbstractQueue<E> {
    /*
     * Counters are updated through field updaters, and slots are accessed plainly next to a fence. Both compile to
     * what a VarHandle would, but need no linking: that takes a fresh JVM milliseconds, and allocates at each call
     * site's first use.
     *
     * The JVM keeps a class's longs in the order they are declared. So the unused ones keep consumers, producers and
     * all else 128 bytes apart: two cache lines, because processors fetch lines in pairs.
     */

    static final AtomicLongFieldUpdater<Ring> READ = AtomicLongFieldUpdater.newUpdater(Ring.class, "read");
    static final AtomicLongFieldUpdater<Ring> READ_LIMIT = AtomicLongFieldUpdater.newUpdater(Ring.class, "readLimit");
    static final AtomicLongFieldUpdater<Ring> WRITE = AtomicLongFieldUpdater.newUpdater(Ring.class, "write");
    static final AtomicLongFieldUpdater<Ring> WRITE_LIMIT = AtomicLongFieldUpdater.newUpdater(Ring.class, "writeLimit");

    /** The largest power of two that is a valid array length. */
    static final int MAX_CAPACITY = 1 << 30;

    static {
        // Resolves the classes that offers and polls name. At their first use there may be no stack or heap for that.
        VarHandle.acquireFence();
        Objects.checkFromIndexSize(0, 0, Math.min(0, 1));
        Object[] none = {};
        System.arraycopy(none, 0, none, 0, 0);
        Objects.requireNonNull(none.getClass().getComponentType());
        Backoff.prepare();
    }

    /** A power of two in length. A producer fills a slot; the consumer that claims it sets it back to null. */
    final @Nullable Object[] slots;

    final int capacity;

    @SuppressWarnings({"unused", "MultiVariableDeclaration"})
    private long a0, a1, a2, a3, a4, a5, a6, a7, a8, a9, a10, a11, a12, a13, a14, a15;

    /** The position of the next element to take. Written by consumers. */
    volatile long read;

    /** A past value of the published position, which spares a look at the producers' line. Written by consumers. */
    volatile long readLimit;

    @SuppressWarnings({"unused", "MultiVariableDeclaration"})
    private long b0, b1, b2, b3, b4, b5, b6, b7, b8, b9, b10, b11, b12, b13, b14, b15;

    /** The position of the next slot to fill. Written by producers. */
    volatile long write;

    /** A past value of read + capacity, which spares a look at the consumers' line. Written by producers. */
    volatile long writeLimit;

    /** Only for {@link MpmcRingQueue}, but has to be on the line of write, which a producer already holds. */
    volatile long commit;

    @SuppressWarnings({"unused", "MultiVariableDeclaration"})
    private long c0, c1, c2, c3, c4, c5, c6, c7, c8, c9, c10, c11, c12, c13, c14, c15;

    Ring(int capacity, long start) {
        this(capacity, slotsFor(capacity), start);
    }

    Ring(int capacity, @Nullable Object[] slots, long start) {
        this.capacity = capacity;
        this.slots = slots;
        read = start;
        readLimit = start;
        write = start;
        writeLimit = start + capacity;
        commit = start;
    }

    private static @Nullable Object[] slotsFor(int capacity) {
        if (capacity < 1 || capacity > MAX_CAPACITY) {
            throw new IllegalArgumentException(
                    "capacity is " + capacity + ", but must be between 1 and " + MAX_CAPACITY + ".");
        }
        return new Object[Integer.highestOneBit(2 * capacity - 1)];
    }

    /** Returns the position below which every element is completely stored, read with at least acquire order. */
    abstract long published();

    /**
     * Adds as many of the given elements as fit, next to each other and in order. Only a thread that may call
     * {@code offer} may call this, and it has the same progress guarantee.
     *
     * @param source holds the elements; it must not change during the call
     * @param from the index of the first element
     * @param count how many elements to offer
     * @return how many were added, counted from the first
     * @throws NullPointerException if one of the elements is null; none is added then
     * @throws IndexOutOfBoundsException if the range is not inside {@code source}
     */
    public abstract int offerAll(E[] source, int from, int count);

    /**
     * Moves the oldest elements into an array. Only a thread that may call {@code poll} may call this, and it has the
     * same progress guarantee.
     *
     * @param target receives the elements
     * @param from the index for the first element
     * @param limit the most elements to move
     * @return how many were moved, which is less than {@code limit} only if the queue held no more
     * @throws ArrayStoreException if {@code target} cannot hold one of the elements; none is removed then
     * @throws IndexOutOfBoundsException if the range is not inside {@code target}
     */
    public abstract int drainTo(E[] target, int from, int limit);

    /**
     * Removes the oldest elements one by one and hands each to an action. If the action throws, the element it was
     * given is gone and all later ones stay queued. Only a thread that may call {@code poll} may call this.
     *
     * @param action receives the elements
     * @param limit the most elements to remove
     * @return how many were removed
     */
    public int drain(Consumer<? super E> action, int limit) {
        Objects.requireNonNull(action, "action must not be null.");
        if (limit < 0) {
            throw new IllegalArgumentException("limit is " + limit + ", but must be 0 or more.");
        }
        int drained = 0;
        while (drained < limit) {
            E element = poll();
            if (element == null) {
                break;
            }
            drained++;
            action.accept(element);
        }
        return drained;
    }

    /** Removes as many elements as were queued when the call began, so it ends even while producers keep adding. */
    @Override
    public void clear() {
        drain(element -> {}, size());
    }

    /**
     * Returns the most elements this queue can hold.
     *
     * @return exactly the capacity that it was created with
     */
    public int capacity() {
        return capacity;
    }

    /** Returns a size that the queue really had during the call. Any thread may call this. Lock-free. */
    @Override
    public int size() {
        while (true) {
            long first = read;
            long end = published();
            if (first == read) {
                // With a single consumer, read can be ahead for a moment.
                return (int) Math.max(0, end - first);
            }
        }
    }

    /** Tells whether the queue is empty. Any thread may call this. Lock-free. */
    @Override
    public boolean isEmpty() {
        return read >= published();
    }

    /** Returns the oldest element without removing it, or null. Any thread may call this. Lock-free. */
    @Override
    public @Nullable E peek() {
        for (long position = read; position < published(); position = Math.max(position + 1, read)) {
            E element = elementIfQueued(position);
            if (element != null) {
                return element;
            }
        }
        return null;
    }

    /**
     * Returns a weakly consistent iterator, for any thread. It yields, in order and once each, the elements that were
     * queued when it was made and have not been taken by the time it reaches them. It cannot remove.
     */
    @Override
    public Iterator<E> iterator() {
        return new Cursor();
    }

    /** Returns a weakly consistent spliterator, for any thread. */
    @Override
    public Spliterator<E> spliterator() {
        return Spliterators.spliterator(this, Spliterator.ORDERED | Spliterator.NONNULL | Spliterator.CONCURRENT);
    }

    final int index(long position) {
        return (int) position & (slots.length - 1);
    }

    /** Loads a slot with acquire order. */
    final @Nullable Object slotAcquire(long position) {
        Object element = slots[(int) position & (slots.length - 1)];
        VarHandle.acquireFence();
        return element;
    }

    static NullPointerException nullElement() {
        return new NullPointerException("A queue element must not be null: poll() uses null to mean empty.");
    }

    static void checkElements(@Nullable Object[] source, int from, int count) {
        Objects.checkFromIndexSize(from, count, source.length);
        for (int i = from; i < from + count; i++) {
            if (source[i] == null) {
                throw nullElement();
            }
        }
    }

    /** Throws before anything is claimed if {@code target} would refuse one of the elements. */
    final void checkStorable(Object[] target, long position, int count) {
        if (target.getClass() == slots.getClass()) {
            return;
        }
        Class<?> type = target.getClass().getComponentType();
        for (int i = 0; i < count; i++) {
            Object element = slots[index(position + i)];
            checkStorable(type, element);
        }
    }

    static void checkStorable(Class<?> type, @Nullable Object element) {
        if (element != null && !type.isInstance(element)) {
            throw new ArrayStoreException("An array of " + type.getName() + " cannot hold the queued "
                    + element.getClass().getName() + ".");
        }
    }

    /** Copies into slots that the caller owns. A bulk copy pays the collector's write barrier once, not per slot. */
    final void copyIn(Object[] source, int from, long position, int count) {
        int first = index(position);
        int beforeWrap = Math.min(count, slots.length - first);
        System.arraycopy(source, from, slots, first, beforeWrap);
        if (beforeWrap < count) {
            System.arraycopy(source, from + beforeWrap, slots, 0, count - beforeWrap);
        }
    }

    /** Copies out of slots that the caller owns. */
    final void copyOut(long position, Object[] target, int from, int count) {
        int first = index(position);
        int beforeWrap = Math.min(count, slots.length - first);
        System.arraycopy(slots, first, target, from, beforeWrap);
        if (beforeWrap < count) {
            System.arraycopy(slots, 0, target, from + beforeWrap, count - beforeWrap);
        }
    }

    /** Returns the element at a published position, or null if it has been taken. */
    @SuppressWarnings("unchecked")
    private @Nullable E elementIfQueued(long position) {
        // Acquire: keeps this load before that of read. A later lap's element is stored only after read has passed
        // this position, so the test below rejects it.
        Object element = slotAcquire(position);
        return read <= position ? (E) element : null;
    }

    private final class Cursor implements Iterator<E> {
        private long position = read;
        private final long end = published();
        private @Nullable E upcoming = advance();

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
            upcoming = advance();
            return element;
        }

        private @Nullable E advance() {
            while (position < end) {
                E element = elementIfQueued(position);
                position = Math.max(position + 1, read);
                if (element != null) {
                    return element;
                }
            }
            return null;
        }
    }
}
