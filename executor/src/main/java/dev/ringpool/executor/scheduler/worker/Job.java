package dev.ringpool.executor.scheduler.worker;

import dev.ringpool.executor.scheduler.queue.QueueEntry;

/** A task that needs to know its worker, and keeps that worker's books for itself. */
public abstract class Job extends QueueEntry {
    protected Job() {}

    /** Runs this job, which the worker has taken from a queue. */
    protected abstract void runOn(Worker worker);
}
