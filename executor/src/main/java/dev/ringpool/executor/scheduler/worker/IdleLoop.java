package dev.ringpool.executor.scheduler.worker;

import dev.ringpool.executor.scheduler.queue.RingSizing;
import dev.ringpool.executor.scheduler.queue.SubmissionQueue;
import dev.ringpool.executor.scheduler.signal.Quiescence;
import dev.ringpool.executor.scheduler.signal.WorkSignal;
import dev.ringpool.executor.scheduler.state.IdleWorkers;
import dev.ringpool.executor.scheduler.state.RunState;
import dev.ringpool.executor.scheduler.state.WorkerHandle;
import dev.ringpool.executor.scheduler.state.WorkerRegistry;
import dev.ringpool.executor.scheduler.state.WorkerSlot;
import dev.ringpool.executor.scheduler.support.SpinPolicy;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** What a worker does when it has run dry: search, spin while that pays, and then park. See {@link WorkSignal}. */
public final class IdleLoop {
    /**
     * A searcher that has left a task to its owner looks again after this long, and still counts as searching, which
     * spares the owner a wake-up call for each task. See {@link Stealer#ownerKeepsUp} for what that is worth.
     */
    private static final long NAP_NANOS = 50_000;

    /** A thread beyond the worker count waits this long for its next use. */
    private static final long SPARE_KEEP_ALIVE_NANOS = 1_000_000_000;

    private final RunState runState;
    private final WorkerRegistry registry;
    private final IdleWorkers idle;
    private final SubmissionQueue global;
    private final WorkSignal signal;
    private final Quiescence quiescence;
    private final TaskFinder finder;
    private final WorkerHandle self;
    private final SpinPolicy spin = new SpinPolicy();

    /** When the worker last ran out of tasks. */
    private long idleSince = System.nanoTime();

    public IdleLoop(
            RunState runState,
            WorkerRegistry registry,
            IdleWorkers idle,
            SubmissionQueue global,
            WorkSignal signal,
            Quiescence quiescence,
            TaskFinder finder,
            WorkerHandle self) {
        this.runState = runState;
        this.registry = registry;
        this.idle = idle;
        this.global = global;
        this.signal = signal;
        this.quiescence = quiescence;
        this.finder = finder;
        this.self = self;
    }

    void startSearching() {
        idle.startSearching(self);
    }

    /** The first search of a worker that has just been given a slot. Returns null if it is to park. */
    @Nullable
    Object searchAfterCall() {
        registry.woke(self);
        finder.slotChanged();
        Object task = finder.search();
        long now = System.nanoTime();
        spin.waited(now - idleSince);
        return task != null ? found(task, now) : keepSearching(now);
    }

    /** The search of a worker that has run dry. Returns null if it is to park. */
    @Nullable
    Object search() {
        self.counts.setBusy(false);
        idle.startSearching(self);
        wakeBlockedSubmitters();
        idleSince = System.nanoTime();
        finder.idleFrom(idleSince);
        return keepSearching(idleSince);
    }

    private @Nullable Object keepSearching(long start) {
        if (finder.mustStepBack() || !spin.shouldSpin() || !idle.trySpin()) {
            Object task = finder.search();
            return task == null ? null : found(task, start);
        }
        Object task = null;
        long now = start;
        try {
            while (task == null && now - start < SpinPolicy.SPIN_NANOS && !finder.mustStepBack()) {
                task = finder.search();
                if (task == null && finder.leftTaskToOwner()) {
                    now = nap();
                    start = now;
                } else if (task == null) {
                    now = spin.step(start, now);
                }
            }
        } finally {
            idle.stopSpinning();
        }
        if (task == null) {
            spin.wasted();
            return null;
        }
        spin.paid();
        return found(task, now);
    }

    private long nap() {
        Thread.interrupted();
        LockSupport.parkNanos(this, NAP_NANOS);
        return System.nanoTime();
    }

    private Object found(Object task, long now) {
        finder.idleUntil(now);
        self.counts.setBusy(true);
        if (idle.handOver(self) && idle.stopSearching()) {
            signal.notifyIfWork();
        }
        return task;
    }

    private void wakeBlockedSubmitters() {
        if (self.account != null) {
            self.account.wakeWaiters();
        }
    }

    /** Gives up the slot or the errand, and waits for the next. Returns false if the thread has retired. */
    boolean park() {
        self.counts.setBusy(false);
        self.counts.addPark();
        WorkerSlot slot = self.slot();
        boolean enlarged = global.isEnlarged() || (slot != null && slot.ring.isEnlarged());
        if (slot == null) {
            idleSince = System.nanoTime();
        }
        // First, since a waker may count this worker as searching again as soon as it is parked.
        boolean searching = idle.handOver(self);
        try {
            registry.park(self);
        } finally {
            if (searching) {
                idle.stopSearching();
            }
        }
        wakeBlockedSubmitters();
        // Work published before this is seen here; whoever publishes later sees the open slot.
        signal.notifyIfWork();
        quiescence.check();
        return awaitCall(enlarged);
    }

    private boolean awaitCall(boolean enlarged) {
        while (self.isParked()) {
            long idleFor = System.nanoTime() - idleSince;
            boolean spare = registry.threads() > registry.target();
            long keepAlive = registry.keepAliveNanos();
            // shutdownNow may leave this worker a task, and ends the pool in a moment.
            long limit = runState.isStopping() || keepAlive == 0 ? Long.MAX_VALUE : keepAlive;
            if (runState.isEnding() || idleFor >= limit) {
                return !registry.retire(self, 0);
            }
            if (spare && !runState.isStopping()) {
                limit = Math.min(limit, SPARE_KEEP_ALIVE_NANOS);
                if (idleFor >= limit && registry.retire(self, registry.target())) {
                    return false;
                }
            }
            if (enlarged && idleFor >= RingSizing.UNNEEDED_NANOS) {
                enlarged = false;
                shrinkRings();
            } else if (enlarged) {
                limit = Math.min(limit, RingSizing.UNNEEDED_NANOS);
            }
            // A pending interrupt would end every park at once. shutdownNow does not rely on its own: it also wakes.
            Thread.interrupted();
            // Whatever ran since the test above may have used up an unpark.
            boolean sleeps = self.isParked() && !runState.isEnding() && keepAlive == registry.keepAliveNanos();
            if (sleeps && limit == Long.MAX_VALUE) {
                LockSupport.park(this);
            } else if (sleeps) {
                LockSupport.parkNanos(this, limit - idleFor);
            }
        }
        return true;
    }

    /** Gives the memory of a burst back. */
    void shrinkRings() {
        try {
            global.shrinkIfEmpty();
            registry.tidySlots(true);
        } catch (OutOfMemoryError e) {
            // The large rings stay until a worker is next idle.
        }
    }
}
