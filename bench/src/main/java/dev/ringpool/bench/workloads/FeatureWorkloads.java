package dev.ringpool.bench.workloads;

import dev.ringpool.bench.api.PoolWorkload;
import java.util.List;

/** The list of workloads for timers, blocking calls and resizing. Each takes the pools that have the feature. */
public final class FeatureWorkloads {
    private FeatureWorkloads() {}

    /** All of them, in the order they are run. */
    public static List<PoolWorkload> all() {
        return List.of(
                new Timers("timers", "schedule 20,000 timers due within 1 ms; all must fire", Timers::fire),
                new Timers(
                        "timeouts",
                        "schedule 20,000 distant timers and cancel each, 1,000 timers later",
                        Timers::cancel),
                new Blocking(),
                new Resizing());
    }
}
