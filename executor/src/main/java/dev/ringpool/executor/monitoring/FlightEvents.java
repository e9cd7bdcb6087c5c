package dev.ringpool.executor.monitoring;

import dev.ringpool.executor.scheduler.control.Scheduler;
import jdk.jfr.Category;
import jdk.jfr.Description;
import jdk.jfr.Event;
import jdk.jfr.Label;
import jdk.jfr.Name;
import jdk.jfr.StackTrace;
import jdk.jfr.Threshold;
import jdk.jfr.Timespan;
import org.jspecify.annotations.Nullable;

/** The event types. Their names and fields are public in effect, since users' recordings and settings refer to them. */
final class FlightEvents {
    private FlightEvents() {}

    @Category("RingPool")
    abstract static class PoolEvent extends Event {
        @Label("Pool")
        String pool = "";
    }

    @Name("dev.ringpool.Rejection")
    @Label("Task Rejection")
    @Description("A pool did not queue a task, or dropped a queued one to make room")
    static final class Rejection extends PoolEvent {
        @Label("Outcome")
        String outcome = "";

        @Label("Tasks")
        int tasks;

        @Label("Rejected So Far")
        long totalRejected;
    }

    @Name("dev.ringpool.Saturation")
    @Label("Pool Saturation")
    @Description("A pool has more work than its workers get through")
    @StackTrace(false)
    static final class Saturation extends PoolEvent {
        @Label("Sign")
        String sign = "";

        @Label("Queued Tasks")
        long queued;

        @Label("Workers")
        int workers;
    }

    @Name("dev.ringpool.Resize")
    @Label("Pool Resize")
    @Description("A pool's worker count was changed")
    static final class Resize extends PoolEvent {
        @Label("Workers Before")
        int from;

        @Label("Workers After")
        int to;
    }

    @Name("dev.ringpool.LongTask")
    @Label("Long Task")
    @Description("A task ran for longer than the threshold, in a pool that records times")
    @Threshold("20 ms")
    @StackTrace(false)
    static final class LongTask extends PoolEvent {
        @Label("Task Class")
        String taskClass = "";

        @Label("Queue Wait")
        @Timespan
        long queueWait;
    }

    static void rejection(Throttle throttle, String pool, String outcome, int tasks, Refusals totals) {
        Rejection event = new Rejection();
        if (event.isEnabled() && throttle.admits(System.nanoTime())) {
            event.pool = pool;
            event.outcome = outcome;
            event.tasks = tasks;
            event.totalRejected = totals.rejected();
            event.commit();
        }
    }

    static void saturation(Throttle throttle, Scheduler scheduler, String sign) {
        Saturation event = new Saturation();
        if (event.isEnabled() && throttle.admits(System.nanoTime())) {
            event.pool = scheduler.settings.name();
            event.sign = sign;
            event.queued = scheduler.queues.queuedCount();
            event.workers = scheduler.registry.target();
            event.commit();
        }
    }

    static void resize(String pool, int from, int to) {
        Resize event = new Resize();
        event.pool = pool;
        event.from = from;
        event.to = to;
        event.commit();
    }

    static @Nullable Object beginTask() {
        LongTask event = new LongTask();
        if (!event.isEnabled()) {
            return null;
        }
        event.begin();
        return event;
    }

    static void endTask(Object span, String pool, Object task, long waitNanos) {
        LongTask event = (LongTask) span;
        event.end();
        if (event.shouldCommit()) {
            event.pool = pool;
            event.taskClass = task.getClass().getName();
            event.queueWait = waitNanos;
            event.commit();
        }
    }
}
