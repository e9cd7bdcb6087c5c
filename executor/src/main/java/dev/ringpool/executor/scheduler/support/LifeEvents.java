package dev.ringpool.executor.scheduler.support;

/** Hears of the life of a pool and its threads. What a method throws is logged, and changes nothing. */
public interface LifeEvents {
    /** Runs on a new worker thread before its first task. */
    default void workerStarted() {}

    /** Runs on a worker thread after its last task. */
    default void workerStopped() {}

    /** Runs once, after the last worker has stopped and before the pool reports itself terminated. */
    default void terminated() {}
}
