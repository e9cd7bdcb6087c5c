package dev.ringpool.queues;

import java.lang.invoke.VarHandle;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A bounded FIFO queue for one producer and one consumer. It allocates nothing per element.
 *
 * <p>Only one thread at a time may add elements, and only one at a time may take them ({@code poll}, {@code remove()},
 * the drains and {@code clear}); handing a role over needs a happens-before edge. Any thread may call everything else.
 * Elements cannot be null, and can only be removed from the head.
 *
 * <p>Adding and taking are wait-free. They use no CAS, and {@code offer} and {@code poll} no full fence. So code that
 * offers and then checks whether the consumer is asleep needs a fence of its own between the two.
 *
 * @param <E> the type of the elements
 */
public final class SpscRingQueue<E> extends Ring<E> {
    /*
     * Each side owns one counter and one cached limit. It looks at the other side's counter
     * only on reaching its limit. The consumer clears a slot before it moves read, so the producer never has to wait.
     *
     * poll() needs no limit: a slot that is not null holds the next element. So a consumer that has caught up takes
     * one cache line from the producer, not two. It may also take an element before write has moved. Then read is ahead
     * for a moment, which counts as empty: the offer and the poll take effect together.
     */

    /**
     * Creates an empty queue.
     *
     * @param capacity the exact number of elements it can hold, from 1 to 2<sup>30</sup>
     */
    public SpscRingQueue(int capacity) {
        this(capacity, 0);
    }

    SpscRingQueue(int capacity, long start) {
        super(capacity, start);
    }

    /** Adds an element, or returns false if the queue is full. Only the producer may call this. Wait-free. */
    @Override
    public boolean offer(E element) {
        if (element == null) {
            throw nullElement();
        }
        long position = write;
        if (position >= writeLimit && position >= refreshWriteLimit()) {
            return false;
        }
        @Nullable Object[] array = slots;
        // Release fence: pairs with the acquire in poll(), so the consumer sees the element's own fields.
        VarHandle.releaseFence();
        array[(int) position & (array.length - 1)] = element;
        try {
            // Release: pairs with the load in published(), so whoever sees the position sees the element.
            WRITE.lazySet(this, position + 1);
        } catch (StackOverflowError e) {
            // The element can be taken, so write has to move. This store needs no stack.
            write = position + 1;
        }
        return true;
    }

    @Override
    public int offerAll(E[] source, int from, int count) {
        checkElements(source, from, count);
        long position = write;
        long limit = writeLimit;
        if (limit - position < count) {
            limit = refreshWriteLimit();
        }
        int accepted = (int) Math.min(count, limit - position);
        if (accepted > 0) {
            fill(source, from, position, accepted);
            // Volatile: pairs with the load in published(), and needs no stack.
            write = position + accepted;
        }
        return accepted;
    }

    /** Removes the oldest element, or returns null if there is none. Only the consumer may call this. Wait-free. */
    @Override
    @SuppressWarnings("unchecked")
    public @Nullable E poll() {
        long position = read;
        @Nullable Object[] array = slots;
        int index = (int) position & (array.length - 1);
        Object element = array[index];
        // Acquire fence: pairs with the releases in offer() and offerAll().
        VarHandle.acquireFence();
        if (element == null) {
            return null;
        }
        array[index] = null;
        try {
            // Release: pairs with the load in refreshWriteLimit(), so the slot is emptied before it is refilled.
            READ.lazySet(this, position + 1);
        } catch (StackOverflowError e) {
            // The slot is cleared, so read has to move. This store needs no stack.
            read = position + 1;
        }
        return (E) element;
    }

    @Override
    public int drainTo(E[] target, int from, int limit) {
        Objects.checkFromIndexSize(from, limit, target.length);
        long position = read;
        long end = readLimit;
        if (end - position < limit) {
            end = refreshReadLimit();
        }
        int count = (int) Math.max(0, Math.min(limit, end - position));
        if (count > 0) {
            checkStorable(target, position, count);
            copyOut(position, target, from, count);
            @Nullable Object[] array = slots;
            for (int i = 0; i < count; i++) {
                array[(int) (position + i) & (array.length - 1)] = null;
            }
            // Volatile: pairs with the load in refreshWriteLimit(), and like the loop above needs no stack.
            read = position + count;
        }
        return count;
    }

    /**
     * Returns the oldest element without removing it, or null. Wait-free for the consumer. Any other thread may call
     * this too, and waits if the consumer is in the middle of taking that element.
     */
    @Override
    @SuppressWarnings("unchecked")
    public @Nullable E peek() {
        for (int round = 0; ; round++) {
            long position = read;
            if (position >= published()) {
                return null;
            }
            // Acquire: keeps this load before the next, which rejects an element of a later lap.
            Object element = slotAcquire(position);
            if (element != null && position == read) {
                return (E) element;
            }
            Backoff.awaitOther(round);
        }
    }

    /** Fills the first slot last, so that poll() never enters a batch that is still being copied. */
    private void fill(E[] source, int from, long position, int count) {
        int first = index(position);
        try {
            copyIn(source, from + 1, position + 1, count - 1);
            // Release fence: pairs with the acquire in poll(), and covers the whole batch.
            VarHandle.releaseFence();
            slots[first] = source[from];
        } catch (StackOverflowError e) {
            // The same without a call. A volatile store, then a volatile load, stand in for the release.
            for (int i = 1; i < count; i++) {
                slots[(first + i) & (slots.length - 1)] = source[from + i];
            }
            write = position;
            if (write == position) {
                slots[first] = source[from];
            }
        }
    }

    private long refreshWriteLimit() {
        // Volatile load: pairs with the stores of read in poll() and drainTo().
        long limit = read + capacity;
        WRITE_LIMIT.lazySet(this, limit);
        return limit;
    }

    private long refreshReadLimit() {
        long limit = published();
        READ_LIMIT.lazySet(this, limit);
        return limit;
    }

    @Override
    long published() {
        return write;
    }
}
