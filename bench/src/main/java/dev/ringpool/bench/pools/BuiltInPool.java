package dev.ringpool.bench.pools;

import dev.ringpool.bench.api.PoolContender;
import dev.ringpool.bench.api.PoolSize;
import dev.ringpool.bench.api.Role;
import java.util.concurrent.ExecutorService;
import java.util.function.Function;

/** A contender that ships with the tool. */
record BuiltInPool(
        String name,
        String description,
        Role role,
        Class<? extends ExecutorService> type,
        Function<PoolSize, ExecutorService> factory)
        implements PoolContender {
    @Override
    public ExecutorService create(PoolSize size) {
        return factory.apply(size);
    }
}
