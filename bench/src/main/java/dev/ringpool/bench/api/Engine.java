package dev.ringpool.bench.api;

/** How a pool runs divide-and-conquer work, which decides the workloads it can enter. */
public enum Engine {
    /** Nothing beyond {@code ExecutorService}. */
    PLAIN,
    /** The executor is a {@code RingPool}. */
    RING_POOL,
    /** The executor is a {@code ForkJoinPool}. */
    FORK_JOIN,
    /** Tasks run on the calling thread. */
    SEQUENTIAL
}
