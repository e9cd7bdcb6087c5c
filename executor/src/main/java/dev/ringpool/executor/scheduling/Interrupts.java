package dev.ringpool.executor.scheduling;

import org.jspecify.annotations.Nullable;

/**
 * Aims a cancelling interrupt at one task of a worker, which may be running a child inside its parent's {@code get}.
 * An interrupt for a parent is held back until the child has returned.
 */
public final class Interrupts {
    private static final class Frame {
        final Job job;
        final @Nullable Frame parent;
        final int depth;
        boolean parentInterrupted;

        Frame(Job job, @Nullable Frame parent) {
            this.job = job;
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
    public synchronized void interrupt(Runnable job) {
        Frame child = null;
        for (Frame frame = top; frame != null && frame.job != job; frame = frame.parent) {
            child = frame;
        }
        if (child == null) {
            worker.interruptThread();
        } else {
            child.parentInterrupted = true;
        }
    }

    /** Owner only: a job is about to run inside the current one, and must not see that one's interrupt. */
    public synchronized void enter(Job job) {
        Frame frame = new Frame(job, top);
        frame.parentInterrupted = Thread.interrupted();
        top = frame;
        // The interrupt of shutdownNow is meant for every task, and may be the one just cleared.
        if (worker.scheduler().lifecycle().isStopping()) {
            Thread.currentThread().interrupt();
        }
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
