package dev.ringpool.executor.futures;

import dev.ringpool.executor.scheduler.queue.RingChain;
import dev.ringpool.executor.scheduler.state.Errand;
import org.jspecify.annotations.Nullable;

/**
 * The errand of a spare that works through a queue, in order, as far as an awaited task. Where each task waits for the
 * one before, that takes one thread, and running them from the awaited end would take a stack frame or a thread each.
 */
final class CatchUp implements Errand {
    private final TaskFuture<?> future;
    private final RingChain<?> queue;

    CatchUp(TaskFuture<?> future, RingChain<?> queue) {
        this.future = future;
        this.queue = queue;
    }

    @Override
    public @Nullable Object next() {
        return future.isQueued() && !future.pool.scheduler.runState.isHalted() ? queue.poll() : null;
    }

    @Override
    public boolean isCapped() {
        return true;
    }
}
