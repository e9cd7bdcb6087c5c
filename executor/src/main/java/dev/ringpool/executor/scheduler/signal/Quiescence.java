package dev.ringpool.executor.scheduler.signal;

import dev.ringpool.executor.scheduler.state.Completion;
import dev.ringpool.executor.scheduler.state.RunState;
import dev.ringpool.executor.scheduler.state.Slots;
import dev.ringpool.executor.scheduler.state.TaskQueues;
import dev.ringpool.executor.scheduler.state.TombstoneSweeper;
import dev.ringpool.executor.scheduler.state.WorkerHandle;
import dev.ringpool.executor.scheduler.state.WorkerRegistry;
import dev.ringpool.executor.scheduler.support.LifeEvents;
import dev.ringpool.executor.scheduler.support.PoolLog;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Notices when no task is queued or running, and ends a pool that is shut down. Its monitor also guards changes of the
 * run state, and whatever moves a task between queues from outside a worker.
 *
 * <p>After {@code shutdown} every worker stays until the whole pool is quiet, since a running task may still fork, or
 * wait for a task that it queued just in time.
 */
public final class Quiescence {
    private final RunState runState;
    private final WorkerRegistry registry;
    private final TaskQueues queues;
    private final Slots slots;
    private final LifeEvents events;
    private final PoolLog log;
    private final CountDownLatch terminated = new CountDownLatch(1);

    /** Opened when the pool is next quiet. Null while nobody waits for that. Written under the monitor. */
    private volatile @Nullable CountDownLatch quiet;

    /** Reasons not to end yet, such as timers that are still to fire. Guarded by the monitor. */
    private int holds;

    private boolean terminating;

    public Quiescence(
            RunState runState,
            WorkerRegistry registry,
            TaskQueues queues,
            Slots slots,
            LifeEvents events,
            PoolLog log) {
        this.runState = runState;
        this.registry = registry;
        this.queues = queues;
        this.slots = slots;
        this.events = events;
        this.log = log;
    }

    /** Called after anything that may leave the pool with no task queued or running. */
    public void check() {
        if ((runState.isShutdown() || quiet != null) && settle()) {
            try {
                events.terminated();
            } catch (Throwable failure) {
                log.hookFailed("termination", failure);
            }
            terminated.countDown();
        }
    }

    /** Returns true to the one caller that is to announce the termination. */
    private synchronized boolean settle() {
        if (runState.isPaused() && registry.awake() == 0 && queues.tombstones() > 0) {
            // No worker will come to skip them.
            new TombstoneSweeper(queues, slots).sweep(null);
        }
        // Under the registry's lock no worker is called, so nothing can leave a queue unseen.
        synchronized (registry) {
            if (registry.awake() > 0 || queues.isLentOut() || !queues.isEmpty()) {
                return false;
            }
            if (runState.isShutdown() && !runState.isEnding() && holds == 0) {
                end();
            }
        }
        CountDownLatch waiters = quiet;
        if (waiters != null) {
            quiet = null;
            waiters.countDown();
        }
        boolean last = runState.isEnding() && !terminating && registry.allGone();
        terminating |= last;
        return last;
    }

    /** For a task of a pool that is shut down: waits until all others have ended, or can only end after it. */
    public boolean awaitOtherTasks(WorkerHandle self, long nanos) throws InterruptedException {
        self.sleepsFor = this::isTerminated;
        try {
            for (long start = System.nanoTime(); !areAllAsleep(); Thread.sleep(1)) {
                if (System.nanoTime() - start >= nanos) {
                    return false;
                }
            }
            return true;
        } finally {
            self.sleepsFor = null;
        }
    }

    private synchronized boolean areAllAsleep() {
        synchronized (registry) {
            int running = registry.awake();
            for (WorkerHandle worker : registry.handles()) {
                Completion awaited = worker.sleepsFor;
                running -= awaited != null && !awaited.isDone() ? 1 : 0;
            }
            // Tombstones do not count: if the sleepers hold every slot, nobody comes to skip them.
            return holds == 0 && running <= 0 && queues.holdOnlyTombstones();
        }
    }

    /** Sends the workers away. The caller holds the monitor. */
    public void end() {
        // Store, then wake: pairs with the loop in IdleLoop.awaitCall().
        runState.end();
        registry.unparkAll();
    }

    /** Waits for a moment at which no task is queued or running. */
    public boolean awaitQuiet(long nanos) throws InterruptedException {
        CountDownLatch latch;
        synchronized (this) {
            latch = quiet;
            if (latch == null) {
                latch = new CountDownLatch(1);
                quiet = latch;
            }
        }
        check();
        return latch.await(nanos, TimeUnit.NANOSECONDS);
    }

    public boolean awaitTermination(long nanos) throws InterruptedException {
        // With no time to wait, an interrupt makes no difference.
        return isTerminated() || (nanos > 0 && terminated.await(nanos, TimeUnit.NANOSECONDS));
    }

    public boolean isTerminated() {
        return terminated.getCount() == 0;
    }

    /** Keeps {@code shutdown} from ending the pool until {@link #release}. Returns false once it is shut down. */
    public synchronized boolean hold() {
        if (runState.isShutdown()) {
            return false;
        }
        holds++;
        return true;
    }

    /** Like {@link #hold}, for a caller that has just taken a task out of a queue under the monitor. */
    public synchronized void holdEvenIfShutDown() {
        holds++;
    }

    public void release() {
        synchronized (this) {
            holds--;
        }
        check();
    }
}
