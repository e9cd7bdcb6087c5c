package dev.ringpool.executor.scheduling;

import java.util.concurrent.locks.LockSupport;

/** Waits out the moment that a free worker needs to wake up and start a queued task. */
public final class Uptake {
    /** A worker comes within microseconds. Only a stuck thread factory or a starved machine gets near this. */
    private static final long LONGEST_WAIT_NANOS = 1_000_000_000;

    /** Keeps the cost of a count independent of the pool's size. A pool with more rings in use is plainly busy. */
    private static final int MOST_RINGS_COUNTED = 16;

    private Uptake() {}

    /**
     * Takes the place that a free worker is about to give back. Returns false at once if every worker has a task.
     * Without this a quick submitter would fill a small queue, and be refused, before the workers had woken up.
     */
    public static boolean takePlace(Scheduler scheduler, Capacity capacity) {
        if (scheduler.crew().isShortHanded()) {
            // If the factory has failed so far, no submit gets far enough to try it again.
            scheduler.signalIfWork();
        }
        long start = System.nanoTime();
        while (true) {
            // Read first: a worker that no longer counts as coming has given its place back.
            boolean coming = isWorkerComing(scheduler, capacity);
            if (capacity.tryTake(1)) {
                return true;
            } else if (!coming || !pause(start)) {
                return false;
            }
        }
    }

    /** Tells whether a parent has at most one task in its ring, which a free worker will take or has in hand. */
    public static boolean isComingForOnlyChild(Worker parent) {
        Scheduler scheduler = parent.scheduler();
        if (parent.queued() > 1 || scheduler.lifecycle().isHalted()) {
            return false;
        }
        return !scheduler.isSaturated() || (parent.queued() == 0 && holdsFewerThan(scheduler, 1));
    }

    /** Tells whether the queues hold fewer entries than that. Returns false if too many rings would have to be read. */
    public static boolean holdsFewerThan(Scheduler scheduler, int entries) {
        Crew crew = scheduler.crew();
        long seen = scheduler.global().size();
        int next = 0;
        for (int rings = 0; rings <= MOST_RINGS_COUNTED && seen < entries; rings++) {
            Worker worker = crew.nextPosted(next);
            if (worker == null) {
                return true;
            }
            seen += worker.queued();
            next = worker.index + 1;
        }
        return false;
    }

    /** One step of a wait that began at {@code start}. Returns false if it has lasted too long. */
    public static boolean pause(long start) {
        long spent = System.nanoTime() - start;
        if (spent < SpinPolicy.SPIN_NANOS) {
            SpinPolicy.pause(spent);
        } else {
            LockSupport.parkNanos(SpinPolicy.SPIN_NANOS);
        }
        return spent < LONGEST_WAIT_NANOS;
    }

    private static boolean isWorkerComing(Scheduler scheduler, Capacity capacity) {
        if (scheduler.lifecycle().isHalted() || scheduler.lifecycle().isShutdown()) {
            return false;
        }
        // A worker that has taken a task out of the queues may have yet to give back its place.
        return !scheduler.isSaturated() || holdsFewerThan(scheduler, capacity.limit());
    }
}
