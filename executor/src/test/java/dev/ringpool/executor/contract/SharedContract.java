package dev.ringpool.executor.contract;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.WhenFull;
import dev.ringpool.executor.support.Pools;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** The base of the tests that run against both ThreadPoolExecutor and RingPool, and so show that they agree. */
@ParameterizedClass(name = "{0}")
@EnumSource(SharedContract.Kind.class)
abstract class SharedContract {
    enum Kind {
        THREAD_POOL_EXECUTOR,
        RING_POOL
    }

    @RegisterExtension
    final Pools pools = new Pools();

    @Parameter
    Kind kind;

    final ExecutorService fixed(int workers) {
        return kind == Kind.RING_POOL ? pools.create(workers) : pools.track(Executors.newFixedThreadPool(workers));
    }

    final ExecutorService fixed(int workers, ThreadFactory factory) {
        return pools.track(
                kind == Kind.RING_POOL
                        ? RingPool.create(workers, factory)
                        : Executors.newFixedThreadPool(workers, factory));
    }

    /** Returns a bounded pool, with whichever of two counterpart policies fits its kind. */
    final ExecutorService bounded(
            int workers, int capacity, ThreadFactory factory, WhenFull whenFull, RejectedExecutionHandler handler) {
        if (kind == Kind.RING_POOL) {
            return pools.build(RingPool.builder()
                    .workers(workers)
                    .queueCapacity(capacity)
                    .threadFactory(factory)
                    .whenFull(whenFull));
        }
        return pools.track(new ThreadPoolExecutor(
                workers, workers, 0, SECONDS, new LinkedBlockingQueue<>(capacity), factory, handler));
    }
}
