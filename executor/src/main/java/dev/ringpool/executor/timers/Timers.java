package dev.ringpool.executor.timers;

import dev.ringpool.executor.futures.TaskFuture;
import dev.ringpool.executor.scheduling.Scheduler;
import dev.ringpool.executor.scheduling.StackRoom;
import dev.ringpool.executor.scheduling.ThreadMaker;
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

    /** The pause before the next try to queue a due task when the heap is full, or to start a worker for it. */
    private static final long RETRY_NANOS = 10_000_000;

    private final Scheduler scheduler;
    private final AtomicLong sequence = new AtomicLong();
    private final ReentrantLock lock = new ReentrantLock();
    private final Condition changed = lock.newCondition();

    /** Guarded by the lock. A tree, so that a cancelled timer can be taken out at once. */
    private final TreeSet<Alarm> alarms = new TreeSet<>(Alarm.ORDER);

    /** Guarded by the lock. */
    private boolean threadLives;

    /** Guarded by the lock. When the thread will wake by itself: it need not hear of an alarm that is due later. */
    private long wakeAt;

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
            long now = Alarm.now();
            boolean handedOver = false;
            try {
                // A task that is due already goes straight on, which keeps it ahead of what the caller submits next.
                handedOver = alarm.due() <= now && handOverDue(now) && !alarms.contains(alarm) && !isStranded();
            } finally {
                if (!handedOver && alarm.due() < wakeAt) {
                    changed.signal();
                }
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

    /**
     * Call after the scheduler has stopped. Returns the tasks that were not yet handed over, soonest first. Tasks with
     * a deadline are cancelled, since nobody is left to do that in time.
     */
    public List<Runnable> stop() {
        List<Runnable> waiting = new ArrayList<>();
        lock.lock();
        try {
            for (Alarm alarm = alarms.pollFirst(); alarm != null; alarm = alarms.pollFirst()) {
                if (alarm.task() instanceof DeadlineFuture<?> future) {
                    future.cancel(false);
                } else {
                    waiting.add(alarm.task());
                }
            }
            changed.signal();
        } finally {
            lock.unlock();
        }
        return waiting;
    }

    private boolean ensureThread() {
        if (!threadLives && scheduler.lifecycle().hold()) {
            try {
                // A worker first: a pending timer keeps the JVM alive only if the pool's workers would.
                scheduler.recruiter().startFirst();
                ThreadMaker threads = scheduler.threads();
                threads.newServiceThread("timer", threads.makesDaemons(), this::serve)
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

    /** Only shutdown and the keep-alive end this thread: timers would be lost with it. */
    private void serve() {
        boolean lives = true;
        while (lives) {
            try {
                expireDeadlines();
                lives = serveTasks();
            } catch (InterruptedException e) {
                // An interrupt means nothing to this thread, and the exception has cleared it.
            } catch (OutOfMemoryError e) {
                LockSupport.parkNanos(RETRY_NANOS);
            }
        }
        scheduler.lifecycle().release();
    }

    /** Cancels outside the lock: an interrupt closes the channel that its thread waits on, which may take long. */
    private void expireDeadlines() {
        for (DeadlineFuture<?> late = firstIfExpired(); late != null; late = firstIfExpired()) {
            try {
                late.cancel(true);
            } catch (RuntimeException e) {
                scheduler.log().warn("Pool \"{}\" could not interrupt {} at its deadline.", late, e);
            }
            clear(late.alarm);
        }
    }

    private @Nullable DeadlineFuture<?> firstIfExpired() {
        lock.lock();
        try {
            return isFirstDue(Alarm.now()) && alarms.first().task() instanceof DeadlineFuture<?> late ? late : null;
        } finally {
            lock.unlock();
        }
    }

    /** Hands over what is due, and waits for the next alarm. Returns false when the thread is to end. */
    @SuppressWarnings("WaitNotInLoop") // The loop is in serve().
    private boolean serveTasks() throws InterruptedException {
        lock.lock();
        try {
            scheduler.reviveIfDeserted();
            boolean stuck = !handOverDue(Alarm.now());
            boolean stranded = isStranded();
            if (alarms.isEmpty() && !stranded) {
                threadLives = awaitAlarm();
                return threadLives;
            }
            long now = Alarm.now();
            wakeAt = stuck || alarms.isEmpty() ? Long.MAX_VALUE : alarms.first().due();
            if (stuck || stranded) {
                wakeAt = Math.min(wakeAt, now + RETRY_NANOS);
            }
            changed.awaitNanos(wakeAt - now);
            return true;
        } finally {
            lock.unlock();
        }
    }

    @SuppressWarnings("WaitNotInLoop") // The loop is in serve().
    private boolean awaitAlarm() throws InterruptedException {
        if (scheduler.lifecycle().isShutdown()) {
            return false;
        }
        wakeAt = Long.MAX_VALUE;
        long keepAlive = scheduler.settings().keepAliveNanos();
        if (keepAlive == 0) {
            changed.await();
            return true;
        }
        return changed.awaitNanos(keepAlive) > 0 || !alarms.isEmpty();
    }

    /** Queues the tasks at the front that are due. Returns false if one cannot be queued now; that one stays. */
    private boolean handOverDue(long now) {
        try {
            while (isFirstDue(now) && alarms.first().task() instanceof TimedTask<?> task) {
                if (!scheduler.handOver(task)) {
                    // shutdownNow has begun, and will return the task.
                    return false;
                }
                alarms.remove(alarms.first());
            }
            return true;
        } catch (OutOfMemoryError e) {
            return false;
        }
    }

    private boolean isFirstDue(long now) {
        return !alarms.isEmpty() && alarms.first().due() <= now;
    }

    /** Tells whether tasks wait for a worker that could not be started. No later submit need come to try again. */
    private boolean isStranded() {
        return scheduler.crew().working() == 0 && !scheduler.lifecycle().isHalted() && scheduler.queuedCount() > 0;
    }

    Scheduler scheduler() {
        return scheduler;
    }
}
