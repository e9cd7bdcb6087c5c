package dev.ringpool.checks.swap;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.ringpool.executor.RingPool;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;

record RingPoolSubject(RingPool pool) implements Subject {
    @Override
    public void executeAll(List<Runnable> tasks) {
        pool.executeAll(tasks);
    }

    @Override
    public <T> Future<T> schedule(Callable<T> task, long millis) {
        return pool.schedule(task, millis, MILLISECONDS);
    }

    @Override
    public Future<?> repeat(Runnable task, long millis) {
        return pool.scheduleAtFixedRate(task, 0, millis, MILLISECONDS);
    }

    @Override
    public <T> T blocking(Callable<T> call) throws Exception {
        return pool.blocking(call);
    }

    @Override
    public void resize(int workers) {
        pool.resize(workers);
    }

    @Override
    public long rescues() {
        return pool.stats().rescues();
    }

    @Override
    public void stop() {
        pool.shutdownNow();
    }
}
