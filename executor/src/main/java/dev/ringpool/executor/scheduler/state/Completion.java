package dev.ringpool.executor.scheduler.state;

/** Something that a worker can wait for, and that only another task of its pool brings about. */
public interface Completion {
    boolean isDone();
}
