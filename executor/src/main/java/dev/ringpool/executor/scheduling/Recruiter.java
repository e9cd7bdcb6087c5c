package dev.ringpool.executor.scheduling;

/** Decides when a pool that has fewer threads than it may have starts one, and what a failure to do so means. */
public final class Recruiter {
    private final Scheduler scheduler;

    Recruiter(Scheduler scheduler) {
        this.scheduler = scheduler;
    }

    /**
     * Starts a thread for each task about to be queued that no sleeper will take. This comes first so that a pool
     * that has no thread and can start none throws the cause, and accepts nothing.
     */
    void startFor(int tasks) {
        Crew crew = scheduler.crew();
        int needed = scheduler.idle().hasUnclaimedSleeper() ? tasks - 1 : tasks;
        try {
            while (needed > 0 && crew.addWorker()) {
                needed--;
            }
        } catch (StackOverflowError e) {
            throw e;
        } catch (Throwable failure) {
            // Another submitter may have counted on the thread that failed.
            startIfNobodyComes();
            if (crew.working() == 0) {
                throw failure;
            }
            scheduler.log().threadRefused(failure);
        }
    }

    /** Starts a thread if the pool has none, for a task that will be queued later. Throws as a submit would. */
    public void startFirst() {
        if (scheduler.crew().working() == 0) {
            startFor(1);
        }
    }

    /** Starts a thread for work that is already queued, so a failure here must not look like a rejection. */
    void startIfNobodyComes() {
        // In this order: a new worker counts as searching before it stops counting as an arrival.
        if (scheduler.crew().hasArrivals() || scheduler.idle().hasSearcher() || !scheduler.hasWork()) {
            return;
        }
        try {
            scheduler.crew().addWorker();
        } catch (StackOverflowError e) {
            throw e;
        } catch (Throwable failure) {
            scheduler.log().threadRefused(failure);
        }
    }

    /** Starts all missing workers, and returns how many it started. */
    public int prestart() {
        Crew crew = scheduler.crew();
        int started = 0;
        // Bounded, since a short keep-alive lets workers go as fast as they come.
        while (started < crew.target() && !scheduler.lifecycle().isShutdown() && crew.addWorker()) {
            started++;
        }
        return started;
    }
}
