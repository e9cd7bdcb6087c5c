package dev.ringpool.bench.workloads.cold;

import dev.ringpool.bench.api.Knob;
import dev.ringpool.bench.api.Metric;
import dev.ringpool.bench.api.PoolWorkload;
import dev.ringpool.bench.api.Settings;
import dev.ringpool.bench.api.Trial;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutorService;

/**
 * A job of {@link ColdMain}, timed from before the pool is built.
 *
 * @param name the job's name
 * @param description what it does
 * @param backlog how many tasks it has
 */
public record ColdWorkload(String name, String description, int backlog) implements PoolWorkload {
    /** The built-in contenders that {@link ColdMain} can build without the rest of the tool. */
    public static final Set<String> CONTENDERS = Set.of("ringpool", "tpe-linked", "fjp-lifo", "fjp-async");

    /** All of them. */
    public static List<PoolWorkload> all() {
        return List.of(
                new ColdWorkload(ColdMain.FIRST_RESULT, "a fresh JVM builds a pool and gets one result", 1),
                new ColdWorkload(
                        ColdMain.FLOOD, "a fresh JVM builds a pool and runs 600,000 tiny tasks", ColdMain.FLOOD_TASKS));
    }

    @Override
    public Metric metric() {
        return Metric.COLD_TIME;
    }

    @Override
    public Set<Knob> knobs() {
        return Set.of(Knob.WORKERS);
    }

    @Override
    public Trial prepare(ExecutorService pool, Settings settings) {
        return () -> {
            ColdMain.run(name, pool);
            return backlog;
        };
    }
}
