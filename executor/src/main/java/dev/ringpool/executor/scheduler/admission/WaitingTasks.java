package dev.ringpool.executor.scheduler.admission;

import dev.ringpool.executor.scheduler.queue.Capacity;
import dev.ringpool.executor.scheduler.queue.Lanes;
import dev.ringpool.executor.scheduler.queue.QueueEntry;
import dev.ringpool.executor.scheduler.queue.RingChain;
import dev.ringpool.executor.scheduler.signal.Quiescence;
import dev.ringpool.executor.scheduler.signal.WorkSignal;
import dev.ringpool.executor.scheduler.state.Backlog;
import dev.ringpool.executor.scheduler.state.RunState;
import dev.ringpool.executor.scheduler.state.Slots;
import dev.ringpool.executor.scheduler.state.TaskQueues;
import dev.ringpool.executor.scheduler.state.TombstoneSweeper;
import dev.ringpool.executor.scheduler.state.WorkerSlot;
import dev.ringpool.executor.scheduler.support.StackRoom;
import dev.ringpool.executor.scheduler.worker.Worker;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Lets any thread look at the tasks that wait, and take them out. It shows those that a full pool could discard, and no
 * tombstones. A task leaves a ring by the same claim as a worker's, so it goes to a worker or to the caller, never to
 * both. One that a thief is moving between two rings just then is not seen, and runs.
 */
public final class WaitingTasks {
    private final RunState runState;
    private final TaskQueues queues;
    private final Slots slots;
    private final Quiescence quiescence;
    private final WorkSignal signal;
    private final Eviction eviction;
    private final @Nullable Capacity capacity;

    public WaitingTasks(
            RunState runState,
            TaskQueues queues,
            Slots slots,
            Quiescence quiescence,
            WorkSignal signal,
            Eviction eviction,
            @Nullable Capacity capacity) {
        this.runState = runState;
        this.queues = queues;
        this.slots = slots;
        this.quiescence = quiescence;
        this.signal = signal;
        this.eviction = eviction;
        this.capacity = capacity;
    }

    /** By priority. Rings come before the global queue, since they hold the older tasks as a rule. */
    private List<RingChain<?>> chains() {
        List<RingChain<?>> chains = new ArrayList<>();
        for (WorkerSlot slot = slots.nextMarked(0); slot != null; slot = slots.nextMarked(slot.index + 1)) {
            chains.add(slot.ring);
        }
        chains.add(queues.global());
        Lanes lanes = queues.lanes();
        if (lanes != null) {
            chains.add(0, lanes.high);
            chains.add(lanes.low);
        }
        return chains;
    }

    private boolean isShown(Object task) {
        return !(task instanceof QueueEntry entry) || (entry.isDiscardable() && !entry.isTombstone(queues));
    }

    /** Returns a new list of the tasks, with the keyed ones last. */
    public List<Runnable> list() {
        List<Object> entries = new ArrayList<>();
        for (RingChain<?> chain : chains()) {
            chain.copyTo(entries);
        }
        List<Runnable> tasks = new ArrayList<>(entries.size());
        for (Object entry : entries) {
            if (isShown(entry)) {
                tasks.add((Runnable) entry);
            }
        }
        // This filter notes each task, and matches none.
        removeKeyed(task -> !tasks.add(task), Integer.MAX_VALUE);
        return tasks;
    }

    private int removeKeyed(Predicate<Runnable> filter, int most) {
        Backlog backlog = queues.backlog();
        return backlog == null || most == 0 ? 0 : backlog.removeIf(filter, most);
    }

    /** Returns the task that {@link #takeFirst} would take, or null. */
    public @Nullable Runnable first() {
        for (RingChain<?> chain : chains()) {
            if (chain.find(this::isShown) instanceof Runnable task) {
                return task;
            }
        }
        return null;
    }

    /**
     * Takes out the first task and hands it over, or returns false if there is none. If the taker throws, the task goes
     * to the back of the global queue; until that is known it keeps its place, and keeps the pool from ending. A
     * keyed task could not be put back in its order, and so is never taken.
     */
    public boolean takeFirst(Consumer<Runnable> taker) {
        StackRoom.ensure();
        Runnable task = pollAndHold();
        boolean taken = false;
        try {
            if (task != null) {
                taker.accept(task);
                taken = true;
            }
        } finally {
            if (task != null && (taken || !putBack(task)) && capacity != null) {
                capacity.free(1);
            }
            signal.notifyIfWork();
            if (task != null) {
                quiescence.release();
            } else {
                // The last entries may have been tombstones.
                quiescence.check();
            }
        }
        return taken;
    }

    private @Nullable Runnable pollAndHold() {
        synchronized (quiescence) {
            if (runState.isStopping()) {
                return null;
            }
            for (RingChain<?> chain : chains()) {
                Runnable task = eviction.firstDiscardable(chain::poll, false);
                if (task != null) {
                    quiescence.holdEvenIfShutDown();
                    return task;
                }
            }
            return null;
        }
    }

    /** Returns false after {@code shutdownNow}, which nobody is left to tell of the task but its own waiters. */
    private boolean putBack(Runnable task) {
        synchronized (quiescence) {
            if (!runState.isStopping()) {
                if (task instanceof QueueEntry entry) {
                    entry.enterQueue(queues, Worker.ORDERED);
                }
                queues.global().addEvenIfClosed(task);
                return true;
            }
        }
        if (task instanceof Future<?> future) {
            future.cancel(false);
        }
        return false;
    }

    /** Takes out those of the listed tasks that still wait, and returns how many. Each queue it touches is copied. */
    public int remove(List<Runnable> listed) {
        Removal removal = new Removal(listed);
        int removed = 0;
        StackRoom.ensure();
        try {
            for (RingChain<?> chain : chains()) {
                if (removal.wantsMore() && chain.find(removal.wanted::contains) != null) {
                    chain.removeIf(removal);
                }
            }
        } finally {
            for (int i = 0; i < removal.count; i++) {
                removed += queues.withdraw(removal.taken[i], true) ? 1 : 0;
            }
            quiescence.check();
        }
        return removed + removeKeyed(removal.wanted::contains, listed.size() - removal.count);
    }

    public void dropTombstones() {
        if (queues.tombstones() > 0) {
            new TombstoneSweeper(queues, slots).sweep(null);
            quiescence.check();
        }
    }

    /** Runs inside a queue, and so allocates nothing and calls no method of a task. */
    private static final class Removal implements Predicate<Object> {
        final Set<Object> wanted = Collections.newSetFromMap(new IdentityHashMap<>());
        final Object[] taken;
        int count;

        Removal(List<Runnable> listed) {
            wanted.addAll(listed);
            taken = new Object[listed.size()];
        }

        boolean wantsMore() {
            return count < taken.length;
        }

        @Override
        public boolean test(Object task) {
            boolean takes = wantsMore() && wanted.contains(task);
            if (takes) {
                taken[count++] = task;
            }
            return takes;
        }
    }
}
