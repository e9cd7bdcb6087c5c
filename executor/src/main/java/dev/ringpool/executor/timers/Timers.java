package dev.ringpool.executor.timers;

import dev.ringpool.executor.futures.TaskFuture;
import dev.ringpool.executor.scheduling.Scheduler;
import dev.ringpool.executor.scheduling.StackRoom;
import dev.ringpool.executor.scheduling.ThreadMaker;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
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

    private static final long NOT_IDLE = -1;

    private final Scheduler scheduler;
    private final AtomicLong sequence = new AtomicLong();

    /** Guards the fields below. A monitor, because no stack overflow can leave one held. */
    private final Object lock = new Object();

    private final AlarmHeap alarms = new AlarmHeap();

    /** Null before the first use, and once the thread has decided to end. */
    private @Nullable Thread thread;

    /** When the thread will next look by itself: it need not hear of an alarm that is due later. */
    private long wakeAt;

    /** When the thread first found nothing to wait for. */
    private long idleSince = NOT_IDLE;

    public Timers(Scheduler scheduler) {
        this.scheduler = scheduler;
    }

    /** Returns null if the pool is shut down. */
    public <V extends @Nullable Object> @Nullable ScheduledFuture<V> schedule(
            Callable<V> task, long delayNanos, Repeat repeat, long periodNanos) {
        long now = Alarm.now();
        long due = Alarm.after(now, delayNanos);
        TimedTask<V> timed = new TimedTask<>(this, task, due, sequence.getAndIncrement(), repeat, periodNanos);
        return set(timed.alarm, now) ? timed : null;
    }

    /** Returns a future, yet to be submitted, whose deadline is running. Returns null if the pool is shut down. */
    public <V extends @Nullable Object> @Nullable TaskFuture<V> withDeadline(Callable<V> task, long nanos) {
        long now = Alarm.now();
        long due = Alarm.after(now, nanos);
        DeadlineFuture<V> future = new DeadlineFuture<>(this, task, due, sequence.getAndIncrement());
        return set(future.alarm, now) ? future : null;
    }

    /** Returns false if the pool is shut down. */
    boolean set(Alarm alarm, long now) {
        synchronized (lock) {
            if (scheduler.lifecycle().isShutdown() || (thread == null && !startThread())) {
                return false;
            }
            // A cancel that comes after this test waits for the lock, and then finds the alarm.
            if (alarm.task() instanceof TimedTask<?> task && task.isCancelled()) {
                return true;
            }
            idleSince = NOT_IDLE;
            if (alarm.due() <= now) {
                setOverdue(alarm, now);
                return true;
            }
            // In this order, so that an error in between leaves no alarm that the thread does not know of.
            if (alarm.due() < wakeAt) {
                wakeThread();
            }
            alarms.add(alarm);
            return true;
        }
    }

    /** A task that is due already goes straight on, which keeps it ahead of what the caller submits next. */
    private void setOverdue(Alarm alarm, long now) {
        StackRoom.ensure();
        alarms.add(alarm);
        boolean handedOver = false;
        try {
            handedOver = handOverDue(now) && !alarms.contains(alarm) && !isStranded();
        } finally {
            if (!handedOver) {
                wakeThread();
            }
        }
    }

    void clear(Alarm alarm) {
        synchronized (lock) {
            // The thread need not hear of it, unless it may now end.
            if (alarms.size() == 1 && alarms.contains(alarm) && mayEndWhenEmpty()) {
                wakeThread();
            }
            alarms.remove(alarm);
        }
    }

    /** The caller holds the lock, and the thread takes it before it parks again, so it sees all of the change. */
    private void wakeThread() {
        LockSupport.unpark(thread);
        wakeAt = Long.MIN_VALUE;
    }

    private boolean mayEndWhenEmpty() {
        return scheduler.lifecycle().isShutdown() || scheduler.settings().keepAliveNanos() != 0;
    }

    /** Call after the scheduler's {@code shutdown}. Periodic tasks are cancelled; delayed ones stay. */
    public void shutdown() {
        synchronized (lock) {
            for (Alarm alarm : alarms.toList()) {
                if (alarm.task() instanceof TimedTask<?> task && task.isPeriodic()) {
                    task.cancel(false);
                }
            }
            wakeThread();
        }
    }

    /**
     * Call after the scheduler has stopped. Returns the tasks that were not yet handed over, soonest first. Tasks with
     * a deadline are cancelled, since nobody is left to do that in time.
     */
    public List<Runnable> stop() {
        List<Runnable> waiting = new ArrayList<>();
        synchronized (lock) {
            while (!alarms.isEmpty()) {
                Alarm alarm = alarms.first();
                alarms.remove(alarm);
                if (alarm.task() instanceof DeadlineFuture<?> future) {
                    future.cancel(false);
                } else {
                    waiting.add(alarm.task());
                }
            }
            wakeThread();
        }
        return waiting;
    }

    /** Returns false if the pool is shut down. */
    private boolean startThread() {
        StackRoom.ensure();
        if (!scheduler.lifecycle().hold()) {
            return false;
        }
        try {
            // A worker first: a pending timer keeps the JVM alive only if the pool's workers would.
            scheduler.recruiter().startFirst();
            ThreadMaker threads = scheduler.threads();
            Thread started = threads.newServiceThread("timer", threads.makesDaemons(), this::serve);
            started.start();
            thread = started;
            return true;
        } finally {
            if (thread == null) {
                scheduler.lifecycle().release();
            }
        }
    }

    /** Only shutdown and the keep-alive end this thread: timers would be lost with it. */
    private void serve() {
        boolean lives = true;
        while (lives) {
            // An interrupt means nothing to this thread, and would end every park at once.
            Thread.interrupted();
            try {
                expireDeadlines();
                lives = serveTasks();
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
        synchronized (lock) {
            return isFirstDue(Alarm.now()) && alarms.first().task() instanceof DeadlineFuture<?> late ? late : null;
        }
    }

    /** Hands over what is due, and waits for the next alarm. Returns false when the thread is to end. */
    private boolean serveTasks() {
        long pause;
        synchronized (lock) {
            scheduler.reviveIfDeserted();
            boolean stuck = !handOverDue(Alarm.now());
            boolean stranded = isStranded();
            long now = Alarm.now();
            wakeAt = stuck || alarms.isEmpty() ? Long.MAX_VALUE : alarms.first().due();
            if (stuck || stranded) {
                wakeAt = Math.min(wakeAt, now + RETRY_NANOS);
            }
            boolean idle = alarms.isEmpty() && !stranded;
            pause = idle ? idlePause(now) : wakeAt - now;
            if (idle && pause <= 0) {
                thread = null;
                return false;
            }
        }
        LockSupport.parkNanos(this, pause);
        return true;
    }

    /** Returns how much longer the thread stays with nothing to wait for. */
    private long idlePause(long now) {
        if (scheduler.lifecycle().isShutdown()) {
            return 0;
        }
        if (idleSince == NOT_IDLE) {
            idleSince = now;
        }
        long keepAlive = scheduler.settings().keepAliveNanos();
        return keepAlive == 0 ? Long.MAX_VALUE : keepAlive - (now - idleSince);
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
