package dev.ringpool.executor.monitoring;

import dev.ringpool.executor.scheduler.control.Scheduler;
import dev.ringpool.executor.scheduler.state.WorkerHandle;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Warns when tasks wait while every worker is stuck. It samples the workers' counters from a daemon thread of its own,
 * so tasks pay nothing. That thread lives only while the pool has workers, and so keeps no unused pool alive.
 */
public final class Watchdog {
    /** A stall is reported at most half the limit late. */
    private static final int SAMPLES_PER_LIMIT = 4;

    private static final long MIN_SAMPLE_NANOS = 1_000_000;

    /** Keeps the warning of a pool with thousands of threads readable, and its safepoints few. */
    private static final int MAX_TRACES = 32;

    private final Scheduler scheduler;
    private final Flight flight;
    private final long limitNanos;

    // Guarded by this object's monitor.
    private int workers;
    private @Nullable Thread watcher;

    public Watchdog(Scheduler scheduler, Flight flight, long limitNanos) {
        this.scheduler = scheduler;
        this.flight = flight;
        this.limitNanos = limitNanos;
    }

    /** Throws if the thread cannot be started; the next worker tries again. */
    public synchronized void workerStarted() {
        workers++;
        if (watcher == null) {
            Thread thread =
                    scheduler.threadMaker.newServiceThread(scheduler.settings.name() + "-watchdog", true, this::watch);
            thread.start();
            watcher = thread;
        }
    }

    public synchronized void workerStopped() {
        if (--workers == 0) {
            LockSupport.unpark(watcher);
        }
    }

    private synchronized boolean isNeeded() {
        if (workers == 0) {
            watcher = null;
        }
        return workers != 0;
    }

    private void watch() {
        StallDetector detector = new StallDetector(limitNanos);
        while (isNeeded()) {
            try {
                sample(detector);
            } catch (Throwable failure) {
                scheduler.log.hookFailed("watchdog", failure);
            }
            // A pending interrupt would end every park at once.
            Thread.interrupted();
            LockSupport.parkNanos(this, Math.max(MIN_SAMPLE_NANOS, limitNanos / SAMPLES_PER_LIMIT));
        }
    }

    private void sample(StallDetector detector) {
        long completed = 0;
        int active = 0;
        for (WorkerHandle worker : scheduler.registry.handles()) {
            completed += worker.counts.completed();
            active += worker.counts.isBusy() ? 1 : 0;
        }
        long queued = scheduler.queues.queuedCount();
        // A worker that is free but has yet to be given a core is not stuck.
        boolean waiting = queued > 0 && active >= scheduler.registry.threadsInUse() && !scheduler.runState.isPaused();
        if (detector.isNewStall(System.nanoTime(), completed, active, waiting)) {
            flight.saturated("workers stuck");
            scheduler.log.warn("Pool \"{}\" is stuck: {}", describe(queued), null);
        }
    }

    private String describe(long queued) {
        StringBuilder text = new StringBuilder()
                .append(queued)
                .append(queued == 1 ? " task waits" : " tasks wait")
                .append(", and no worker has finished one for ")
                .append(TimeUnit.NANOSECONDS.toMillis(limitNanos))
                .append(" ms. Wrap calls that wait in pool.blocking, or add workers.");
        List<Thread> threads = Arrays.stream(scheduler.registry.handles())
                .map(worker -> worker.thread)
                .filter(Objects::nonNull)
                .toList();
        threads.stream().limit(MAX_TRACES).forEach(thread -> appendTrace(text, thread));
        if (threads.size() > MAX_TRACES) {
            text.append(System.lineSeparator()).append("Workers not shown: ").append(threads.size() - MAX_TRACES);
        }
        return text.toString();
    }

    private static void appendTrace(StringBuilder text, Thread thread) {
        text.append(System.lineSeparator()).append('"').append(thread.getName()).append("\" ");
        text.append(thread.getState());
        for (StackTraceElement frame : thread.getStackTrace()) {
            text.append(System.lineSeparator()).append("\tat ").append(frame);
        }
    }
}
