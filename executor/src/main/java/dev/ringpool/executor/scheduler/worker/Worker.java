package dev.ringpool.executor.scheduler.worker;

import dev.ringpool.executor.scheduler.queue.Capacity;
import dev.ringpool.executor.scheduler.queue.LocalQueue;
import dev.ringpool.executor.scheduler.signal.WorkSignal;
import dev.ringpool.executor.scheduler.state.Completion;
import dev.ringpool.executor.scheduler.state.RunState;
import dev.ringpool.executor.scheduler.state.TombstoneSweeper;
import dev.ringpool.executor.scheduler.state.WorkerCounts;
import dev.ringpool.executor.scheduler.state.WorkerHandle;
import dev.ringpool.executor.scheduler.state.WorkerRegistry;
import dev.ringpool.executor.scheduler.support.SpinPolicy;
import dev.ringpool.executor.scheduler.support.StackRoom;
import java.lang.invoke.VarHandle;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** What a running task can reach of its own worker. Only that worker's thread calls it, {@link #interrupts} apart. */
public final class Worker {
    /** The origin of a task that joined the global order from outside, or from an ordinary task. */
    public static final int ORDERED = 0;

    /** A bit of the origin: the task went to a ring. */
    public static final int IN_RING = 1;

    /** A bit of the origin: the task's parent was {@linkplain #isRecursive recursive}. */
    public static final int RECURSIVE = 2;

    public final WorkerHandle handle;
    public final WorkerCounts counts;
    public final Interrupts interrupts;

    /** For the waits of this worker's tasks. */
    public final SpinPolicy waitSpin = new SpinPolicy();

    private final TaskFinder finder;
    private final WorkerRegistry registry;
    private final WorkSignal signal;
    private final @Nullable Capacity capacity;
    private final Capacity.@Nullable Account account;

    /** While this is a spare that runs an awaited task: the other bits of the origin of what that task submits. */
    public int spareMark;

    /** How many tasks wait for one another down to the running one, that one included. */
    public int waitChain = 1;

    /** How many of the tasks on this thread's stack have a deadline. */
    public int deadlines;

    /** The spare that was last called for a task that this worker waited for. */
    public @Nullable Completion lastSpare;

    /** Made when the worker first leaves a tombstone. */
    public @Nullable TombstoneSweeper sweeper;

    private boolean recursive;

    public Worker(
            WorkerHandle handle,
            TaskFinder finder,
            RunState runState,
            WorkerRegistry registry,
            WorkSignal signal,
            @Nullable Capacity capacity) {
        this.handle = handle;
        this.counts = handle.counts;
        this.interrupts = new Interrupts(handle, runState);
        this.finder = finder;
        this.registry = registry;
        this.signal = signal;
        this.capacity = capacity;
        this.account = handle.account;
    }

    /** Returns the ring for a task that the running task submits, or null if that is to join the global order. */
    public @Nullable LocalQueue ring() {
        return finder.pushTarget(recursive);
    }

    /** Returns what a task that is submitted now needs to know when somebody waits for it. */
    public int origin(boolean inRing) {
        return spareMark | (inRing ? IN_RING : 0) | (recursive ? RECURSIVE : 0);
    }

    /**
     * Tells whether the running task runs inside its waiter, or descends from one that did. A fixed pool would have
     * deadlocked on this work, so it has no order to keep.
     */
    public boolean isRecursive() {
        return recursive;
    }

    public void setRecursive(boolean value) {
        recursive = value;
        if (!value) {
            finder.leaveRecursion();
        }
    }

    /** Call before a task from a queue runs. The worker is no longer free, so a task without a place takes one. */
    public void taskStarts(boolean holdsPlace) {
        if (account != null && capacity != null) {
            if (!holdsPlace) {
                capacity.force();
            }
            account.taskStarts();
        }
    }

    /** Frees the place of the worker's outermost task, unless that has been done. */
    public void taskEnds() {
        if (account != null) {
            account.taskEnds();
        }
    }

    /** Offers half of a join to other workers. The caller then has to signal. */
    public void offerFork(Runnable fork) {
        registry.markForking(handle);
        handle.forks.offer(fork);
    }

    /** Runs a call on this thread, and meanwhile leaves its slot, ring included, to another. */
    public <T extends @Nullable Object> T blocking(Callable<T> call) throws Exception {
        if (handle.slot() == null) {
            return call.call();
        }
        StackRoom.ensure();
        finder.taskBlocks();
        boolean freesPlace = registry.block(handle) && account != null && account.taskEnds();
        try {
            finder.slotChanged();
            if (freesPlace && account != null) {
                // Full fence: see Capacity.Account.wakeWaiters().
                VarHandle.fullFence();
                account.wakeWaiters();
            }
            signal.notifyIfWork();
            return call.call();
        } finally {
            registry.unblock(handle);
            finder.slotChanged();
            if (freesPlace) {
                taskStarts(false);
            }
        }
    }
}
