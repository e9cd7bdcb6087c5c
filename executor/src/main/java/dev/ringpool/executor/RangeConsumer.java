package dev.ringpool.executor;

/** The body of {@link RingPool#parallelForRanges}. */
@FunctionalInterface
public interface RangeConsumer {
    /**
     * Works on a sub-range, which is never empty.
     *
     * @param from the first index
     * @param to one past the last index
     */
    void accept(int from, int to);
}
