package dev.ringpool.queues;

import org.jspecify.annotations.Nullable;

/**
 * A bounded FIFO queue for one producer and any number of consumers. It allocates nothing per element.
 *
 * <p>Only one thread at a time may add elements; handing that role over needs a happens-before edge. Any thread may
 * call everything else. Elements cannot be null, and can only be removed from the head.
 *
 * <p>Taking and looking are lock-free. Adding uses no CAS and takes a fixed number of steps, except when it comes
 * round to a slot that a consumer has claimed and not yet cleared: it then waits for that consumer.
 *
 * @param <E> the type of the elements
 */
public final class SpmcRingQueue<E> extends SharedConsumerRing<E> {
    /**
     * Creates an empty queue.
     *
     * @param capacity the exact number of elements it can hold, from 1 to 2<sup>30</sup>
     */
    public SpmcRingQueue(int capacity) {
        this(capacity, 0);
    }

    SpmcRingQueue(int capacity, long start) {
        super(capacity, start);
    }

    private SpmcRingQueue(SpmcRingQueue<E> spent) {
        super(spent);
    }

    /**
     * Returns a new, empty queue of the same capacity that takes over this one's array. This queue then refuses all
     * offers and stays empty, so consumers that still hold it come to no harm. Only the producer may call this.
     *
     * @return the queue to use from now on
     * @throws IllegalStateException if this queue is not empty, or has been recycled before
     */
    public SpmcRingQueue<E> recycle() {
        return new SpmcRingQueue<>(this);
    }

    /** Adds an element, or returns false if the queue is full. Only the producer may call this. */
    @Override
    public boolean offer(E element) {
        if (element == null) {
            throw nullElement();
        }
        long position = write;
        if (position >= writeLimit && room(position, 1) == 0) {
            return false;
        }
        @Nullable Object[] array = slots;
        int index = (int) position & (array.length - 1);
        // Needs no fence: a store cannot overtake a load of the same slot, in the consumer or here.
        if (array[index] != null) {
            awaitClear(position, 1);
        }
        array[index] = element;
        try {
            // Release: pairs with the load in published(), so a consumer that sees the position sees the element.
            WRITE.lazySet(this, position + 1);
        } catch (StackOverflowError e) {
            // A filled slot that is never published would look uncleared for ever. This store needs no stack.
            write = position + 1;
        }
        return true;
    }

    @Override
    public int offerAll(E[] source, int from, int count) {
        checkElements(source, from, count);
        long position = write;
        int accepted = room(position, count);
        awaitClear(position, accepted);
        try {
            copyIn(source, from, position, accepted);
        } catch (StackOverflowError e) {
            for (int i = 0; i < accepted; i++) {
                slots[(int) (position + i) & (slots.length - 1)] = source[from + i];
            }
        }
        // Volatile: pairs with the load in published(), and like the loop above needs no stack.
        write = position + accepted;
        return accepted;
    }

    private void awaitClear(long position, int count) {
        for (int round = 0; !areClear(position, count); round++) {
            Backoff.awaitOther(round);
        }
    }

    /**
     * Returns how many elements have been added. Any thread may call this.
     *
     * @return the count since the queue was created
     */
    public long addedCount() {
        return published();
    }

    @Override
    long published() {
        return write;
    }

    @Override
    boolean yields() {
        return false;
    }
}
