package dev.ringpool.executor.scheduler.worker;

import dev.ringpool.executor.scheduler.signal.WorkSignal;
import dev.ringpool.executor.scheduler.state.RunState;
import dev.ringpool.executor.scheduler.state.Slots;
import dev.ringpool.executor.scheduler.state.WorkerCounts;
import dev.ringpool.executor.scheduler.state.WorkerHandle;
import dev.ringpool.executor.scheduler.state.WorkerRegistry;
import dev.ringpool.executor.scheduler.state.WorkerSlot;
import dev.ringpool.queues.SpmcRingQueue;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Takes tasks and forks from other workers. Owner only. */
public final class Stealer {
    /** Spreads the cost of a steal, a few cache misses, to under a nanosecond per task. */
    private static final int MAX_BATCH = 256;

    /** A ring whose owner has not been between tasks for this long counts as stuck. */
    static final long STUCK_NANOS = 200_000;

    /** Keeps a patrol's cost independent of the pool's size; the next goes on where this one stopped. */
    private static final int PATROL_VISITS = 16;

    /** About what it takes to wake a thread. Without it, the rxjava workload runs at less than half the speed. */
    private static final long OWNERS_HEAD_START_NANOS = 10_000;

    private final RunState runState;
    private final Slots slots;
    private final WorkerRegistry registry;
    private final WorkSignal signal;
    private final WorkerCounts counts;
    private final Object[] batch = new Object[MAX_BATCH];

    /** Where the next round of visits starts, so that thieves spread out and every victim has its turn. */
    private int nextVictim;

    public Stealer(RunState runState, Slots slots, WorkerRegistry registry, WorkSignal signal, WorkerHandle self) {
        this.runState = runState;
        this.slots = slots;
        this.registry = registry;
        this.signal = signal;
        this.counts = self.counts;
        this.nextVictim = self.index + 1;
    }

    /** Returns another slot whose ring holds tasks, or null after one full pass. */
    @Nullable
    WorkerSlot findVictim(WorkerSlot own) {
        return find(own, Integer.MAX_VALUE, false, 0);
    }

    /**
     * Watches a ring that holds a single task for a moment, and tells whether its owner has taken that. It is often the
     * next step of what the owner is just finishing, and would lose its warm cache on another core.
     */
    boolean ownerKeepsUp(WorkerSlot victim) {
        SpmcRingQueue<Object> ring = victim.ring.oldestRing();
        long added = ring.addedCount();
        if (ring.size() != 1 || !victim.isOwned()) {
            return false;
        }
        for (long start = System.nanoTime(); System.nanoTime() - start < OWNERS_HEAD_START_NANOS; ) {
            Thread.onSpinWait();
        }
        int size = ring.size();
        return size == 0 || (size == 1 && ring.addedCount() != added);
    }

    /** Returns a slot whose ring holds tasks, and whose owner is stuck or gone. */
    @Nullable
    WorkerSlot findStuck(WorkerSlot own, long now) {
        return find(own, PATROL_VISITS, true, now);
    }

    private @Nullable WorkerSlot find(WorkerSlot own, int visits, boolean stuckOnly, long now) {
        int start = nextVictim;
        // Two legs: from the start to the last slot, then from the first slot to the start.
        for (int leg = 0; leg < 2; leg++) {
            WorkerSlot slot = slots.nextMarked(leg == 0 ? start : 0);
            while (slot != null && (leg == 0 || slot.index < start) && visits-- > 0) {
                nextVictim = slot.index + 1;
                if (slot != own && (!stuckOnly || isStuck(slot, now)) && !slot.ring.isEmpty()) {
                    return slot;
                }
                slot = slots.nextMarked(slot.index + 1);
            }
        }
        return null;
    }

    static boolean isStuck(WorkerSlot slot, long now) {
        return !slot.isOwned() || now - slot.lastLook() >= STUCK_NANOS;
    }

    @Nullable
    Object stealOne(WorkerSlot victim) {
        Object task = victim.ring.poll();
        if (task != null) {
            counts.addSteals(1);
        }
        return task;
    }

    /** Returns the victim's oldest task, and moves more to the thief's ring. That is empty, and so stays in order. */
    @Nullable
    Object stealHalf(WorkerSlot victim, WorkerSlot own) {
        int count;
        // The tasks are in no queue for a moment. shutdownNow says stop, and then passes through this monitor.
        synchronized (own) {
            count = runState.isStopping() ? 0 : victim.ring.stealHalf(batch, Math.min(MAX_BATCH, own.ring.room() + 1));
            if (count > 1) {
                own.ring.addAll(batch, 1, count - 1);
            }
        }
        Object first = batch[0];
        Arrays.fill(batch, 0, count, null);
        counts.addSteals(count);
        if (count > 1) {
            // A worker may have parked in that moment.
            signal.notifyWork();
        }
        return first;
    }

    @Nullable
    Object stealFork() {
        for (WorkerHandle at = registry.nextForking(0); at != null; at = registry.nextForking(at.index + 1)) {
            Runnable fork = at.forks.size() == 0 ? null : at.forks.steal();
            if (fork != null) {
                counts.addSteals(1);
                return fork;
            }
        }
        return null;
    }
}
