package dev.ringpool.executor.scheduling;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Takes the oldest waiting task out of a full pool. */
public final class Eviction {
    private final Scheduler scheduler;

    private Eviction(Scheduler scheduler) {
        this.scheduler = scheduler;
    }

    /** Returns the task, whose place is free again, or null if no task that may be discarded is in a queue. */
    public static @Nullable Runnable takeOldest(Scheduler scheduler) {
        StackRoom.ensure();
        Runnable oldest;
        // The lock keeps shutdown from finding the pool empty while a timer is on its way to the back.
        synchronized (scheduler.lock()) {
            oldest = scheduler.lifecycle().isShutdown() ? null : new Eviction(scheduler).search();
        }
        scheduler.signalIfWork();
        return oldest;
    }

    /** What a ring took from the global queue is older than what is still there; what its owner submitted need not be. */
    private @Nullable Runnable search() {
        Runnable task = searchRings(false);
        if (task == null) {
            task = firstDiscardable(scheduler.global()::poll, scheduler.global().size());
        }
        return task != null ? task : searchRings(true);
    }

    private @Nullable Runnable searchRings(boolean selfFedToo) {
        Crew crew = scheduler.crew();
        for (Worker worker = crew.nextPosted(0); worker != null; worker = crew.nextPosted(worker.index + 1)) {
            if (selfFedToo || !worker.finder.isSelfFed()) {
                Runnable task = firstDiscardable(worker.local::poll, worker.local.size());
                if (task != null) {
                    return task;
                }
            }
        }
        return null;
    }

    private @Nullable Runnable firstDiscardable(Supplier<@Nullable Object> queue, long size) {
        for (long left = size; left > 0; left--) {
            Object task = queue.get();
            if (task == null) {
                return null;
            } else if (task instanceof Undiscardable) {
                scheduler.global().requeue(task);
            } else if (scheduler.withdraw(task)) {
                return (Runnable) task;
            }
        }
        return null;
    }
}
