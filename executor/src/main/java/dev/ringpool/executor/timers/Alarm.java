package dev.ringpool.executor.timers;

import java.util.Comparator;

/**
 * A place in the timer queue, for a {@link TimedTask} to be handed over or a {@link DeadlineFuture} to be cancelled. A
 * periodic task gets a new one for each run, so the queue's keys never change.
 */
record Alarm(long due, long sequence, Runnable task) {
    static final Comparator<Alarm> ORDER = Comparator.comparingLong(Alarm::due).thenComparingLong(Alarm::sequence);

    private static final long ORIGIN = System.nanoTime();

    /** Nanoseconds on a clock that starts at zero, so that times compare as plain numbers. */
    static long now() {
        return System.nanoTime() - ORIGIN;
    }

    /** Adds a delay to a time. A negative delay counts as none, and a sum past the clock's end as the end. */
    static long after(long time, long delayNanos) {
        long sum = time + Math.max(0, delayNanos);
        return sum < 0 ? Long.MAX_VALUE : sum;
    }
}
