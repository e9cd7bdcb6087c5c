package dev.ringpool.executor;

import dev.ringpool.executor.futures.BatchSubmitter;
import dev.ringpool.executor.futures.InvokeAll;
import dev.ringpool.executor.futures.InvokeAny;
import dev.ringpool.executor.futures.PoolFutures;
import dev.ringpool.executor.futures.TaskFuture;
import dev.ringpool.executor.hooks.InstrumentedTasks;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** A pool, with the way into the queue of one priority in place of its own. */
final class PriorityView implements ExecutorService, AutoCloseable {
    private final RingPool pool;
    private final Priority priority;
    private final Admission admission;
    private final PoolFutures futures;
    private final @Nullable InstrumentedTasks instrumented;

    PriorityView(RingPool pool, Priority priority, Admission admission) {
        this.pool = pool;
        this.priority = priority;
        this.admission = admission;
        this.futures = pool.instruments().futures;
        this.instrumented = pool.instruments().instrumented;
    }

    @Override
    public void execute(Runnable task) {
        Checks.notNull("task", task);
        admission.submit(instrumented == null ? task : instrumented.wrap(task));
    }

    @Override
    @SuppressWarnings("NullAway") // The result type is nullable here.
    public Future<?> submit(Runnable task) {
        return this.<@Nullable Object>submit(task, null);
    }

    @Override
    public <T extends @Nullable Object> Future<T> submit(Runnable task, T result) {
        TaskFuture<T> future =
                instrumented == null ? new TaskFuture<>(futures, task, result) : instrumented.futureOf(task, result);
        admission.submit(future);
        return future;
    }

    @Override
    public <T extends @Nullable Object> Future<T> submit(Callable<T> task) {
        TaskFuture<T> future = instrumented == null ? new TaskFuture<>(futures, task) : instrumented.futureOf(task);
        admission.submit(future);
        return future;
    }

    @Override
    public <T extends @Nullable Object> List<Future<T>> invokeAll(Collection<? extends Callable<T>> tasks)
            throws InterruptedException {
        return InvokeAll.run(futures, submitter(), tasks, Long.MAX_VALUE);
    }

    @Override
    public <T extends @Nullable Object> List<Future<T>> invokeAll(
            Collection<? extends Callable<T>> tasks, long timeout, TimeUnit unit) throws InterruptedException {
        return InvokeAll.run(futures, submitter(), tasks, unit.toNanos(timeout));
    }

    @Override
    public <T extends @Nullable Object> T invokeAny(Collection<? extends Callable<T>> tasks)
            throws InterruptedException, ExecutionException {
        return InvokeAny.run(futures, submitter(), tasks);
    }

    @Override
    public <T extends @Nullable Object> T invokeAny(
            Collection<? extends Callable<T>> tasks, long timeout, TimeUnit unit)
            throws InterruptedException, ExecutionException, TimeoutException {
        return InvokeAny.run(futures, submitter(), tasks, unit.toNanos(timeout));
    }

    private BatchSubmitter submitter() {
        return instrumented == null ? admission : instrumented.around(admission);
    }

    @Override
    public void shutdown() {
        pool.shutdown();
    }

    @Override
    public List<Runnable> shutdownNow() {
        return pool.shutdownNow();
    }

    @Override
    public void close() {
        pool.close();
    }

    @Override
    public boolean isShutdown() {
        return pool.isShutdown();
    }

    @Override
    public boolean isTerminated() {
        return pool.isTerminated();
    }

    @Override
    public boolean awaitTermination(long timeout, TimeUnit unit) throws InterruptedException {
        return pool.awaitTermination(timeout, unit);
    }

    @Override
    public String toString() {
        return priority + " view of " + pool;
    }
}
