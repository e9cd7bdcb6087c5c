package dev.ringpool.bench.pools;

import dev.ringpool.bench.api.Engine;
import dev.ringpool.bench.api.PoolContender;
import dev.ringpool.bench.api.Role;
import java.util.List;

/** RingPool on its defaults, and the variants of it that explain a figure. */
public final class RingPools {
    private RingPools() {}

    /** RingPool as a user gets it. */
    public static List<PoolContender> ours() {
        return List.of();
    }

    /** The speeds that parallel speed-up is measured against. */
    public static List<PoolContender> yardsticks() {
        return List.of(new BuiltInPool(
                "sequential",
                "no pool: the caller does the work",
                Role.REFERENCE,
                Engine.SEQUENTIAL,
                size -> new CallerPool()));
    }
}
