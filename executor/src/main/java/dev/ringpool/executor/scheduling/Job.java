package dev.ringpool.executor.scheduling;

/**
 * A task that another thread may run while it is still queued. What then stays in the queue is a husk, which is
 * skipped. Everything else in a queue is a plain {@link Runnable}.
 */
public abstract class Job implements Runnable {
    protected Job() {}

    /** Runs this job, which the worker has taken from a queue, and does the worker's bookkeeping for it. */
    protected abstract void runOn(Worker worker);

    /** For a worker that has taken this job from a queue: if it is a husk, settles its books and returns true. */
    protected boolean skipIfHusk(Worker worker) {
        return false;
    }

    /** Takes over a job that has left the scheduler's queue without running. Returns false if it is a husk. */
    protected abstract boolean withdrawFrom(Scheduler scheduler);
}
