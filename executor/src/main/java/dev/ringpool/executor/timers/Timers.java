package dev.ringpool.executor.timers;

import dev.ringpool.executor.futures.TaskFuture;
import dev.ringpool.executor.scheduling.Scheduler;
import dev.ringpool.executor.scheduling.StackRoom;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * A pool's timer queue, and the thread that hands due tasks to the workers. The thread starts on first use, and
 * while it lives it holds off termination, so tasks that are due after {@code shutdown} still find workers.
 */
public final class Timers {
    /** When a task runs again. */
    public enum Repeat {
        NEVER,
        FIXED_RATE,
        FIXED_DELAY
    }

    /** The pause before the next try to queue a due task when the heap is full. */
    private static final long RETRY_NANOS = 10_000_000;

    private final Scheduler scheduler;
    private final AtomicLong sequence = new AtomicLong();
    private final ReentrantLock lock = new ReentrantLock();
    private final Condition changed = lock.newCondition();

    /** Guarded by the lock. A tree, so that a cancelled timer can be taken out at once. */
    private final TreeSet<Alarm> alarms = new TreeSet<>(Alarm.ORDER);

    /** Guarded by the lock. */
    private boolean threadLives;

    public Timers(Scheduler scheduler) {
        this.scheduler = scheduler;
    }

    /** Returns null if the pool is shut down. */
    public <V extends @Nullable Object> @Nullable ScheduledFuture<V> schedule(
            Callable<V> task, long delayNanos, Repeat repeat, long periodNanos) {
        long due = Alarm.after(Alarm.now(), delayNanos);
        TimedTask<V> timed = new TimedTask<>(this, task, due, sequence.getAndIncrement(), repeat, periodNanos);
        return set(timed.alarm) ? timed : null;
    }

    /** Returns a future, yet to be submitted, whose deadline is running. Returns null if the pool is shut down. */
    public <V extends @Nullable Object> @Nullable TaskFuture<V> withDeadline(Callable<V> task, long nanos) {
        long due = Alarm.after(Alarm.now(), nanos);
        DeadlineFuture<V> future = new DeadlineFuture<>(this, task, due, sequence.getAndIncrement());
        return set(future.alarm) ? future : null;
    }

    /** Returns false if the pool is shut down. */
    boolean set(Alarm alarm) {
        StackRoom.ensure();
        lock.lock();
        try {
            if (scheduler.lifecycle().isShutdown() || !ensureThread()) {
                return false;
            }
            // A cancel that comes after this test waits for the lock, and then finds the alarm.
            if (alarm.task() instanceof TimedTask<?> task && task.isCancelled()) {
                return true;
            }
            alarms.add(alarm);
            // A task that is due already goes straight on, which keeps it ahead of what the caller submits next.
            if (alarms.first().equals(alarm) && !(alarm.due() <= Alarm.now() && ring(alarm))) {
                changed.signal();
            }
            return true;
        } finally {
            lock.unlock();
        }
    }

    void clear(Alarm alarm) {
        lock.lock();
        try {
            // The thread need not hear of it, unless it may now end.
            if (alarms.remove(alarm) && alarms.isEmpty() && mayEndWhenEmpty()) {
                changed.signal();
            }
        } finally {
            lock.unlock();
        }
    }

    private boolean mayEndWhenEmpty() {
        return scheduler.lifecycle().isShutdown() || scheduler.settings().keepAliveNanos() != 0;
    }

    /** Call after the scheduler's {@code shutdown}. Periodic tasks are cancelled; delayed ones stay. */
    public void shutdown() {
        lock.lock();
        try {
            for (Alarm alarm : List.copyOf(alarms)) {
                if (alarm.task() instanceof TimedTask<?> task && task.isPeriodic()) {
                    task.cancel(false);
                }
            }
            changed.signal();
        } finally {
            lock.unlock();
        }
    }

    /** Call after the scheduler has stopped. Returns the tasks that were not yet handed over, soonest first. */
    public List<Runnable> stop() {
        List<Runnable> waiting = new ArrayList<>();
        lock.lock();
        try {
            for (Alarm alarm : alarms) {
                if (alarm.task() instanceof TimedTask<?>) {
                    waiting.add(alarm.task());
                }
            }
            alarms.clear();
            changed.signal();
        } finally {
            lock.unlock();
        }
        return waiting;
    }

    private boolean ensureThread() {
        if (!threadLives && scheduler.lifecycle().hold()) {
            try {
                scheduler
                        .threads()
                        .newServiceThread("timer", false, this::serve)
                        .start();
                threadLives = true;
            } finally {
                if (!threadLives) {
                    scheduler.lifecycle().release();
                }
            }
        }
        return threadLives;
    }

    private void serve() {
        while (serveNext()) {
            Thread.interrupted();
        }
        scheduler.lifecycle().release();
    }

    /** Rings one alarm or waits for one. Returns false when the thread is to end. */
    @SuppressWarnings("WaitNotInLoop") // The loop is in serve().
    private boolean serveNext() {
        lock.lock();
        try {
            if (alarms.isEmpty()) {
                threadLives = awaitAlarm();
                return threadLives;
            }
            long wait = alarms.first().due() - Alarm.now();
            if (wait > 0 || !ring(alarms.first())) {
                changed.awaitNanos(wait > 0 ? wait : RETRY_NANOS);
            }
        } catch (InterruptedException | OutOfMemoryError e) {
            // Only shutdown ends this thread: timers would be lost with it.
            LockSupport.parkNanos(RETRY_NANOS);
        } finally {
            lock.unlock();
        }
        return true;
    }

    @SuppressWarnings("WaitNotInLoop") // The loop is in serve().
    private boolean awaitAlarm() throws InterruptedException {
        if (scheduler.lifecycle().isShutdown()) {
            return false;
        }
        long keepAlive = scheduler.settings().keepAliveNanos();
        if (keepAlive == 0) {
            changed.await();
            return true;
        }
        return changed.awaitNanos(keepAlive) > 0 || !alarms.isEmpty();
    }

    /** Acts on a due alarm and removes it. Returns false, and leaves it, if its task cannot be queued now. */
    private boolean ring(Alarm alarm) {
        if (alarm.task() instanceof TimedTask<?> task) {
            try {
                if (!scheduler.handOver(task)) {
                    // shutdownNow has begun, and will return the task.
                    return false;
                }
            } catch (OutOfMemoryError e) {
                return false;
            }
        } else {
            alarm.task().run();
        }
        alarms.remove(alarm);
        return true;
    }

    Scheduler scheduler() {
        return scheduler;
    }
}
