package dev.ringpool.executor.scheduler.state;

import dev.ringpool.executor.scheduler.queue.Capacity;
import dev.ringpool.executor.scheduler.queue.StealableMask;
import dev.ringpool.executor.scheduler.support.Settings;
import dev.ringpool.executor.scheduler.support.StackRoom;
import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Which threads there are and what each is doing. A thread holds a slot, is inside a blocking call, runs an errand or
 * is parked. Each method is one step from one of these to another, under this object's monitor. None runs user code.
 */
public final class WorkerRegistry {
    private final Slots slots;
    private final IdleWorkers idle;
    private final RunState runState;
    private final @Nullable Capacity capacity;
    private final int maxSpares;

    /** The workers that may have forks on offer. */
    private final StealableMask forking = new StealableMask();

    // Written under the monitor, and read without.
    private volatile WorkerHandle[] handles = {};
    private volatile int target;
    private volatile boolean slotOpen = true;
    private volatile boolean surplus;
    private volatile long keepAliveNanos;

    /** Threads that take part, or are being started to. */
    private volatile int threads;

    // Guarded by the monitor.
    /** The top of a stack: the latest to park has the warmest caches, and the earliest can outlast the keep-alive. */
    private @Nullable WorkerHandle parked;

    private @Nullable WorkerHandle vacant;
    private int parkedCount;
    private int held;

    /** Of the threads that hold a slot, those that have been called and are yet to wake. They run no task. */
    private int waking;

    /** Threads inside a blocking call, or on an errand that counts toward {@code maxSpares}. */
    private int extras;

    /** Handles that have a thread, even one on its way out. */
    private int occupied;

    public WorkerRegistry(
            Settings settings, RunState runState, Slots slots, IdleWorkers idle, @Nullable Capacity capacity) {
        this.slots = slots;
        this.idle = idle;
        this.runState = runState;
        this.capacity = capacity;
        this.maxSpares = settings.maxSpares();
        this.target = settings.workers();
        this.keepAliveNanos = settings.keepAliveNanos();
        StackRoom.initialize(WorkerSlot.class);
        StackRoom.initialize(WorkerCounts.class);
        if (capacity != null) {
            StackRoom.initialize(Capacity.Account.class);
        }
    }

    private void recount() {
        boolean open = held < target && held + extras < target + maxSpares;
        if (open != slotOpen) {
            // Volatile store, before the caller's look at the queues: pairs with the load in WorkSignal.notifyWork().
            slotOpen = open;
        }
        if (held - waking > target != surplus) {
            surplus = held - waking > target;
            if (surplus) {
                runState.alert();
            }
        }
    }

    private boolean mayCall(@Nullable Errand errand) {
        return !runState.isEnding() && (errand == null ? slotOpen : !errand.isCapped() || extras < maxSpares);
    }

    /** Gives the worker the errand, or else a slot. If this throws, nothing has changed. */
    private void assign(WorkerHandle worker, @Nullable Errand errand) {
        if (errand == null) {
            worker.slot = slots.acquire();
            held++;
        } else {
            worker.errand = errand;
            extras += errand.isCapped() ? 1 : 0;
        }
        recount();
    }

    private void unassign(WorkerHandle worker) {
        WorkerSlot slot = worker.slot;
        Errand errand = worker.errand;
        if (slot != null) {
            if (slots.release(slot)) {
                runState.alert();
            }
            worker.slot = null;
            held--;
            stopWaking(worker);
        } else if (errand != null) {
            worker.errand = null;
            extras -= errand.isCapped() ? 1 : 0;
        }
        recount();
    }

    /** Calls a parked worker to an errand, or else to search. Returns the thread to unpark, or null. */
    public synchronized @Nullable Thread callParked(@Nullable Errand errand) {
        WorkerHandle worker = parked;
        if (worker == null || !mayCall(errand)) {
            return null;
        }
        assign(worker, errand);
        if (errand == null) {
            worker.waking = true;
            waking++;
            idle.startSearching(worker);
        }
        unlinkParked(worker);
        return worker.thread;
    }

    /**
     * Called by a worker that has been given a slot, before it searches. If a thread that is back from a blocking call
     * has gone on in its place, this makes a surplus.
     */
    public synchronized void woke(WorkerHandle worker) {
        stopWaking(worker);
        recount();
    }

    private void stopWaking(WorkerHandle worker) {
        waking -= worker.waking ? 1 : 0;
        worker.waking = false;
    }

    /** Returns a handle for a new thread, or null if none is wanted. It must be given a thread, or be removed. */
    public synchronized @Nullable WorkerHandle add(@Nullable Errand errand) {
        if (!mayCall(errand)) {
            return null;
        }
        if (vacant == null) {
            WorkerHandle[] longer = Arrays.copyOf(handles, handles.length + 1);
            WorkerHandle made = new WorkerHandle(handles.length, capacity == null ? null : capacity.newAccount());
            longer[made.index] = made;
            forking.cover(made.index);
            handles = longer;
            vacant = made;
        }
        WorkerHandle worker = vacant;
        assign(worker, errand);
        vacant = worker.next;
        threads = threads + 1;
        occupied++;
        return worker;
    }

    /** Like {@link #add} for a slot, while there are fewer threads than workers. */
    public synchronized @Nullable WorkerHandle addIfMissing() {
        return threads < target ? add(null) : null;
    }

    /** Takes the worker's slot or errand. The caller then has to read the queues once more, before it waits. */
    public synchronized void park(WorkerHandle worker) {
        if (!worker.parked) {
            forking.set(worker.index, false);
            unassign(worker);
            worker.next = parked;
            parked = worker;
            parkedCount++;
            worker.parked = true;
        }
    }

    private void unlinkParked(WorkerHandle worker) {
        WorkerHandle above = null;
        for (WorkerHandle at = parked; at != null && at != worker; at = at.next) {
            above = at;
        }
        if (above == null) {
            parked = worker.next;
        } else {
            above.next = worker.next;
        }
        parkedCount--;
        // Volatile: pairs with the load in IdleLoop, and publishes what the worker was given.
        worker.parked = false;
    }

    /** Lets a parked worker go. Returns false if it has been called, or is needed to keep {@code least} threads. */
    public synchronized boolean retire(WorkerHandle worker, int least) {
        if (!worker.parked || threads <= least) {
            return false;
        }
        unlinkParked(worker);
        threads = threads - 1;
        return true;
    }

    /** Undoes {@link #add} for a thread that never started. */
    public synchronized void abandon(WorkerHandle worker) {
        unassign(worker);
        threads = threads - 1;
        vacate(worker);
    }

    /** Frees the handle of a retired thread. */
    public synchronized void vacate(WorkerHandle worker) {
        worker.thread = null;
        worker.next = vacant;
        vacant = worker;
        occupied--;
    }

    /** Takes the worker's slot for the length of a blocking call. Returns whether another thread may have it. */
    public synchronized boolean block(WorkerHandle worker) {
        extras++;
        unassign(worker);
        return extras <= maxSpares;
    }

    /** Gives the worker a slot again, even one too many: then the next worker to finish a task steps back. */
    public synchronized void unblock(WorkerHandle worker) {
        extras--;
        try {
            assign(worker, null);
        } finally {
            recount();
        }
    }

    /** Returns the old target. */
    public synchronized int resize(int workers) {
        int old = target;
        target = workers;
        recount();
        runState.alert();
        if (threads > workers) {
            unparkAll();
        }
        return old;
    }

    /** Returns how long an idle thread stays, or 0 for no limit. */
    public long keepAliveNanos() {
        return keepAliveNanos;
    }

    public synchronized void setKeepAlive(long nanos) {
        // Store, then wake: pairs with the loop in IdleLoop.awaitCall().
        keepAliveNanos = nanos;
        unparkAll();
    }

    /** Has each parked worker think again about leaving. */
    public synchronized void unparkAll() {
        for (WorkerHandle worker = parked; worker != null; worker = worker.next) {
            LockSupport.unpark(worker.thread);
        }
    }

    /** See {@link Slots#tidy}. */
    public synchronized void tidySlots(boolean shrink) {
        slots.tidy(shrink);
    }

    /** Owner only: says that forks are about to be offered. */
    public void markForking(WorkerHandle worker) {
        forking.set(worker.index, true);
    }

    /** Returns the first worker from index {@code from} on that may have forks on offer, or null. */
    public @Nullable WorkerHandle nextForking(int from) {
        int index = forking.next(from);
        return index < 0 ? null : handles[index];
    }

    /** Tells whether one more thread may take tasks. */
    public boolean hasOpenSlot() {
        return slotOpen;
    }

    /** Tells whether more threads hold a slot than should. */
    public boolean hasSurplus() {
        return surplus;
    }

    public int target() {
        return target;
    }

    public int threads() {
        return threads;
    }

    /** Returns the threads without the parked spares, for which there is no slot. */
    public synchronized int threadsInUse() {
        return threads - Math.max(0, parkedCount - Math.max(0, target - held));
    }

    public synchronized int heldSlots() {
        return held;
    }

    /** Returns the threads that are not parked. */
    public synchronized int awake() {
        return threads - parkedCount;
    }

    public synchronized boolean allGone() {
        return occupied == 0;
    }

    /** Returns every handle there has been, with or without a thread. The caller must not change the array. */
    public WorkerHandle[] handles() {
        return handles;
    }
}
