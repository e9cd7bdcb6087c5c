package dev.ringpool.executor.scheduler.state;

import dev.ringpool.executor.scheduler.queue.QueueEntry;
import dev.ringpool.executor.scheduler.queue.SubmissionQueue;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Drops tombstones that no worker comes by to skip, as when all are inside long tasks. Without it the promise
 * that memory is given back breaks: a parent that runs its children itself keeps every result alive, as {@code
 * WaitingOnChildrenTest} shows, and cancels let a bounded queue grow without end.
 */
public final class TombstoneSweeper implements Predicate<Object> {
    /** Spreads the cost of a sweep, and is the most results that one thread's tombstones keep in a short queue. */
    private static final int FEWEST_TOMBSTONES = 64;

    private final TaskQueues queues;
    private final Slots slots;

    /** A hint: threads that share a sweeper may lose a count. */
    private long untilSweep = FEWEST_TOMBSTONES;

    public TombstoneSweeper(TaskQueues queues, Slots slots) {
        this.queues = queues;
        this.slots = slots;
    }

    /**
     * Notes one more tombstone, in the given slot's ring if that is known. A sweep comes after as many as the last one
     * kept tasks, so each pays for one step.
     */
    public void count(@Nullable WorkerSlot slot) {
        if (--untilSweep <= 0) {
            untilSweep = FEWEST_TOMBSTONES;
            untilSweep = Math.max(FEWEST_TOMBSTONES, sweep(slot));
        }
    }

    /** Sweeps one ring, or else all queues, and returns how many tasks are left there. */
    public long sweep(@Nullable WorkerSlot only) {
        long left = 0;
        try {
            if (only != null) {
                queues.countDropped(only.ring.removeIf(this));
                return only.ring.size();
            }
            for (SubmissionQueue queue : queues.shared()) {
                queues.countDropped(queue.isEmpty() ? 0 : queue.removeIf(this));
                left += queue.size();
            }
            for (WorkerSlot slot = slots.nextMarked(0); slot != null; slot = slots.nextMarked(slot.index + 1)) {
                left += sweep(slot);
            }
        } catch (OutOfMemoryError e) {
            // Nothing has moved, and the next sweep tries again.
        }
        return left;
    }

    @Override
    public boolean test(Object task) {
        return task instanceof QueueEntry entry && entry.dropIfTombstone(queues);
    }
}
