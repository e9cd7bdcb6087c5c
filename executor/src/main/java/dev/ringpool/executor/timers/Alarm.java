package dev.ringpool.executor.timers;

/**
 * A place in the timer queue, for a {@link TimedTask} to be handed over or a {@link DeadlineFuture} to be cancelled. A
 * periodic task gets a new one for each run, so the queue's keys never change.
 */
final class Alarm {
    static final int NOWHERE = -1;

    private static final long ORIGIN = System.nanoTime();

    private final long due;
    private final long sequence;
    private final Runnable task;

    /** Where this is in the {@link AlarmHeap}. Guarded by the lock of {@link Timers}. */
    int place = NOWHERE;

    Alarm(long due, long sequence, Runnable task) {
        this.due = due;
        this.sequence = sequence;
        this.task = task;
    }

    long due() {
        return due;
    }

    long sequence() {
        return sequence;
    }

    Runnable task() {
        return task;
    }

    /** Of two alarms for the same time, the task that was scheduled first comes first. */
    boolean isBefore(Alarm other) {
        return due < other.due || (due == other.due && sequence < other.sequence);
    }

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
