package dev.ringpool.bench.pools;

import java.util.List;
import java.util.concurrent.AbstractExecutorService;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** The usual way to an order per key: a single-thread executor for each worker, chosen by the key's hash. */
public final class StripedPool extends AbstractExecutorService {
    private final List<ExecutorService> stripes;

    StripedPool(int workers) {
        stripes = Stream.generate(Executors::newSingleThreadExecutor)
                .limit(workers)
                .toList();
    }

    /** Returns the executor for all tasks of this key. */
    public Executor stripeOf(Object key) {
        return stripes.get(Math.floorMod(key.hashCode(), stripes.size()));
    }

    @Override
    public void execute(Runnable task) {
        stripeOf(task).execute(task);
    }

    @Override
    public void shutdown() {
        stripes.forEach(ExecutorService::shutdown);
    }

    @Override
    public List<Runnable> shutdownNow() {
        return stripes.stream().flatMap(stripe -> stripe.shutdownNow().stream()).toList();
    }

    @Override
    public boolean isShutdown() {
        return stripes.stream().allMatch(ExecutorService::isShutdown);
    }

    @Override
    public boolean isTerminated() {
        return stripes.stream().allMatch(ExecutorService::isTerminated);
    }

    @Override
    public boolean awaitTermination(long timeout, TimeUnit unit) throws InterruptedException {
        long start = System.nanoTime();
        for (ExecutorService stripe : stripes) {
            if (!stripe.awaitTermination(unit.toNanos(timeout) - (System.nanoTime() - start), TimeUnit.NANOSECONDS)) {
                return false;
            }
        }
        return true;
    }
}
