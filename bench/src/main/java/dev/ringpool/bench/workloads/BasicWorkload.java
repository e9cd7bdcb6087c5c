package dev.ringpool.bench.workloads;

import dev.ringpool.bench.api.Metric;
import dev.ringpool.bench.api.PoolWorkload;
import dev.ringpool.bench.api.Settings;
import dev.ringpool.bench.api.Trial;
import java.util.concurrent.ExecutorService;
import java.util.function.Function;

/** A workload that needs no settings beyond the pool's own size. */
record BasicWorkload(
        String name, String description, Metric metric, int backlog, Function<ExecutorService, Trial> trial)
        implements PoolWorkload {
    @Override
    public Trial prepare(ExecutorService pool, Settings settings) {
        return trial.apply(pool);
    }
}
