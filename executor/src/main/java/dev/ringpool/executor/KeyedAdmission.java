package dev.ringpool.executor;

import dev.ringpool.executor.hooks.Cadence;
import dev.ringpool.executor.hooks.InstrumentedTasks;
import dev.ringpool.executor.keyed.KeyNode;
import dev.ringpool.executor.keyed.KeyedFuture;
import dev.ringpool.executor.keyed.KeyedTasks;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** The way into a pool for tasks with a key. */
final class KeyedAdmission {
    private final Admission admission;
    private final Instruments instruments;
    private final @Nullable InstrumentedTasks instrumented;
    private final KeyedTasks tasks;

    KeyedAdmission(Admission admission, Instruments instruments) {
        this.admission = admission;
        this.instruments = instruments;
        this.instrumented = instruments.instrumented;
        this.tasks = new KeyedTasks(instruments.futures);
    }

    long newSpace() {
        return tasks.newSpace();
    }

    void execute(long space, Object key, Runnable task) {
        Runnable queued = instruments.wrap(task);
        admit(space, key, queued, new KeyNode(queued));
    }

    /** Submits the call that stands for the user's task. */
    <T extends @Nullable Object> Future<T> submit(long space, Object key, Object task, Callable<T> call) {
        KeyedFuture<T> future = instrumented == null
                ? tasks.newFuture(call)
                : Objects.requireNonNull(instrumented.futureOf(task, call, Cadence.NOW, tasks::newFuture));
        if (admit(space, key, future, future.node())) {
            future.markAccepted();
        }
        return future;
    }

    /** Returns whether the task was queued. */
    private boolean admit(long space, Object key, Runnable task, KeyNode node) {
        return tasks.trySubmit(space, key, node)
                || new KeyedOverflow(admission, instruments, tasks, space, key, task, node).applyPolicy();
    }
}
