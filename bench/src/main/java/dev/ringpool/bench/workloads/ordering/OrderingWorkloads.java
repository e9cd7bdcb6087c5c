package dev.ringpool.bench.workloads.ordering;

import dev.ringpool.bench.api.PoolWorkload;
import dev.ringpool.bench.pools.PriorityPool;
import dev.ringpool.executor.Priority;
import dev.ringpool.executor.RingPool;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;

/** The list of workloads for priorities and for order per key. */
public final class OrderingWorkloads {
    private OrderingWorkloads() {}

    /** All of them, in the order they are run. */
    public static List<PoolWorkload> all() {
        return List.of(
                new MixedLevels(),
                new HighWait(),
                new PerKey("serial", "tiny tasks that must run one at a time, in order", 1, false, 0),
                new PerKey("keyed", "tiny tasks in order for each of 1,000 keys", 1_000, false, 0),
                new PerKey("keyedSkewed", "tasks of about 10 us for 64 keys of one stripe", 64, true, 10_000));
    }

    static boolean hasPriorities(Class<? extends ExecutorService> type) {
        return type == RingPool.class || type == PriorityPool.class;
    }

    /** A pool other than RingPool reads the level from the task. */
    static Executor at(Priority level, ExecutorService pool) {
        return pool instanceof RingPool ring ? ring.withPriority(level) : pool;
    }
}
