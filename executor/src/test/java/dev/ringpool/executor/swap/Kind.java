package dev.ringpool.executor.swap;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.RingPoolBuilder;
import dev.ringpool.executor.support.Pools;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadFactory;

/** The pools that must agree. The first is the control. */
enum Kind {
    FIXED_POOL,
    RING_POOL,
    STRICT_ORDER;

    ExecutorService open(Pools pools, int workers) {
        return this == FIXED_POOL
                ? pools.track(Executors.newFixedThreadPool(workers))
                : pools.build(builder().workers(workers));
    }

    ScheduledExecutorService openScheduled(Pools pools, int workers, ThreadFactory factory) {
        return this == FIXED_POOL
                ? pools.track(Executors.newScheduledThreadPool(workers, factory))
                : pools.build(builder().workers(workers).threadFactory(factory));
    }

    RingPoolBuilder builder() {
        return RingPool.builder().strictOrder(this == STRICT_ORDER);
    }
}
