package dev.ringpool.executor.hooks;

import dev.ringpool.executor.scheduler.support.PoolLog;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The Runnable that a decorator is given. Whatever the decorator does with it, each {@link #call} runs the task exactly
 * once, on the calling thread, and ends as the task did.
 */
final class Decoration<T extends @Nullable Object> implements Runnable {
    private final InstrumentedTask<T> wrapper;
    private final PoolLog log;
    private final Runnable decorated;

    /** The thread inside {@link #call}. Another thread may read a stale value, but never itself. */
    private @Nullable Thread runner;

    // The runner's only.
    private boolean ran;
    private @Nullable T result;
    private @Nullable Throwable failure;

    Decoration(InstrumentedTask<T> wrapper, UnaryOperator<Runnable> decorator, PoolLog log) {
        this.wrapper = wrapper;
        this.log = log;
        this.decorated = decorate(decorator);
    }

    private Runnable decorate(UnaryOperator<Runnable> decorator) {
        try {
            return Objects.requireNonNull(decorator.apply(this), "The decorator returned null, not a Runnable.");
        } catch (Throwable decoratorFailure) {
            log.hookFailed("taskDecorator", decoratorFailure);
            return this;
        }
    }

    @SuppressWarnings("NullAway") // The result is the task's own.
    T call() {
        runner = Thread.currentThread();
        ran = false;
        runDecorated();
        runner = null;
        if (!ran) {
            return wrapper.callWithHooks();
        }
        if (failure != null) {
            throw InstrumentedTask.<RuntimeException>rethrow(failure);
        }
        return result;
    }

    @SuppressWarnings("ReferenceEquality") // The task's own failure is the very same object.
    private void runDecorated() {
        try {
            decorated.run();
            if (!ran) {
                log.warn(
                        "Pool \"{}\": the taskDecorator did not run a {}. The pool runs it undecorated.",
                        wrapper.task.getClass().getName(),
                        null);
            }
        } catch (Throwable thrown) {
            if (thrown != failure) {
                log.hookFailed("taskDecorator", thrown);
            }
        }
    }

    @Override
    public void run() {
        if (runner != Thread.currentThread()) {
            throw new IllegalStateException(
                    "A decorator may run its task only inside the Runnable it returns, and on that thread.");
        }
        if (ran) {
            return;
        }
        ran = true;
        try {
            result = wrapper.callWithHooks();
        } catch (Throwable thrown) {
            failure = thrown;
            throw thrown;
        }
    }

    @Override
    public String toString() {
        return wrapper.task.toString();
    }
}
