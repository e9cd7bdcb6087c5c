package dev.ringpool.executor.timers;

import dev.ringpool.executor.futures.TaskFuture;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** A submitted task that the timer thread cancels at its deadline, which works even when every worker is stuck. */
final class DeadlineFuture<V extends @Nullable Object> extends TaskFuture<V> {
    private final Timers timers;
    final Alarm alarm;

    DeadlineFuture(Timers timers, Callable<V> task, long due, long sequence) {
        super(timers.futures(), task);
        share();
        this.timers = timers;
        this.alarm = new Alarm(due, sequence, this);
    }

    @Override
    protected boolean hasDeadline() {
        return true;
    }

    @Override
    protected void done() {
        timers.clear(alarm);
    }
}
