package dev.ringpool.executor.scheduler.state;

import dev.ringpool.executor.scheduler.queue.Capacity;
import dev.ringpool.executor.scheduler.queue.ForkDeque;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** What other threads see of a worker. It outlives its thread and passes to the next, so the counters stay exact. */
public final class WorkerHandle {
    public final int index;
    public final WorkerCounts counts = new WorkerCounts();
    public final ForkDeque forks = new ForkDeque();

    /** Written by the worker's own thread, and cleared under the registry's lock. */
    public volatile @Nullable Thread thread;

    /** Whether the running task may be newer than one in the global queue. Written by the owner when that changes. */
    public volatile boolean outOfOrder;

    /** The future of this pool that the running task waits for with no time limit. Written by the owner. */
    public volatile @Nullable Future<?> awaited;

    /** Whether a fixed pool could be in that same wait. Written by the owner, before {@link #awaited}. */
    public boolean awaitsInOrder;

    /** What the thread sleeps for, with no time limit. Written by the owner. */
    public volatile @Nullable Completion sleepsFor;

    /** Whether this counts among the searchers. Written by the owner, or by the waker before it clears the next. */
    boolean searching;

    // Written under the registry's lock.
    volatile boolean parked;
    volatile @Nullable WorkerSlot slot;
    volatile @Nullable Errand errand;

    // Guarded by the registry's lock.
    @Nullable
    WorkerHandle next;

    boolean waking;

    /** Null in an unbounded pool. */
    public final Capacity.@Nullable Account account;

    WorkerHandle(int index, Capacity.@Nullable Account account) {
        this.index = index;
        this.account = account;
    }

    public boolean isParked() {
        return parked;
    }

    public @Nullable WorkerSlot slot() {
        return slot;
    }

    public @Nullable Errand errand() {
        return errand;
    }

    /** Throws what {@link Thread#interrupt} does. */
    public void interruptThread() {
        Thread running = thread;
        if (running != null) {
            try {
                running.interrupt();
            } finally {
                forks.alert();
            }
        }
    }
}
