package dev.ringpool.executor.monitoring;

/** Decides from samples of a pool's counters when tasks have waited too long with no worker getting anywhere. */
final class StallDetector {
    private final long limitNanos;

    // The last sample.
    private long completed = -1;
    private int active;
    private boolean waiting;

    /** The time of the first sample of those that have all looked alike. */
    private long since;

    private boolean reported;

    StallDetector(long limitNanos) {
        this.limitNanos = limitNanos;
    }

    /** Returns true once for each stall. A stall ends when a task finishes. */
    boolean isNewStall(long now, long completedNow, int activeNow, boolean waitingNow) {
        if (completedNow != completed) {
            reported = false;
        }
        // One more active worker has started a task, which is progress too.
        if (completedNow != completed || activeNow != active || !waiting || !waitingNow) {
            since = now;
        }
        completed = completedNow;
        active = activeNow;
        waiting = waitingNow;
        if (reported || now - since < limitNanos) {
            return false;
        }
        reported = true;
        return true;
    }
}
