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

    /** Whether an executor of this class can do the job. */
    default boolean runsOn(Class<? extends ExecutorService> type) {
        return true;
    }

    /** Whether the job also works when each task runs at once on its submitter, as under {@code sequential}. */
    default boolean runsSequentially() {
        return false;
    }

    /** Which of {@code sequential}, {@code ringpool-1worker} and {@code stpe} get a row without being named. */
    default Set<String> guests() {
        return Set.of();
    }
}
