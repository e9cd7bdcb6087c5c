package dev.ringpool.executor.scheduler.queue;

import dev.ringpool.queues.CommitWait;

/** The queues that are served before and after the ordinary ones. A pool has them from their first use on. */
public final class Lanes {
    /** Due timers. Never closed, since timers fall due after shutdown too. */
    public final SubmissionQueue timers;

    public final SubmissionQueue high;
    public final SubmissionQueue low;

    public Lanes(CommitWait commitWait, int expectedThreads) {
        timers = new SubmissionQueue(commitWait, expectedThreads);
        high = new SubmissionQueue(commitWait, expectedThreads);
        low = new SubmissionQueue(commitWait, expectedThreads);
    }

    public boolean areEmpty() {
        // Low first: it is the last to run dry, and a backlog shows without a look at the submitters' cache lines.
        return low.isEmpty() && high.isEmpty() && timers.isEmpty();
    }
}
