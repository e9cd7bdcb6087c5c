package dev.ringpool.checks.swap;

import dev.ringpool.executor.RingPool;

/** The pools that each program runs on. */
public enum PoolKind {
    FIXED_POOL,
    RING_POOL,
    STRICT_ORDER;

    Subject open(int workers) {
        return switch (this) {
            case FIXED_POOL -> new FixedPoolSubject(workers);
            case RING_POOL -> new RingPoolSubject(RingPool.create(workers));
            case STRICT_ORDER ->
                new RingPoolSubject(
                        RingPool.builder().workers(workers).strictOrder(true).build());
        };
    }
}
