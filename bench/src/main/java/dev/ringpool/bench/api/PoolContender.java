package dev.ringpool.bench.api;

import java.util.concurrent.ExecutorService;

/** An executor to be measured. Implementations in a user's jar are found by {@link java.util.ServiceLoader}. */
public interface PoolContender extends Contender {
    /** Makes a new executor. The tool shuts it down. */
    ExecutorService create(PoolSize size) throws Exception;

    /** The class of executor that {@link #create} returns, which decides the workloads it can enter. */
    default Class<? extends ExecutorService> type() {
        return ExecutorService.class;
    }
}
