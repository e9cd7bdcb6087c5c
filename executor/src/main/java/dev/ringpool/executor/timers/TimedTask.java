package dev.ringpool.executor.timers;

import dev.ringpool.executor.scheduler.worker.Worker;
import java.util.concurrent.Callable;
import java.util.concurrent.Delayed;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RunnableScheduledFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A delayed or periodic task. A periodic one is set again only after a run, so its runs never overlap. */
public final class TimedTask<V extends @Nullable Object> extends FutureTask<V> implements RunnableScheduledFuture<V> {
    private final Timers timers;
    private final Timers.Repeat repeat;
    private final long periodNanos;
    private final boolean delayed;

    /** Written before the task is set, and then by the worker that has just run it. */
    volatile Alarm alarm;

    private final Object runnerLock = new Object();

    /** Guarded by its lock. The worker that is running the task. */
    private @Nullable Worker runner;

    TimedTask(
            Timers timers,
            Callable<V> task,
            long due,
            boolean delayed,
            long sequence,
            Timers.Repeat repeat,
            long periodNanos) {
        super(task);
        this.timers = timers;
        this.delayed = delayed;
        this.repeat = repeat;
        this.periodNanos = periodNanos;
        this.alarm = new Alarm(due, sequence, this);
    }

    @Override
    public void run() {
        if (isPeriodic() && timers.scheduler().runState.isShutdown()) {
            cancel(false);
        } else if (runOnce()) {
            Alarm last = alarm;
            long base = repeat == Timers.Repeat.FIXED_RATE ? last.due() : Alarm.now();
            alarm = new Alarm(Alarm.after(base, periodNanos), last.sequence(), this);
            setAgain();
        }
    }

    /** Returns whether the task is to run again. */
    private boolean runOnce() {
        setRunner(timers.scheduler().currentWorker());
        try {
            if (isPeriodic()) {
                return runAndReset();
            }
            super.run();
            return false;
        } finally {
            setRunner(null);
        }
    }

    private void setRunner(@Nullable Worker worker) {
        synchronized (runnerLock) {
            runner = worker;
        }
    }

    /** Interrupts through the worker, which spares a child that the task is running inside its {@code get}. */
    @Override
    public boolean cancel(boolean mayInterruptIfRunning) {
        if (!mayInterruptIfRunning) {
            return super.cancel(false);
        }
        synchronized (runnerLock) {
            Worker worker = runner;
            boolean cancelled = super.cancel(worker == null);
            if (cancelled && worker != null) {
                worker.interrupts.interrupt(this);
            }
            return cancelled;
        }
    }

    private void setAgain() {
        try {
            if (!timers.set(alarm, Alarm.now())) {
                cancel(false);
            }
        } catch (RuntimeException | Error e) {
            // No next run will come, and the future has to say so.
            setException(e);
        }
    }

    @Override
    protected void setException(Throwable failure) {
        Worker worker = timers.scheduler().currentWorker();
        if (worker != null && !isDone()) {
            worker.counts.addFailed();
        }
        super.setException(failure);
    }

    @Override
    protected void done() {
        if (isCancelled()) {
            timers.clear(alarm);
        }
        if (isPeriodic()) {
            timers.forget(this);
        }
    }

    @Override
    public boolean isPeriodic() {
        return repeat != Timers.Repeat.NEVER;
    }

    boolean wasDelayed() {
        return delayed || isPeriodic();
    }

    @Override
    public long getDelay(TimeUnit unit) {
        return unit.convert(alarm.due() - Alarm.now(), TimeUnit.NANOSECONDS);
    }

    @Override
    public int compareTo(Delayed other) {
        if (other instanceof TimedTask<?> task) {
            Alarm mine = alarm;
            Alarm theirs = task.alarm;
            return Boolean.compare(theirs.isBefore(mine), mine.isBefore(theirs));
        }
        return Long.compare(getDelay(TimeUnit.NANOSECONDS), other.getDelay(TimeUnit.NANOSECONDS));
    }
}
