package dev.ringpool.bench.pools;

import static dev.ringpool.bench.pools.RingPools.variant;

import dev.ringpool.bench.api.PoolContender;
import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.RingPoolBuilder;
import dev.ringpool.executor.WhenFull;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/** RingPool with one builder option each, to be read beside {@code ringpool}, which has them all off. */
public final class OptionPools {
    /** Enough for the compiler to see the options in use, and to compile the code that they share with other pools. */
    private static final int NEIGHBOUR_TASKS = 200_000;

    /** No workload fills this, so the row shows the cost of keeping count and not that of a full pool. */
    private static final int ROOMY_BOUND = 1 << 24;

    private static final int SAMPLE_ONE_IN = 100;

    private record Option(String name, String description, UnaryOperator<RingPoolBuilder> change) {}

    private static final List<Option> OPTIONS = List.of(
            new Option("bounded", "a queueCapacity that is never reached", OptionPools::bounded),
            new Option("strict", "strictOrder", builder -> builder.strictOrder(true)),
            new Option(
                    "decorator",
                    "a decorator that wraps each task",
                    builder -> builder.taskDecorator(task -> () -> task.run())),
            new Option(
                    "hooks",
                    "empty beforeTask, afterTask and onFailure hooks",
                    builder -> builder.beforeTask(task -> {})
                            .afterTask((task, thrown) -> {})
                            .onFailure((task, thrown) -> {})),
            new Option("timing", "recordTimes", builder -> builder.recordTimes(true)),
            new Option(
                    "watched",
                    "the MXBean and the watchdog",
                    builder -> builder.jmx(true).watchdog(Duration.ofSeconds(1))));

    private OptionPools() {}

    /** A row for all options off beside a pool that used them, a row for each option, and the usual pairs. */
    public static List<PoolContender> all() {
        List<PoolContender> pools = new ArrayList<>();
        pools.add(variant(
                "ringpool-off",
                "RingPool on its defaults, after another pool in the JVM used every option",
                builder -> {
                    useEveryOptionElsewhere();
                    return builder;
                }));
        OPTIONS.forEach(option -> pools.add(
                variant("ringpool-" + option.name(), "RingPool with " + option.description(), option.change())));
        // Not among the options, which are also used all together: a pool either records or samples.
        pools.add(variant(
                "ringpool-sampled",
                "RingPool with sampleTimes(" + SAMPLE_ONE_IN + ")",
                builder -> builder.sampleTimes(SAMPLE_ONE_IN)));
        pools.add(variant(
                "ringpool-bounded-sampled",
                "RingPool with that bound and sampleTimes(" + SAMPLE_ONE_IN + ")",
                builder -> bounded(builder).sampleTimes(SAMPLE_ONE_IN)));
        pools.add(variant(
                "ringpool-bounded-timing",
                "RingPool with that bound and recordTimes",
                builder -> bounded(builder).recordTimes(true)));
        return pools;
    }

    private static RingPoolBuilder bounded(RingPoolBuilder builder) {
        return builder.queueCapacity(ROOMY_BOUND).whenFull(WhenFull.CALLER_RUNS);
    }

    /** In a JVM that has never seen an option, the compiler drops its code, which could hide a cost. */
    private static void useEveryOptionElsewhere() {
        RingPoolBuilder builder = RingPool.builder();
        for (Option option : OPTIONS) {
            builder = option.change().apply(builder);
        }
        try (RingPool neighbour = builder.build()) {
            for (int count = 0; count < NEIGHBOUR_TASKS; count++) {
                neighbour.execute(() -> {});
            }
        }
    }
}
