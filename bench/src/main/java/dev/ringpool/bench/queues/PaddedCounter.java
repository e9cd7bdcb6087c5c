package dev.ringpool.bench.queues;

import java.util.concurrent.atomic.AtomicLongArray;

/** A sequentially consistent counter with no neighbours on its cache lines, or on the pair next to them. */
final class PaddedCounter {
    private static final int MIDDLE = 16;

    private final AtomicLongArray cells = new AtomicLongArray(2 * MIDDLE + 1);

    long get() {
        return cells.get(MIDDLE);
    }

    void set(long value) {
        cells.set(MIDDLE, value);
    }

    boolean compareAndSet(long expected, long value) {
        return cells.compareAndSet(MIDDLE, expected, value);
    }

    /** For a value that only one thread uses. */
    long getPlain() {
        return cells.getPlain(MIDDLE);
    }

    /** For a value that only one thread uses. */
    void setPlain(long value) {
        cells.setPlain(MIDDLE, value);
    }

    /** For a tally that others read now and then: it is seen soon, and costs no fence. */
    void setOpaque(long value) {
        cells.setOpaque(MIDDLE, value);
    }
}
