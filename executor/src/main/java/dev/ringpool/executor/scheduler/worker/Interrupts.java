package dev.ringpool.executor.scheduler.worker;

import dev.ringpool.executor.scheduler.state.RunState;
import dev.ringpool.executor.scheduler.state.WorkerHandle;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * Keeps apart the interrupts of tasks that run one inside another on a worker. An interrupt for a parent is held back
 * until the child has returned. Where the parent would answer it by cancelling the child, as {@code invokeAll} does,
 * that is done at once. An interrupt that a child leaves behind is dropped, as between any two tasks.
 */
public final class Interrupts {
    private static final class Frame {
        final Runnable task;
        final @Nullable Frame parent;
        final int depth;

        /** The task, if it is to be cancelled when its parent is interrupted. */
        final @Nullable Future<?> dependant;

        boolean parentInterrupted;

        Frame(Runnable task, @Nullable Future<?> dependant, @Nullable Frame parent) {
            this.task = task;
            this.dependant = dependant;
            this.parent = parent;
            this.depth = parent == null ? 1 : parent.depth + 1;
        }
    }

    private final WorkerHandle worker;
    private final RunState runState;

    /** The innermost task that runs inside another. Written by the owner, under the monitor. */
    private @Nullable Frame top;

    Interrupts(WorkerHandle worker, RunState runState) {
        this.worker = worker;
        this.runState = runState;
    }

    /** Interrupts a task that this worker runs. The caller keeps it from finishing until this returns. */
    public void interrupt(Runnable task) {
        Future<?> dependant = interruptOrHoldBack(task);
        if (dependant != null) {
            dependant.cancel(true);
        }
    }

    private synchronized @Nullable Future<?> interruptOrHoldBack(Runnable task) {
        Frame child = null;
        for (Frame frame = top; frame != null && frame.task != task; frame = frame.parent) {
            child = frame;
        }
        if (child == null) {
            worker.interruptThread();
            return null;
        }
        child.parentInterrupted = true;
        return child.dependant;
    }

    /**
     * Owner only: a task is about to run inside the current one, and must not see that one's interrupt.
     *
     * @param dependant what to cancel if the current task is interrupted meanwhile
     * @return whether the current task is interrupted already
     */
    public synchronized boolean enter(Runnable task, @Nullable Future<?> dependant) {
        Frame frame = new Frame(task, dependant, top);
        frame.parentInterrupted = Thread.interrupted();
        top = frame;
        // The interrupt of shutdownNow is meant for every task, and may be the one just cleared.
        if (runState.isStopping()) {
            Thread.currentThread().interrupt();
        }
        return frame.parentInterrupted;
    }

    /** Owner only: returns how many tasks run inside the worker's outermost task. */
    public int depth() {
        return top == null ? 0 : top.depth;
    }

    /** Owner only: the innermost task has returned. */
    public synchronized void leave() {
        Frame frame = top;
        if (frame != null) {
            top = frame.parent;
            Thread.interrupted();
            if (frame.parentInterrupted || runState.isStopping()) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
