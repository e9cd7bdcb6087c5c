package dev.ringpool.executor.hooks;

import dev.ringpool.executor.monitoring.TaskTimes;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A task with all that happens around it. From the outside in: an agent's trace, the decorator, the hooks, the clock,
 * the task. So hooks run in the context that the decorator sets up, and their time is not the task's. The task's result or failure comes
 * out unchanged, and is counted by whoever runs the wrapper.
 */
final class InstrumentedTask<T extends @Nullable Object> implements Runnable, Callable<T> {
    /** The user's own Runnable or Callable. */
    final Object task;

    /** The future that holds this wrapper, if any. Written by the submitter, before anyone can cancel it. */
    volatile @Nullable Future<?> future;

    private final InstrumentedTasks maker;

    /** Null if the task is a Runnable that is to be run as it is. */
    private final @Nullable Callable<T> work;

    private final Cadence cadence;

    /** Null unless this task is timed. */
    private final @Nullable TaskTimes times;

    private final @Nullable Decoration<T> decoration;
    private final @Nullable AgentContext<T> trace;

    /** Written by the submitter, and then after each run. The queues order these. */
    private long readyAt;

    InstrumentedTask(InstrumentedTasks maker, Object task, @Nullable Callable<T> work, Cadence cadence, boolean timed) {
        this.maker = maker;
        this.task = Objects.requireNonNull(task, "task must not be null.");
        this.work = work;
        this.cadence = cadence;
        this.times = timed ? maker.times : null;
        UnaryOperator<Runnable> decorator = maker.hooks.decorator();
        this.decoration = decorator == null ? null : new Decoration<>(this, decorator, maker.log);
        // As on the JDK's scheduler, a periodic task leaves the trace that scheduled it, which would never end.
        this.trace = maker.tracingAgent && cadence.periodNanos() == 0 ? new AgentContext<>(this::callDecorated) : null;
        this.readyAt = times == null ? 0 : cadence.first(System.nanoTime());
    }

    @Override
    public void run() {
        call();
    }

    @Override
    public T call() {
        return trace == null ? callDecorated() : trace.call();
    }

    private T callDecorated() {
        return decoration == null ? callWithHooks() : decoration.call();
    }

    @Override
    public String toString() {
        return task.toString();
    }

    T callWithHooks() {
        before();
        T result;
        try {
            result = times == null ? callTask() : callTimed(times);
        } catch (Throwable failure) {
            // What a cancelled task throws is its answer to the interrupt. Its future drops that too.
            Future<?> holder = future;
            if (holder == null || !holder.isCancelled()) {
                failed(failure);
            }
            after(failure);
            throw InstrumentedTask.<RuntimeException>rethrow(failure);
        }
        after(null);
        return result;
    }

    private T callTimed(TaskTimes times) throws Exception {
        // A periodic task draws for each run. It always reads the clock, which tells when the next is ready.
        boolean drawn = cadence.periodNanos() == 0 || times.draw();
        Object span = drawn ? times.begin() : null;
        long start = System.nanoTime();
        try {
            return callTask();
        } finally {
            long end = System.nanoTime();
            if (drawn) {
                times.record(task, span, Math.max(0, start - readyAt), end - start);
            }
            readyAt = cadence.next(readyAt, end);
        }
    }

    @SuppressWarnings("NullAway") // Nobody reads a Runnable's result.
    private T callTask() throws Exception {
        if (work != null) {
            return work.call();
        }
        ((Runnable) task).run();
        return null;
    }

    private void before() {
        Consumer<Object> hook = maker.hooks.before();
        try {
            if (hook != null) {
                hook.accept(task);
            }
        } catch (Throwable hookFailure) {
            maker.log.hookFailed("beforeTask", hookFailure);
        }
    }

    private void failed(Throwable failure) {
        BiConsumer<Object, Throwable> hook = maker.hooks.onFailure();
        try {
            if (hook != null) {
                hook.accept(task, failure);
            }
        } catch (Throwable hookFailure) {
            maker.log.hookFailed("onFailure", hookFailure);
        }
    }

    private void after(@Nullable Throwable failure) {
        BiConsumer<Object, @Nullable Throwable> hook = maker.hooks.after();
        try {
            if (hook != null) {
                hook.accept(task, failure);
            }
        } catch (Throwable hookFailure) {
            maker.log.hookFailed("afterTask", hookFailure);
        }
    }

    /** Throws a failure as it is, even a checked one, which has to pass through a decorator's Runnable. */
    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
    static <X extends Throwable> X rethrow(Throwable failure) throws X {
        throw (X) failure;
    }
}
