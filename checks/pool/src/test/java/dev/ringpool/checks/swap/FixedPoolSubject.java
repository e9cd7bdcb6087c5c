package dev.ringpool.checks.swap;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadPoolExecutor;

/** The control: a fixed {@link ThreadPoolExecutor}, and a timer thread that hands it due tasks. */
final class FixedPoolSubject implements Subject {
    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    private final ThreadPoolExecutor pool;

    FixedPoolSubject(int workers) {
        pool = new ThreadPoolExecutor(workers, workers, 0, MILLISECONDS, new LinkedBlockingQueue<>()) {
            // While it grows, the stock method gives a task to a new thread, ahead of those in the queue.
            @Override
            public void execute(Runnable task) {
                getQueue().add(task);
                if (isShutdown()) {
                    remove(task);
                }
            }
        };
        pool.prestartAllCoreThreads();
    }

    @Override
    public ExecutorService pool() {
        return pool;
    }

    @Override
    public void executeAll(List<Runnable> tasks) {
        tasks.forEach(pool::execute);
    }

    @Override
    public <T> Future<T> schedule(Callable<T> task, long millis) {
        FutureTask<T> future = new FutureTask<>(task);
        timer.schedule(() -> pool.execute(future), millis, MILLISECONDS);
        return future;
    }

    @Override
    public Future<?> repeat(Runnable task, long millis) {
        return timer.scheduleAtFixedRate(() -> pool.execute(task), 0, millis, MILLISECONDS);
    }

    @Override
    public <T> T blocking(Callable<T> call) throws Exception {
        return call.call();
    }

    @Override
    public synchronized void resize(int workers) {
        pool.setMaximumPoolSize(Math.max(workers, pool.getMaximumPoolSize()));
        pool.setCorePoolSize(workers);
        pool.setMaximumPoolSize(workers);
        pool.prestartAllCoreThreads();
    }

    @Override
    public long rescues() {
        return 0;
    }

    @Override
    public void stop() {
        timer.shutdownNow();
        pool.shutdownNow();
    }
}
