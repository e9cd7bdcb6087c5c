package dev.ringpool.bench.pools;

import java.util.concurrent.ForkJoinPool;

/** A plain {@link ForkJoinPool}, whose class tells a parallel workload to use its tuned form. */
public final class TunedForkJoinPool extends ForkJoinPool {
    TunedForkJoinPool(int workers) {
        super(workers);
    }
}
