package dev.ringpool.executor.scheduler.admission;

import dev.ringpool.executor.scheduler.queue.Lanes;
import dev.ringpool.executor.scheduler.queue.QueueEntry;
import dev.ringpool.executor.scheduler.signal.Quiescence;
import dev.ringpool.executor.scheduler.signal.WorkSignal;
import dev.ringpool.executor.scheduler.state.Backlog;
import dev.ringpool.executor.scheduler.state.RunState;
import dev.ringpool.executor.scheduler.state.Slots;
import dev.ringpool.executor.scheduler.state.TaskQueues;
import dev.ringpool.executor.scheduler.state.WorkerSlot;
import dev.ringpool.executor.scheduler.support.StackRoom;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Takes the oldest waiting task out of a full pool. */
public final class Eviction {
    private final RunState runState;
    private final TaskQueues queues;
    private final Slots slots;
    private final Quiescence quiescence;
    private final WorkSignal signal;

    public Eviction(RunState runState, TaskQueues queues, Slots slots, Quiescence quiescence, WorkSignal signal) {
        this.runState = runState;
        this.queues = queues;
        this.slots = slots;
        this.quiescence = quiescence;
        this.signal = signal;
    }

    /** Returns the task, whose place passes to the caller, or null if no task that may be discarded is in a queue. */
    public @Nullable Runnable takeOldest() {
        StackRoom.ensure();
        Runnable oldest;
        // The lock keeps shutdown from finding the pool empty while a task is on its way to another queue.
        synchronized (quiescence) {
            oldest = runState.isShutdown() ? null : search();
        }
        signal.notifyIfWork();
        return oldest;
    }

    /** From the lowest priority up. */
    private @Nullable Runnable search() {
        Lanes lanes = queues.lanes();
        Runnable task = lanes == null ? null : firstDiscardable(lanes.low::poll, true);
        if (task == null) {
            task = firstDiscardable(queues.global()::poll, true);
        }
        for (WorkerSlot slot = slots.nextMarked(0); slot != null && task == null; ) {
            task = firstDiscardable(slot.ring::poll, true);
            slot = slots.nextMarked(slot.index + 1);
        }
        Backlog backlog = queues.backlog();
        if (task == null && backlog != null) {
            task = backlog.evict();
        }
        return task != null || lanes == null ? task : firstDiscardable(lanes.high::poll, true);
    }

    /** The caller holds the lock, gets the task's place, and signals afterwards. */
    @Nullable
    Runnable firstDiscardable(Supplier<@Nullable Object> queue, boolean keyedToo) {
        for (Object task = queue.get(); task != null; task = queue.get()) {
            if (keyedToo && task instanceof Backlog.Proxy proxy) {
                Runnable first = proxy.evictFirst();
                if (first != null) {
                    return first;
                }
            } else if (task instanceof QueueEntry entry && !entry.isDiscardable()) {
                // It was next to run, and stays so.
                queues.countRequeued(1);
                queues.openLanes().timers.add(task);
            } else if (queues.withdraw(task, false)) {
                return (Runnable) task;
            }
        }
        return null;
    }
}
