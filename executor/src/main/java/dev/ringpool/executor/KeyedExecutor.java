package dev.ringpool.executor;

import dev.ringpool.executor.hooks.Cadence;
import dev.ringpool.executor.hooks.InstrumentedTasks;
import dev.ringpool.executor.keyed.KeyNode;
import dev.ringpool.executor.keyed.KeyedFuture;
import dev.ringpool.executor.keyed.KeyedTasks;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;

/**
 * Runs the tasks of each key one at a time and in the order they were submitted, each seeing the writes of those before
 * it. Tasks of different keys run in parallel. Get one from {@link RingPool#keyed}.
 *
 * <pre>{@code
 * KeyedExecutor<String> accounts = pool.keyed();
 * accounts.execute(event.account(), () -> apply(event));
 * }</pre>
 *
 * <p>Keys are compared by {@code equals}, as in a {@code HashMap}. A key with no task holds no memory, and a busy one
 * takes turns with the pool's other work. A task that throws or is cancelled does not stop its key.
 *
 * <p>Waiting tasks count toward the pool's bound and statistics; {@code shutdown} lets them run, and {@code
 * shutdownNow} returns them, each key's in order. A task may wait for the future of another key. An untimed wait for a
 * later task of its own key could never end, and throws {@link IllegalStateException}.
 *
 * <p>No {@link WhenFull} policy breaks the order. Where a policy would run the task on the submitting thread and the
 * key is busy, the submitter waits for room instead, a worker as in {@link RingPool#blocking}. The pool may be waiting
 * for the submitter, so a keyed task queues beyond the bound, and a worker queues a limited number beyond it after each
 * second with no room. A handler is given a stand-in for the task, which acts like {@link WhenFull#CALLER_RUNS} when it
 * is run, and is a {@link Future} if the task has one.
 *
 * @param <K> the type of the keys
 */
public final class KeyedExecutor<K> {
    private final Admission admission;
    private final Instruments instruments;
    private final KeyedTasks tasks;
    private final long space;

    KeyedExecutor(Admission admission, Instruments instruments, KeyedTasks tasks) {
        this.admission = admission;
        this.instruments = instruments;
        this.tasks = tasks;
        this.space = tasks.newSpace();
    }

    /**
     * Runs a task after the earlier ones of its key. A failure goes to the uncaught-exception handler.
     *
     * @param key what the task is ordered by
     * @param task the task
     * @throws RejectedExecutionException if the pool is shut down or refuses the task
     */
    public void execute(K key, Runnable task) {
        Checks.notNull("key", key);
        Runnable queued = instruments.wrap(Checks.notNull("task", task));
        admit(key, queued, new KeyNode(queued));
    }

    /**
     * Runs a task after the earlier ones of its key.
     *
     * @param key what the task is ordered by
     * @param task the task
     * @return the task's future, whose result is null
     * @throws RejectedExecutionException if the pool is shut down or refuses the task
     */
    public Future<?> submit(K key, Runnable task) {
        return submitAs(Checks.notNull("key", key), task, Executors.callable(Checks.notNull("task", task)));
    }

    /**
     * Runs a task after the earlier ones of its key.
     *
     * @param <T> the type of the result
     * @param key what the task is ordered by
     * @param task the task
     * @return the task's future
     * @throws RejectedExecutionException if the pool is shut down or refuses the task
     */
    public <T extends @Nullable Object> Future<T> submit(K key, Callable<T> task) {
        return submitAs(Checks.notNull("key", key), task, Checks.notNull("task", task));
    }

    /** Submits the call that stands for the user's task. */
    private <T extends @Nullable Object> Future<T> submitAs(K key, Object task, Callable<T> call) {
        InstrumentedTasks instrumented = instruments.instrumented;
        KeyedFuture<T> future = instrumented == null
                ? tasks.newFuture(call)
                : Objects.requireNonNull(instrumented.futureOf(task, call, Cadence.NOW, tasks::newFuture));
        if (admit(key, future, future.node())) {
            future.markAccepted();
        }
        return future;
    }

    /** Returns whether the task was queued. */
    private boolean admit(K key, Runnable task, KeyNode node) {
        return tasks.trySubmit(space, key, node)
                || new KeyedOverflow(admission, instruments, tasks, space, key, task, node).applyPolicy();
    }
}
