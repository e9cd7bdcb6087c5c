package dev.ringpool.bench.api;

import java.util.Set;
import java.util.concurrent.ExecutorService;

/** A job for an executor. Implementations in a user's jar are found by {@link java.util.ServiceLoader}. */
public interface PoolWorkload extends Workload {
    /** Prepares the job, outside the measured time. */
    Trial prepare(ExecutorService pool, Settings settings) throws Exception;

    /** The most tasks that can wait at once. Array queues are made this large. */
    default int backlog() {
        return 1 << 19;
    }

    /** Whether an executor of this kind can do the job. */
    default boolean runsOn(Engine engine) {
        return engine != Engine.SEQUENTIAL;
    }

    /** The yardsticks ({@code sequential}, {@code ringpool-1worker}) that are shown without being asked for. */
    default Set<String> yardsticks() {
        return Set.of();
    }
}
