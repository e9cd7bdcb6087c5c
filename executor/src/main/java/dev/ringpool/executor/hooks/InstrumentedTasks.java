package dev.ringpool.executor.hooks;

import dev.ringpool.executor.futures.BatchSubmitter;
import dev.ringpool.executor.futures.PoolFutures;
import dev.ringpool.executor.futures.TaskFuture;
import dev.ringpool.executor.monitoring.TaskTimes;
import dev.ringpool.executor.scheduler.support.PoolLog;
import dev.ringpool.executor.timers.TimedTask;
import java.util.ArrayDeque;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Puts tasks into {@link InstrumentedTask}s, on the submitter's thread. A pool with no task hook, no timing and no
 * tracing agent has no instance of this class, and workers never know the difference.
 */
public final class InstrumentedTasks {
    final TaskHooks hooks;
    final @Nullable TaskTimes times;
    final boolean tracingAgent;
    final PoolLog log;
    private final PoolFutures pool;

    public InstrumentedTasks(PoolFutures pool, TaskHooks hooks, @Nullable TaskTimes times, boolean tracingAgent) {
        this.pool = pool;
        this.hooks = hooks;
        this.times = times;
        this.tracingAgent = tracingAgent;
        this.log = pool.scheduler.log;
    }

    /** Returns what is queued for a task given to {@code execute}. */
    public Runnable wrap(Runnable task) {
        // A future that was handed back, and now comes in again, is instrumented inside.
        if (task instanceof TaskFuture<?> || task instanceof TimedTask<?>) {
            return task;
        }
        return new InstrumentedTask<>(this, task, null, Cadence.NOW);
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
        InstrumentedTask<T> wrapper = new InstrumentedTask<>(this, task, null, Cadence.NOW);
        TaskFuture<T> future = new TaskFuture<>(pool, wrapper, result);
        wrapper.future = future;
        return future;
    }

    public <T extends @Nullable Object> TaskFuture<T> futureOf(Callable<T> task) {
        InstrumentedTask<T> wrapper = new InstrumentedTask<>(this, task, task, Cadence.NOW);
        TaskFuture<T> future = new TaskFuture<>(pool, wrapper);
        wrapper.future = future;
        return future;
    }

    /** Has {@code make} build a future, or null, around {@code work}. Hooks are shown {@code task}. */
    public <T extends @Nullable Object, F extends Future<?>> @Nullable F futureOf(
            Object task, Callable<T> work, Cadence cadence, Function<Callable<T>, @Nullable F> make) {
        InstrumentedTask<T> wrapper = new InstrumentedTask<>(this, task, work, cadence);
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
        private final ArrayDeque<InstrumentedTask<?>> unsent = new ArrayDeque<>();

        Batch(BatchSubmitter next) {
            this.next = next;
        }

        @Override
        public <T extends @Nullable Object> Callable<T> prepare(Callable<T> task) {
            InstrumentedTask<T> wrapper = new InstrumentedTask<>(InstrumentedTasks.this, task, task, Cadence.NOW);
            unsent.addLast(wrapper);
            return wrapper;
        }

        @Override
        public boolean submitAll(Object[] futures, long timeoutNanos) throws InterruptedException {
            for (Object future : futures) {
                unsent.removeFirst().future = (Future<?>) future;
            }
            return next.submitAll(futures, timeoutNanos);
        }
    }
}
