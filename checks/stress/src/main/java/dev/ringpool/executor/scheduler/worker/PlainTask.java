package dev.ringpool.executor.scheduler.worker;

import org.jspecify.annotations.Nullable;

/** A task or fork whose field is neither final nor volatile, so only the pool's ordering makes its value visible. */
final class PlainTask implements Runnable {
    int content;

    PlainTask(int content) {
        this.content = content;
    }

    /** Returns the content, or -1 for no task. A task that was published too early shows 0. */
    static int open(@Nullable Object task) {
        return task == null ? -1 : ((PlainTask) task).content;
    }

    @Override
    public void run() {
        throw new IllegalStateException("This task is only passed around.");
    }
}
