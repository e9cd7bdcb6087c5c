package dev.ringpool.bench.queues;

import java.util.AbstractQueue;
import java.util.Iterator;

/** A bounded queue that exists only to be measured: it can offer and poll, and cannot be looked into. */
public abstract class MeasuredQueue<E> extends AbstractQueue<E> {
    final int capacity;
    private final int mask;

    /** Makes a queue that holds this many elements. */
    protected MeasuredQueue(int capacity) {
        this.capacity = capacity;
        mask = Integer.highestOneBit(2 * capacity - 1) - 1;
    }

    final int slotCount() {
        return mask + 1;
    }

    final int slotOf(long position) {
        return (int) position & mask;
    }

    @Override
    public final E peek() {
        throw onlyOfferAndPoll();
    }

    @Override
    public final int size() {
        throw onlyOfferAndPoll();
    }

    @Override
    public final Iterator<E> iterator() {
        throw onlyOfferAndPoll();
    }

    @Override
    public final String toString() {
        return getClass().getSimpleName() + " of capacity " + capacity;
    }

    private UnsupportedOperationException onlyOfferAndPoll() {
        return new UnsupportedOperationException(this + " is for benchmarks, and only offers and polls.");
    }
}
