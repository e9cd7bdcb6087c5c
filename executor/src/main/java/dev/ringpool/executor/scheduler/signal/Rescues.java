package dev.ringpool.executor.scheduler.signal;

import dev.ringpool.executor.scheduler.support.PoolLog;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Counts the spare threads that were added to get a waiting task started, and explains the first of each kind. A spare
 * explains only after its work, since the task that it frees may hold a lock that the logger needs.
 */
public final class Rescues {
    private final PoolLog log;
    private final AtomicLong standstills = new AtomicLong();
    private final AtomicLong awaited = new AtomicLong();

    public Rescues(PoolLog log) {
        this.log = log;
    }

    /** Returns whether this is the first. */
    boolean countStandstill() {
        return standstills.incrementAndGet() == 1;
    }

    /** Returns whether this is the first. */
    public boolean countAwaited() {
        return awaited.incrementAndGet() == 1;
    }

    void explainStandstill() {
        explain("every worker was stuck in a task, and a task that may be older than theirs had not started."
                + " Wrap waits in pool.blocking");
    }

    public void explainAwaited() {
        explain("a task waited for another, and every other worker was busy. Add workers");
    }

    private void explain(String cause) {
        log.warn(
                "Pool \"{}\" added a spare thread as a rescue: {}, or set strictOrder(true) if the start order or the"
                        + " number of running tasks must be exact. Later rescues are only counted, in stats().rescues().",
                cause,
                null);
    }

    public long count() {
        return standstills.get() + awaited.get();
    }
}
