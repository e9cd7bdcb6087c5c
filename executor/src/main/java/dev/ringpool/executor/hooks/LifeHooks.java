package dev.ringpool.executor.hooks;

import dev.ringpool.executor.scheduler.support.LifeEvents;
import org.jspecify.annotations.Nullable;

/** The user's code around workers and at the pool's end. What is null is switched off. */
public record LifeHooks(
        @Nullable Runnable onWorkerStart,
        @Nullable Runnable onWorkerStop,
        @Nullable Runnable onTermination) implements LifeEvents {

    @Override
    public void workerStarted() {
        runIfSet(onWorkerStart);
    }

    @Override
    public void workerStopped() {
        runIfSet(onWorkerStop);
    }

    @Override
    public void terminated() {
        runIfSet(onTermination);
    }

    private static void runIfSet(@Nullable Runnable hook) {
        if (hook != null) {
            hook.run();
        }
    }
}
