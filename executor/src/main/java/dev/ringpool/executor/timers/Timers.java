package dev.ringpool.executor.timers;

import dev.ringpool.executor.futures.PoolFutures;
import dev.ringpool.executor.futures.TaskFuture;
import dev.ringpool.executor.scheduler.control.Scheduler;
import dev.ringpool.executor.scheduler.support.StackRoom;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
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

    private final PoolFutures futures;
    private final Scheduler scheduler;
    private final AtomicLong sequence = new AtomicLong();

    /** Guards the fields below. A monitor, because no stack overflow can leave one held. */
    private final Object lock = new Object();

    private final AlarmHeap alarms = new AlarmHeap();

    /** Null before the first use, and once the thread has decided to end. */
    private volatile @Nullable Thread thread;

    /** When the thread will next look by itself: it need not hear of an alarm that is due later. */
    private long wakeAt;

    /** When the thread first found nothing to wait for. */
    private long idleSince = NOT_IDLE;

    /** The periodic tasks that are not done, wherever they are: shutdown cancels them. */
    private final Set<TimedTask<?>> periodic = ConcurrentHashMap.newKeySet();

    /** Whether the thread is to be a daemon. Written before {@link #set} takes the lock. */
    private volatile boolean daemon;

    public Timers(PoolFutures futures) {
        this.futures = futures;
        this.scheduler = futures.scheduler;
    }

    /** Returns null if the pool is shut down. */
    public <V extends @Nullable Object> @Nullable ScheduledFuture<V> schedule(
            Callable<V> task, long delayNanos, Repeat repeat, long periodNanos) {
        long now = Alarm.now();
        long due = Alarm.after(now, delayNanos);
        TimedTask<V> timed =
                new TimedTask<>(this, task, due, delayNanos > 0, sequence.getAndIncrement(), repeat, periodNanos);
        boolean accepted = false;
        try {
            if (timed.isPeriodic()) {
                periodic.add(timed);
            }
            accepted = set(timed.alarm, now);
        } finally {
            if (!accepted) {
                periodic.remove(timed);
            }
        }
        return accepted ? timed : null;
    }

    void forget(TimedTask<?> task) {
        periodic.remove(task);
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
        // The user's thread factory may run here and in the signal, so both are outside the lock.
        if (thread == null && !scheduler.runState.isShutdown()) {
            // A worker first: a pending timer keeps the JVM alive only if the pool's workers would.
            scheduler.spawner.ensureThread();
            daemon = scheduler.threads.makesDaemons();
        }
        if (!setLocked(alarm, now)) {
            return false;
        }
        if (alarm.due() <= now) {
            scheduler.signal.notifyIfWork();
            if (isStranded()) {
                synchronized (lock) {
                    wakeThread();
                }
            }
        }
        return true;
    }

    private boolean setLocked(Alarm alarm, long now) {
        synchronized (lock) {
            if (scheduler.runState.isShutdown() || (thread == null && !startThread())) {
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
            handedOver = handOverDue(now) && !alarms.contains(alarm);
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
        return scheduler.runState.isShutdown() || scheduler.registry.keepAliveNanos() != 0;
    }

    /** Call after the keep-alive has changed. */
    public void keepAliveChanged() {
        synchronized (lock) {
            wakeThread();
        }
    }

    /** Call after the scheduler's {@code shutdown}. Periodic tasks are cancelled; delayed ones stay. */
    public void shutdown() {
        for (TimedTask<?> task : periodic) {
            task.cancel(false);
        }
        synchronized (lock) {
            wakeThread();
        }
    }

    /**
     * Call after the scheduler has stopped. Returns the tasks that were not yet handed over, soonest first. Tasks with
     * a deadline are cancelled, since nobody is left to do that in time.
     */
    public List<Runnable> stop() {
        List<Runnable> waiting = new ArrayList<>();
        List<Runnable> deadlines = new ArrayList<>();
        synchronized (lock) {
            while (!alarms.isEmpty()) {
                Alarm alarm = alarms.first();
                alarms.remove(alarm);
                (alarm.task() instanceof DeadlineFuture<?> ? deadlines : waiting).add(alarm.task());
            }
            wakeThread();
        }
        // What is handed back is the caller's now, and a later shutdown() must not cancel it.
        periodic.clear();
        for (Runnable task : deadlines) {
            ((DeadlineFuture<?>) task).cancel(false);
        }
        return waiting;
    }

    /** Returns false if the pool is shut down. */
    private boolean startThread() {
        StackRoom.ensure();
        if (!scheduler.quiescence.hold()) {
            return false;
        }
        try {
            Thread started =
                    scheduler.threadMaker.newServiceThread(scheduler.settings.name() + "-timer", daemon, this::serve);
            started.start();
            thread = started;
            return true;
        } finally {
            if (thread == null) {
                scheduler.quiescence.release();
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
        scheduler.quiescence.release();
    }

    /** Cancels outside the lock: an interrupt closes the channel that its thread waits on, which may take long. */
    private void expireDeadlines() {
        for (DeadlineFuture<?> late = firstIfExpired(); late != null; late = firstIfExpired()) {
            try {
                late.cancel(true);
            } catch (RuntimeException | Error e) {
                scheduler.log.interruptFailed("a task at its deadline", e);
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
        boolean stuck;
        synchronized (lock) {
            stuck = !handOverDue(Alarm.now());
        }
        scheduler.signal.notifyIfWork();
        long pause;
        synchronized (lock) {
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
        if (scheduler.runState.isShutdown()) {
            return 0;
        }
        if (idleSince == NOT_IDLE) {
            idleSince = now;
        }
        long keepAlive = scheduler.registry.keepAliveNanos();
        return keepAlive == 0 ? Long.MAX_VALUE : keepAlive - (now - idleSince);
    }

    /** Queues the tasks at the front that are due. Returns false if one cannot be queued now; that one stays. */
    private boolean handOverDue(long now) {
        try {
            while (isFirstDue(now) && alarms.first().task() instanceof TimedTask<?> task) {
                // A task with no delay is an ordinary one, and keeps its turn.
                if (!scheduler.handOver(new DueTimer(task), task.wasDelayed())) {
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
        return scheduler.registry.threads() == 0
                && !scheduler.runState.isHalted()
                && scheduler.queues.queuedCount() > 0;
    }

    PoolFutures futures() {
        return futures;
    }

    Scheduler scheduler() {
        return scheduler;
    }
}
