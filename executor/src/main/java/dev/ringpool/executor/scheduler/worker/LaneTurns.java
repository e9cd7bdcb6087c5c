package dev.ringpool.executor.scheduler.worker;

import dev.ringpool.executor.scheduler.queue.Lanes;
import dev.ringpool.executor.scheduler.queue.SubmissionQueue;
import org.jspecify.annotations.Nullable;

/** Decides when a worker takes from a lane, so that neither the lanes nor the ordinary queues starve. Owner only. */
final class LaneTurns {
    /** After this many tasks in a row from one level, the levels below it have one turn. */
    private static final int STREAK = 4;

    private int timerStreak;
    private int highStreak;
    private int ordinaryStreak;
    private long lastStarted;

    /** Returns the lane to take from ahead of the ordinary queues, or null, given the worker's count of starts. */
    @Nullable
    SubmissionQueue next(Lanes lanes, long started) {
        if (started - lastStarted > 1) {
            // Ordinary tasks have run while the lanes were empty.
            timerStreak = 0;
            highStreak = 0;
        }
        lastStarted = started;
        if (!lanes.timers.isEmpty() && timerStreak++ < STREAK) {
            return lanes.timers;
        }
        timerStreak = 0;
        if (!lanes.high.isEmpty() && highStreak++ < STREAK) {
            return lanes.high;
        }
        highStreak = 0;
        if (ordinaryStreak++ < STREAK) {
            return null;
        }
        ordinaryStreak = 0;
        return lanes.low;
    }

    /** Returns a lane that holds a task, for a worker that has found no other. */
    static @Nullable SubmissionQueue anyWithTask(Lanes lanes) {
        if (!lanes.timers.isEmpty()) {
            return lanes.timers;
        }
        return !lanes.high.isEmpty() ? lanes.high : lanes.low.isEmpty() ? null : lanes.low;
    }
}
