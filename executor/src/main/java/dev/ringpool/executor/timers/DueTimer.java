package dev.ringpool.executor.timers;

import dev.ringpool.executor.scheduler.worker.Job;
import dev.ringpool.executor.scheduler.worker.Worker;

/** A timer that has fallen due, as a queue holds it. It was accepted long before, so it takes no place and is kept. */
public final class DueTimer extends Job {
    private final TimedTask<?> task;

    DueTimer(TimedTask<?> task) {
        this.task = task;
    }

    public Runnable task() {
        return task;
    }

    @Override
    public boolean holdsPlace() {
        return false;
    }

    @Override
    public boolean isDiscardable() {
        return false;
    }

    @Override
    protected void runOn(Worker worker) {
        worker.taskStarts(false);
        run();
        worker.counts.addCompleted();
    }

    @Override
    public void run() {
        task.run();
    }
}
