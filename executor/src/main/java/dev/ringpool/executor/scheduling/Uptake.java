package dev.ringpool.executor.scheduling;

import java.util.concurrent.locks.LockSupport;

/**
 * Keeps a pool from counting as full while a worker is free. A task holds its place until it starts, so without this a
 * quick submitter would fill a small queue, and be refused, before the workers had woken up.
 */
public final class Uptake {
    /** A worker comes within microseconds. Only a stuck thread factory or a starved machine gets near this. */
    private static final long LONGEST_WAIT_NANOS = 1_000_000_000;

    private Uptake() {}

    /** Takes the place that a free worker is about to give back. Returns false at once if every worker has a task. */
    public static boolean takePlace(Scheduler scheduler, Capacity capacity) {
        if (scheduler.crew().isShortHanded()) {
            // If the factory has failed so far, no submit gets far enough to try it again.
            scheduler.signalIfWork();
        }
        long start = System.nanoTime();
        for (long spent = 0; spent < LONGEST_WAIT_NANOS; spent = System.nanoTime() - start) {
            // Read first: a worker that no longer counts as coming has given its place back.
            boolean coming = isWorkerComing(scheduler, capacity);
            if (capacity.tryTake(1)) {
                return true;
            } else if (!coming) {
                return false;
            } else if (spent < SpinPolicy.SPIN_NANOS) {
                SpinPolicy.pause(spent);
            } else {
                LockSupport.parkNanos(SpinPolicy.SPIN_NANOS);
            }
        }
        return false;
    }

    private static boolean isWorkerComing(Scheduler scheduler, Capacity capacity) {
        if (scheduler.lifecycle().isHalted() || scheduler.lifecycle().isShutdown()) {
            return false;
        }
        // A worker that has taken a task out of the queues may have yet to give back its place.
        return !scheduler.isSaturated() || scheduler.queuedCount() < capacity.limit();
    }
}
