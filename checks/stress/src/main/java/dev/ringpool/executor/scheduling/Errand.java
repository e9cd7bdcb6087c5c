package dev.ringpool.executor.scheduling;

import org.jspecify.annotations.Nullable;

/** A task or fork whose field is neither final nor volatile, so only the pool's ordering makes its value visible. */
final class Errand extends Job {
    int content;

    Errand(int content) {
        this.content = content;
    }

    /** Returns the content, or -1 for no task. A task that was published too early shows 0. */
    static int open(@Nullable Object task) {
        return task == null ? -1 : ((Errand) task).content;
    }

    @Override
    public void run() {
        throw new IllegalStateException("An errand is only passed around.");
    }

    @Override
    protected void runOn(Worker worker) {
        run();
    }

    @Override
    protected boolean withdrawFrom(Scheduler scheduler) {
        return true;
    }
}
