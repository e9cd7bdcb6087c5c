package dev.ringpool.executor.hooks;

import dev.ringpool.executor.futures.BatchSubmitter;
import dev.ringpool.executor.futures.PoolFutures;
import dev.ringpool.executor.futures.TaskFuture;
import dev.ringpool.executor.monitoring.TaskTimes;
import dev.ringpool.executor.scheduler.support.PoolLog;
import dev.ringpool.executor.timers.TimedTask;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Puts tasks into {@link InstrumentedTask}s, on the submitter's thread. A pool with no task hook, no timing and no
 * tracing agent has no instance of this class, and workers never know the difference. One that only samples times
 * wraps only the tasks of the sample.
 */
public final class InstrumentedTasks {
    final TaskHooks hooks;
    final @Nullable TaskTimes times;
    final boolean tracingAgent;
    final PoolLog log;
    private final PoolFutures pool;
    private final boolean wrapsUntimed;

    public InstrumentedTasks(PoolFutures pool, TaskHooks hooks, @Nullable TaskTimes times, boolean tracingAgent) {
        this.pool = pool;
        this.hooks = hooks;
        this.times = times;
        this.tracingAgent = tracingAgent;
        this.log = pool.scheduler.log;
        this.wrapsUntimed = tracingAgent || !hooks.isEmpty();
    }

    /** Returns null for a task that needs no wrapper. */
    private <T extends @Nullable Object> @Nullable InstrumentedTask<T> wrapperFor(
            Object task, @Nullable Callable<T> work, Cadence cadence) {
        boolean timed = times != null && (times.draw() || cadence.periodNanos() != 0);
        return timed || wrapsUntimed ? new InstrumentedTask<>(this, task, work, cadence, timed) : null;
    }

    /** Returns what is queued for a task given to {@code execute}. */
    public Runnable wrap(Runnable task) {
        // A future that was handed back, and now comes in again, is instrumented inside.
        if (task instanceof TaskFuture<?> || task instanceof TimedTask<?>) {
            return task;
        }
        InstrumentedTask<?> wrapper = wrapperFor(task, null, Cadence.NOW);
        return wrapper == null ? task : wrapper;
    }

    /** Wraps an array of Runnables into a new one. */
    public Object[] wrapAll(Object[] tasks) {
        Object[] wrapped = new Object[tasks.length];
        for (int i = 0; i < tasks.length; i++) {
            wrapped[i] = wrap((Runnable) tasks[i]);
        }
        return wrapped;
    }

    /** Throws a task's failure as it is, even a checked one. */
    public static RuntimeException rethrow(Throwable failure) {
        throw InstrumentedTask.<RuntimeException>rethrow(failure);
    }

    /** Undoes {@link #wrap}, for a task that goes back to the user. */
    public static Runnable unwrap(Runnable queued) {
        return queued instanceof InstrumentedTask<?> wrapper ? (Runnable) wrapper.task : queued;
    }

    public <T extends @Nullable Object> TaskFuture<T> futureOf(Runnable task, T result) {
        InstrumentedTask<T> wrapper = wrapperFor(task, null, Cadence.NOW);
        if (wrapper == null) {
            return new TaskFuture<>(pool, task, result);
        }
        TaskFuture<T> future = new TaskFuture<>(pool, wrapper, result);
        wrapper.future = future;
        return future;
    }

    public <T extends @Nullable Object> TaskFuture<T> futureOf(Callable<T> task) {
        InstrumentedTask<T> wrapper = wrapperFor(task, task, Cadence.NOW);
        if (wrapper == null) {
            return new TaskFuture<>(pool, task);
        }
        TaskFuture<T> future = new TaskFuture<>(pool, wrapper);
        wrapper.future = future;
        return future;
    }

    /** Has {@code make} build a future, or null, around {@code work}. Hooks are shown {@code task}. */
    public <T extends @Nullable Object, F extends Future<?>> @Nullable F futureOf(
            Object task, Callable<T> work, Cadence cadence, Function<Callable<T>, @Nullable F> make) {
        InstrumentedTask<T> wrapper = wrapperFor(task, work, cadence);
        if (wrapper == null) {
            return make.apply(work);
        }
        F future = make.apply(wrapper);
        wrapper.future = future;
        return future;
    }

    /** Returns the way in for one {@code invokeAll} or {@code invokeAny}. */
    public BatchSubmitter around(BatchSubmitter next) {
        return new Batch(next);
    }

    /** Futures are submitted in the order their tasks were prepared, which is how each wrapper finds its own. */
    private final class Batch implements BatchSubmitter {
        private final BatchSubmitter next;
        private final List<@Nullable InstrumentedTask<?>> wrappers = new ArrayList<>();
        private int sent;

        Batch(BatchSubmitter next) {
            this.next = next;
        }

        @Override
        public <T extends @Nullable Object> Callable<T> prepare(Callable<T> task) {
            InstrumentedTask<T> wrapper = wrapperFor(task, task, Cadence.NOW);
            wrappers.add(wrapper);
            return wrapper == null ? task : wrapper;
        }

        @Override
        public boolean submitAll(Object[] futures, long timeoutNanos) throws InterruptedException {
            for (Object future : futures) {
                InstrumentedTask<?> wrapper = wrappers.set(sent++, null);
                if (wrapper != null) {
                    wrapper.future = (Future<?>) future;
                }
            }
            return next.submitAll(futures, timeoutNanos);
        }
    }
}
