package dev.ringpool.executor.futures;

import dev.ringpool.executor.scheduler.worker.Worker;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/**
 * The future of a task that may start only after certain others. It is never in a queue itself, so nobody can claim it
 * out of turn; for a waiter, {@link AwaitedTasks} gets the whole line moving instead.
 */
public abstract class OrderedFuture<V extends @Nullable Object> extends TaskFuture<V> {
    protected OrderedFuture(PoolFutures pool, Callable<V> task) {
        super(pool, task);
        share();
    }

    /** Tells whether the task has yet to leave its line. */
    protected abstract boolean isInLine();

    /**
     * Tells whether the line waits for a worker.
     *
     * @throws IllegalStateException if the calling thread is what it waits for
     */
    protected abstract boolean needsWorker();

    /** Has a spare run the line up to this task, unless another thread has come. Returns false if none can be had. */
    protected abstract boolean callSpare(Worker waiter);

    /** Runs the first of the line inside the waiter's task, unless another thread has come. */
    protected abstract void runFirst(Worker waiter);
}
