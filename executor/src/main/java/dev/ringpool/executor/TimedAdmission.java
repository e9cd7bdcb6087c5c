package dev.ringpool.executor;

import dev.ringpool.executor.futures.TaskFuture;
import dev.ringpool.executor.hooks.Cadence;
import dev.ringpool.executor.monitoring.ScheduleCount;
import dev.ringpool.executor.timers.Timers;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The way into a pool for tasks with a delay, a period or a deadline. */
final class TimedAdmission {
    private final Admission admission;
    final Timers timers;
    final ScheduleCount scheduledOnce;
    final ScheduleCount scheduledPeriodic;
    private final Instruments instruments;

    TimedAdmission(Admission admission, Instruments instruments) {
        this.admission = admission;
        this.timers = new Timers(instruments.futures);
        this.scheduledOnce = new ScheduleCount(instruments.scheduler.log);
        this.scheduledPeriodic = new ScheduleCount(instruments.scheduler.log);
        this.instruments = instruments;
    }

    /** Schedules the call that stands for the user's task. */
    <V extends @Nullable Object> ScheduledFuture<V> once(Object task, Callable<V> call, long nanos) {
        ScheduledFuture<V> future = accept(
                task, call, new Cadence(nanos, 0, false), work -> timers.schedule(work, nanos, Timers.Repeat.NEVER, 0));
        scheduledOnce.add(task);
        return future;
    }

    ScheduledFuture<?> repeat(Runnable task, long firstNanos, Timers.Repeat repeat, long periodNanos) {
        Callable<Object> call = Executors.callable(task);
        Cadence cadence = new Cadence(firstNanos, periodNanos, repeat == Timers.Repeat.FIXED_RATE);
        ScheduledFuture<?> future =
                accept(task, call, cadence, work -> timers.schedule(work, firstNanos, repeat, periodNanos));
        scheduledPeriodic.add(task);
        return future;
    }

    <T extends @Nullable Object> Future<T> withDeadline(Callable<T> task, long nanos) {
        TaskFuture<T> future = accept(task, task, Cadence.NOW, work -> timers.withDeadline(work, nanos));
        boolean submitted = false;
        try {
            submitted = nanos > 0 && (admission.trySubmit(future) || admission.submitToFullPool(future, nanos));
        } finally {
            if (!submitted) {
                future.cancel(false);
            }
        }
        return future;
    }

    /** The timers answer null after shutdown. */
    private <V extends @Nullable Object, F extends Future<?>> F accept(
            Object task, Callable<V> call, Cadence cadence, Function<Callable<V>, @Nullable F> setTimer) {
        F future = instruments.instrumented == null
                ? setTimer.apply(call)
                : instruments.instrumented.futureOf(task, call, cadence, setTimer);
        if (future == null) {
            throw admission.rejectAsShutDown(1);
        }
        return future;
    }
}
