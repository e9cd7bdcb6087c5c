package dev.ringpool.executor.scheduler.signal;

import dev.ringpool.executor.scheduler.state.RunState;
import dev.ringpool.executor.scheduler.state.Slots;
import dev.ringpool.executor.scheduler.state.TaskQueues;
import dev.ringpool.executor.scheduler.state.WorkerRegistry;
import dev.ringpool.executor.scheduler.state.WorkerSlot;
import dev.ringpool.executor.scheduler.support.PoolLog;
import dev.ringpool.executor.scheduler.support.StackRoom;
import dev.ringpool.executor.scheduler.support.ThreadMaker;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The daemon thread that watches a pool while tasks may run out of order: while any slot is marked, or the global queue
 * holds tasks that may have inherited a reordering. Each tick has the workers read the clock, and looks for a standstill.
 * With nothing to watch it parks, and ends after a while.
 *
 * <pre>
 * worker                       monitor
 * mark the slot                say that it is asleep
 * wake it if it is asleep      park only if no slot is marked
 * </pre>
 */
public final class StandstillMonitor implements Runnable {
    /** How long tasks that have turned long can go unnoticed. A tick costs a few microseconds. */
    private static final long TICK_NANOS = 10_000_000;

    /** While no task starts, ticks slow down to this. */
    private static final long SLOWEST_TICK_NANOS = 100_000_000;

    /** Spares a pool with recurring bursts a new thread for each. */
    private static final long KEEP_ALIVE_NANOS = 1_000_000_000;

    /** Stands for the end of the global queue, until the next tick reads that. */
    private static final long ALL = Long.MAX_VALUE;

    private final String poolName;
    private final RunState runState;
    private final WorkerRegistry registry;
    private final Slots slots;
    private final TaskQueues queues;
    private final WorkSignal signal;
    private final Rescues rescues;
    private final ThreadMaker maker;
    private final PoolLog log;

    /** Written under the monitor. */
    private volatile boolean awake;

    /** The position in the global queue before which tasks may have inherited a reordering, or 0. Workers set ALL. */
    private final AtomicLong inheritedEnd = new AtomicLong();

    // Guarded by the monitor.
    private @Nullable Thread thread;
    private long retryAt = System.nanoTime();

    /** The thread's own. It passes from one thread to the next, since a rescue can outlast one. */
    private @Nullable StandstillCheck check;

    public StandstillMonitor(
            String poolName,
            RunState runState,
            WorkerRegistry registry,
            Slots slots,
            TaskQueues queues,
            WorkSignal signal,
            Rescues rescues,
            ThreadMaker maker,
            PoolLog log) {
        this.poolName = poolName;
        this.runState = runState;
        this.registry = registry;
        this.slots = slots;
        this.queues = queues;
        this.signal = signal;
        this.rescues = rescues;
        this.maker = maker;
        this.log = log;
    }

    /** Owner only: call before using the slot out of order. Returns false if no thread can be had to watch it. */
    public boolean watch(WorkerSlot slot) {
        slots.mark(slot, true);
        return awake || wake();
    }

    /** Call when a task has passed those in the global queue, and will not be seen running in a marked slot. */
    public void watchGlobalQueue() {
        if (inheritedEnd.get() != ALL) {
            inheritedEnd.set(ALL);
        }
        if (!awake) {
            wake();
        }
    }

    /** Call after a task has added to the global queue. If tasks have been reordered, it may have done so out of turn. */
    public void noteNestedSubmit() {
        if (awake) {
            watchGlobalQueue();
        }
    }

    private synchronized boolean wake() {
        StackRoom.ensure();
        if (thread == null && System.nanoTime() - retryAt >= 0) {
            try {
                Thread made = maker.newServiceThread("RingPool monitor: " + poolName, true, this);
                made.start();
                thread = made;
            } catch (RuntimeException | OutOfMemoryError e) {
                retryAt = System.nanoTime() + SLOWEST_TICK_NANOS;
            }
        }
        LockSupport.unpark(thread);
        awake = thread != null;
        return awake;
    }

    /** Call when the pool has ended. */
    public synchronized void dismiss() {
        LockSupport.unpark(thread);
    }

    @Override
    public void run() {
        long still = 0;
        while (awaitReordering()) {
            // A pending interrupt would end every park at once.
            Thread.interrupted();
            LockSupport.parkNanos(this, Math.max(TICK_NANOS, Math.min(still / 4, SLOWEST_TICK_NANOS)));
            try {
                still = tick();
            } catch (Throwable failure) {
                log.hookFailed("standstill", failure);
            }
        }
    }

    private long tick() {
        if (check == null) {
            check = new StandstillCheck(runState, registry, slots, queues, signal, rescues);
        }
        runState.alert();
        registry.tidySlots(false);
        return check.look(System.nanoTime(), updateInheritedEnd());
    }

    private long updateInheritedEnd() {
        long end = inheritedEnd.get();
        if (end == ALL) {
            // Changed first, so that whoever adds after the read below sets it again. A task that has inherited a
            // reordering may also wait for one of the next few behind it.
            inheritedEnd.set(1);
            inheritedEnd.compareAndSet(1, queues.global().end() + registry.target());
        } else if (end != 0 && !queues.global().mayHoldAnyBefore(end)) {
            inheritedEnd.compareAndSet(end, 0);
        }
        return inheritedEnd.get();
    }

    private boolean isNeeded() {
        return (slots.nextMarked(0) != null || inheritedEnd.get() != 0) && !runState.isEnding();
    }

    /** Returns false if the thread is to end. */
    private boolean awaitReordering() {
        for (long start = System.nanoTime(); ; ) {
            long left = KEEP_ALIVE_NANOS - (System.nanoTime() - start);
            synchronized (this) {
                // While it is needed it counts as awake without a gap, in which noteNestedSubmit() would miss a task.
                boolean needed = isNeeded();
                if (!needed) {
                    // Volatile store, then the load of the marks: pairs with watch().
                    awake = false;
                    needed = isNeeded();
                }
                if (needed) {
                    awake = true;
                    return true;
                }
                if (left <= 0 || runState.isEnding() || registry.threads() == 0) {
                    thread = null;
                    return false;
                }
            }
            Thread.interrupted();
            LockSupport.parkNanos(this, left);
        }
    }
}
