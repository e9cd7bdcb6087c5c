package dev.ringpool.executor.scheduling;

import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * Aims a cancelling interrupt at one task of a worker, which may be running a child inside its parent's {@code get}.
 * An interrupt for a parent is held back until the child has returned. Where the parent would answer it by cancelling
 * the child, as {@code invokeAll} does, that is done at once.
 */
public final class Interrupts {
    private static final class Frame {
        final Job job;
        final @Nullable Frame parent;
        final int depth;

        /** The job, if it is to be cancelled when its parent is interrupted. */
        final @Nullable Future<?> dependant;

        boolean parentInterrupted;

        Frame(Job job, @Nullable Future<?> dependant, @Nullable Frame parent) {
            this.job = job;
            this.dependant = dependant;
            this.parent = parent;
            this.depth = parent == null ? 1 : parent.depth + 1;
        }
    }

    private final Worker worker;

    /** The innermost task that runs inside another. Guarded by the monitor. */
    private @Nullable Frame top;

    Interrupts(Worker worker) {
        this.worker = worker;
    }

    /** Interrupts a task that this worker runs. The caller keeps it from finishing until this returns. */
    public void interrupt(Runnable job) {
        Future<?> dependant = interruptOrHoldBack(job);
        if (dependant != null) {
            dependant.cancel(true);
        }
    }

    private synchronized @Nullable Future<?> interruptOrHoldBack(Runnable job) {
        Frame child = null;
        for (Frame frame = top; frame != null && frame.job != job; frame = frame.parent) {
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
     * Owner only: a job is about to run inside the current one, and must not see that one's interrupt.
     *
     * @param dependant what to cancel if the current job is interrupted meanwhile
     * @return whether the current job is interrupted already
     */
    public synchronized boolean enter(Job job, @Nullable Future<?> dependant) {
        Frame frame = new Frame(job, dependant, top);
        frame.parentInterrupted = Thread.interrupted();
        top = frame;
        // The interrupt of shutdownNow is meant for every task, and may be the one just cleared.
        if (worker.scheduler().lifecycle().isStopping()) {
            Thread.currentThread().interrupt();
        }
        return frame.parentInterrupted;
    }

    /** Returns how many jobs run inside the worker's outermost task. */
    synchronized int depth() {
        return top == null ? 0 : top.depth;
    }

    /** Owner only: the innermost job has returned, and has cleared any interrupt that cancelled it. */
    public synchronized void leave() {
        Frame frame = top;
        if (frame != null) {
            top = frame.parent;
            if (frame.parentInterrupted || worker.scheduler().lifecycle().isStopping()) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
