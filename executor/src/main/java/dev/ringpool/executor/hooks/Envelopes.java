package dev.ringpool.executor.hooks;

import dev.ringpool.executor.futures.Intake;
import dev.ringpool.executor.futures.TaskFuture;
import dev.ringpool.executor.monitoring.TaskTimes;
import dev.ringpool.executor.scheduling.PoolLog;
import dev.ringpool.executor.scheduling.Scheduler;
import dev.ringpool.executor.scheduling.Undiscardable;
import java.util.ArrayDeque;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Puts tasks into {@link Envelope}s, on the submitter's thread. A pool with no task hook and no timing has no instance
 * of this class, and workers never know the difference.
 */
public final class Envelopes {
    final TaskHooks hooks;
    final @Nullable TaskTimes times;
    final PoolLog log;
    private final Scheduler scheduler;

    public Envelopes(Scheduler scheduler, TaskHooks hooks, @Nullable TaskTimes times) {
        this.scheduler = scheduler;
        this.hooks = hooks;
        this.times = times;
        this.log = scheduler.log();
    }

    /** Returns what is queued for a task given to {@code execute}. */
    public Runnable wrap(Runnable task) {
        // A future that was handed back, and now comes in again, has its envelope inside.
        if (task instanceof TaskFuture<?> || task instanceof Undiscardable) {
            return task;
        }
        return new Envelope<>(this, task, null, Cadence.NOW);
    }

    /** Wraps an array of Runnables into a new one. */
    public Object[] wrapAll(Object[] tasks) {
        Object[] wrapped = new Object[tasks.length];
        for (int i = 0; i < tasks.length; i++) {
            wrapped[i] = wrap((Runnable) tasks[i]);
        }
        return wrapped;
    }

    /** Undoes {@link #wrap}, for a task that goes back to the user. */
    public static Runnable unwrap(Runnable queued) {
        return queued instanceof Envelope<?> envelope ? (Runnable) envelope.task : queued;
    }

    public <T extends @Nullable Object> TaskFuture<T> futureOf(Runnable task, T result) {
        Envelope<T> envelope = new Envelope<>(this, task, null, Cadence.NOW);
        TaskFuture<T> future = new TaskFuture<>(scheduler, envelope, result);
        envelope.future = future;
        return future;
    }

    public <T extends @Nullable Object> TaskFuture<T> futureOf(Callable<T> task) {
        Envelope<T> envelope = new Envelope<>(this, task, task, Cadence.NOW);
        TaskFuture<T> future = new TaskFuture<>(scheduler, envelope);
        envelope.future = future;
        return future;
    }

    /** Has {@code make} build a future, or null, around {@code work}. Hooks are shown {@code task}. */
    public <T extends @Nullable Object, F extends Future<?>> @Nullable F futureOf(
            Object task, Callable<T> work, Cadence cadence, Function<Callable<T>, @Nullable F> make) {
        Envelope<T> envelope = new Envelope<>(this, task, work, cadence);
        F future = make.apply(envelope);
        envelope.future = future;
        return future;
    }

    /** Returns the way in for one {@code invokeAll} or {@code invokeAny}. */
    public Intake around(Intake pool) {
        return new Batch(pool);
    }

    /** Futures are submitted in the order their tasks were prepared, which is how each envelope finds its own. */
    private final class Batch implements Intake {
        private final Intake pool;
        private final ArrayDeque<Envelope<?>> unsent = new ArrayDeque<>();

        Batch(Intake pool) {
            this.pool = pool;
        }

        @Override
        public <T extends @Nullable Object> Callable<T> prepare(Callable<T> task) {
            Envelope<T> envelope = new Envelope<>(Envelopes.this, task, task, Cadence.NOW);
            unsent.addLast(envelope);
            return envelope;
        }

        @Override
        public boolean submitAll(Object[] futures, long timeoutNanos) throws InterruptedException {
            for (Object future : futures) {
                unsent.removeFirst().future = (Future<?>) future;
            }
            return pool.submitAll(futures, timeoutNanos);
        }
    }
}
