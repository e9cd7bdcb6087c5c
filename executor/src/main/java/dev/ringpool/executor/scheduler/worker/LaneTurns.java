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

    /** The lanes are empty, so the ordinary queues have their turn anyway. */
    void endStreaks() {
        timerStreak = 0;
        highStreak = 0;
    }

    /** Returns the lane to take from ahead of the ordinary queues, or null. */
    @Nullable
    SubmissionQueue next(Lanes lanes) {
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

    /** Returns a lane that holds a task, for a turn that found no ordinary one. The higher lanes have had theirs. */
    static @Nullable SubmissionQueue anyWithTask(Lanes lanes) {
        if (!lanes.low.isEmpty()) {
            return lanes.low;
        }
        return !lanes.timers.isEmpty() ? lanes.timers : lanes.high.isEmpty() ? null : lanes.high;
    }
}
