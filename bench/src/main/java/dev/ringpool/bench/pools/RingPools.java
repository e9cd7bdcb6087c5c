package dev.ringpool.bench.pools;

import dev.ringpool.bench.api.PoolContender;
import dev.ringpool.bench.api.PoolSize;
import dev.ringpool.bench.api.Role;
import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.RingPoolBuilder;
import dev.ringpool.executor.WhenFull;
import dev.ringpool.queues.CommitWait;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;

/** RingPool on its defaults, and the variants of it that explain a figure. */
public final class RingPools {
    /** The contender that is no pool at all. */
    public static final String SEQUENTIAL = "sequential";

    /** The contender that speed-up from more workers is measured against. */
    public static final String ONE_WORKER = "ringpool-1worker";

    private RingPools() {}

    /** RingPool as a user gets it. */
    public static List<PoolContender> ours() {
        return List.of(new BuiltInPool(
                "ringpool",
                "RingPool on its defaults",
                Role.OURS,
                RingPool.class,
                size -> builder(size).build()));
    }

    /** RingPool under each way of waiting for an earlier submitter. */
    public static List<PoolContender> waits() {
        return Arrays.stream(CommitWait.values())
                .map(wait -> variant(
                        "ringpool-" + wait.name().toLowerCase(Locale.ROOT),
                        "RingPool with CommitWait." + wait,
                        builder -> builder.commitWait(wait)))
                .toList();
    }

    /** The speeds that parallel speed-up is measured against. */
    public static List<PoolContender> yardsticks() {
        return List.of(
                new BuiltInPool(
                        SEQUENTIAL,
                        "no pool: the caller does the work",
                        Role.REFERENCE,
                        Sequential.class,
                        size -> new Sequential()),
                variant(ONE_WORKER, "RingPool with one worker", builder -> builder.workers(1)));
    }

    static PoolContender variant(String name, String description, UnaryOperator<RingPoolBuilder> change) {
        return new BuiltInPool(
                name,
                description,
                Role.REFERENCE,
                RingPool.class,
                size -> change.apply(builder(size)).build());
    }

    private static RingPoolBuilder builder(PoolSize size) {
        RingPoolBuilder builder = RingPool.builder().workers(size.workers());
        return size.bounded() ? builder.queueCapacity(size.slots()).whenFull(WhenFull.CALLER_RUNS) : builder;
    }
}
