package dev.ringpool.executor.monitoring;

import dev.ringpool.executor.scheduler.control.Scheduler;
import jdk.jfr.FlightRecorder;
import org.jspecify.annotations.Nullable;

/**
 * A pool's line to Flight Recorder. Loading an event class starts much of the recorder, so {@link FlightEvents} is
 * left alone until someone else has started it. No method throws: an event is never worth a task.
 */
public final class Flight {
    /** An overloaded pool can refuse millions of tasks a second, which would crowd all else out of a recording. */
    private static final long EVENT_INTERVAL_NANOS = 10_000_000;

    private static final int REJECTION_BURST = 100;

    /** Saturation is a state, and this samples it often enough to draw. */
    private static final long SATURATION_INTERVAL_NANOS = 100_000_000;

    private static final boolean PRESENT = OptionalModules.has("jdk.jfr");

    private final Scheduler scheduler;
    private final String pool;
    private final Throttle rejections = new Throttle(EVENT_INTERVAL_NANOS, REJECTION_BURST, System.nanoTime());
    private final Throttle saturations = new Throttle(SATURATION_INTERVAL_NANOS, 1, System.nanoTime());

    public Flight(Scheduler scheduler) {
        this.scheduler = scheduler;
        this.pool = scheduler.settings.name();
    }

    private static boolean isOn() {
        return PRESENT && FlightRecorder.isInitialized();
    }

    void rejected(Refusals.Outcome outcome, int tasks, Refusals totals) {
        try {
            if (isOn()) {
                FlightEvents.rejection(rejections, pool, outcome.text, tasks, totals);
            }
        } catch (Throwable unrecordable) {
            // The count in the statistics stands.
        }
    }

    public void saturated(String sign) {
        try {
            if (isOn()) {
                FlightEvents.saturation(saturations, scheduler, sign);
            }
        } catch (Throwable unrecordable) {
            // The next sample may fare better.
        }
    }

    public void resized(int from, int to) {
        try {
            if (from != to && isOn()) {
                FlightEvents.resize(pool, from, to);
            }
        } catch (Throwable unrecordable) {
            // The resize itself is done.
        }
    }

    /** Returns null unless a recording wants long tasks. */
    @Nullable
    Object beginTask() {
        try {
            return isOn() ? FlightEvents.beginTask() : null;
        } catch (Throwable unrecordable) {
            return null;
        }
    }

    void endTask(Object span, Object task, long waitNanos) {
        try {
            FlightEvents.endTask(span, pool, task, waitNanos);
        } catch (Throwable unrecordable) {
            // The task's times are in the statistics.
        }
    }
}
