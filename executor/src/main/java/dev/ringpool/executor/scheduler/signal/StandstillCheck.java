package dev.ringpool.executor.scheduler.signal;

import dev.ringpool.executor.scheduler.queue.Lanes;
import dev.ringpool.executor.scheduler.queue.RingChain;
import dev.ringpool.executor.scheduler.queue.SubmissionQueue;
import dev.ringpool.executor.scheduler.state.Backlog;
import dev.ringpool.executor.scheduler.state.Errand;
import dev.ringpool.executor.scheduler.state.RunState;
import dev.ringpool.executor.scheduler.state.Slots;
import dev.ringpool.executor.scheduler.state.TaskQueues;
import dev.ringpool.executor.scheduler.state.WorkerHandle;
import dev.ringpool.executor.scheduler.state.WorkerRegistry;
import dev.ringpool.executor.scheduler.state.WorkerSlot;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Breaks a standstill that reordering may have caused: every worker is stuck in a task, and a task that may be older
 * than one of theirs waits. A spare then works through that task's queue, until a worker moves again. Only the
 * monitor's thread calls this.
 *
 * <p>A task in a ring may always be older. One in a shared queue may be older than a task that was taken out of order,
 * if it was queued by the time that task was first seen running. Reordering is also inherited: tasks that have swapped
 * places submit their children in the wrong order. That suspicion is far weaker, and so waits far longer. A pool that
 * kept exact order adds no thread. Each queue is in order, and a fixed pool never has more than its size of tasks in
 * progress, so no queue gets more spares at a time than there are workers.
 */
final class StandstillCheck {
    /** Outlasts ordinary slow calls, whose number the pool is to cap, and ends well within a second. */
    private static final long FIRST_PATIENCE_NANOS = 600_000_000;

    /** A worker that computes looks just like one that spins on a flag, and is far more common. */
    private static final int PATIENCE_FACTOR_IF_COMPUTING = 8;

    /** Slow calls that merely share the global queue with the children of reordered tasks stay capped this long. */
    private static final long INHERITED_PATIENCE_NANOS = 5_000_000_000L;

    /** After a rescue, tasks keep their order for about this long. Then the patience is whole again. */
    private static final long ORDERED_NANOS = 2_000_000_000;

    private final RunState runState;
    private final WorkerRegistry registry;
    private final Slots slots;
    private final TaskQueues queues;
    private final SubmissionQueue global;
    private final WorkSignal signal;
    private final Rescues rescues;
    private final List<Rescue> running = new ArrayList<>();

    // For each worker: its count of starts at the last look, and the end of the global queue when that count was new.
    private long[] starts = {};
    private long[] globalEnds = {};

    // Since when no worker with a slot has started a task and the backlog has reached no new low.
    private long stillSince = System.nanoTime();
    private long progress;
    private long lowestBacklog;

    // Since when no task at all has ended. Spares may work for ever for a task that polls.
    private long silentSince = stillSince;
    private long completed;

    private long lastRescue;
    private long progressAtLastRescue;
    private long patience = FIRST_PATIENCE_NANOS;
    private int nextSource;

    StandstillCheck(
            RunState runState,
            WorkerRegistry registry,
            Slots slots,
            TaskQueues queues,
            WorkSignal signal,
            Rescues rescues) {
        this.runState = runState;
        this.registry = registry;
        this.slots = slots;
        this.queues = queues;
        this.global = queues.global();
        this.signal = signal;
        this.rescues = rescues;
    }

    /**
     * Takes one look, and returns for how long no task has started.
     *
     * @param inheritedEnd the position in the global queue before which tasks may have inherited a reordering
     */
    long look(long now, long inheritedEnd) {
        long started = workersProgress();
        noteCounts(now);
        for (int i = running.size() - 1; i >= 0; i--) {
            started += running.get(i).over ? running.remove(i).taken : running.get(i).taken;
        }
        if (!running.isEmpty()) {
            runState.keepOrder(now, ORDERED_NANOS);
        } else if (now - lastRescue > ORDERED_NANOS) {
            patience = FIRST_PATIENCE_NANOS;
        }
        long backlog = queues.queuedCount();
        if (started != progress || backlog < lowestBacklog || runState.isHalted() || signal.isWorkerComing()) {
            progress = started;
            lowestBacklog = backlog;
            stillSince = now;
            silentSince = now;
        } else if (now - stillSince >= patience) {
            rescueIfStuck(now, now - silentSince >= INHERITED_PATIENCE_NANOS ? inheritedEnd : 0);
        }
        return now - stillSince;
    }

    /** Returns a number that changes when a worker with a slot starts a task, or a slot changes hands. */
    private long workersProgress() {
        long sum = 0;
        for (WorkerHandle worker : registry.handles()) {
            sum += worker.slot() == null ? 0 : worker.counts.started() + 1;
        }
        return sum;
    }

    private void noteCounts(long now) {
        WorkerHandle[] workers = registry.handles();
        if (starts.length < workers.length) {
            globalEnds = Arrays.copyOf(globalEnds, workers.length);
            starts = Arrays.copyOf(starts, workers.length);
        }
        long ended = 0;
        for (WorkerHandle worker : workers) {
            // In this order: the task was queued before it started, and so before the global queue is read.
            long started = worker.counts.started();
            if (started != starts[worker.index]) {
                globalEnds[worker.index] = global.end();
                starts[worker.index] = started;
            }
            ended += worker.counts.completed();
        }
        if (ended != completed) {
            completed = ended;
            silentSince = now;
        }
    }

    private void rescueIfStuck(long now, long inheritedEnd) {
        int lastSource = nextSource;
        Rescue rescue = nextRescue(inheritedEnd);
        boolean overdue = now - stillSince >= PATIENCE_FACTOR_IF_COMPUTING * patience;
        if (rescue == null || !(overdue || (now - silentSince >= patience && areAllWaiting()))) {
            nextSource = lastSource;
            return;
        }
        runState.keepOrder(now, ORDERED_NANOS);
        running.add(rescue);
        progressAtLastRescue = rescue.workersProgress;
        rescue.over = !signal.callSpare(rescue);
        if (!rescue.over) {
            patience /= 4;
            lastRescue = now;
        }
        stillSince = now;
    }

    /** The queues take turns, since it is unknown which holds the oldest task. */
    private @Nullable Rescue nextRescue(long inheritedEnd) {
        long overtakenEnd = 0;
        for (WorkerHandle worker : registry.handles()) {
            // Also one that is inside a blocking call, and so has no slot.
            boolean inTask = worker.counts.isBusy() && worker.errand() == null;
            if (inTask && worker.outOfOrder && worker.index < starts.length) {
                overtakenEnd = Math.max(overtakenEnd, globalEnds[worker.index]);
            }
        }
        List<RingChain<?>> sources = new ArrayList<>();
        for (WorkerSlot slot : slots.all()) {
            sources.add(slot.ring);
        }
        sources.add(global);
        Lanes lanes = queues.lanes();
        if (lanes != null && overtakenEnd > 0) {
            sources.add(lanes.timers);
        }
        long olderEnd = Math.max(overtakenEnd, inheritedEnd);
        Backlog backlog = queues.backlog();
        Errand keys = backlog != null && global.mayHoldAnyBefore(olderEnd) ? backlog.catchUp() : null;
        int count = sources.size() + (keys == null ? 0 : 1);
        if (keys != null && workersProgress() != progressAtLastRescue) {
            // In a new standstill the keys come first: what is ahead of them in the global queue may all wait for them.
            nextSource = sources.size() - 1;
        }
        for (int tries = 0; tries < count; tries++) {
            nextSource = (nextSource + 1) % count;
            Rescue rescue = nextSource < sources.size()
                    ? new Rescue(sources.get(nextSource), null, olderEnd)
                    : new Rescue(global, keys, olderEnd);
            if (rescue.mayFindOlder()
                    && running.stream().filter(rescue::hasSameSource).count() < registry.target()) {
                return rescue;
            }
        }
        return null;
    }

    /** A thread that waits for I/O counts as runnable, but is in a native method. */
    private boolean areAllWaiting() {
        for (WorkerHandle worker : registry.handles()) {
            Thread thread = worker.thread;
            if (worker.slot() != null && thread != null && thread.getState() == Thread.State.RUNNABLE) {
                StackTraceElement[] stack = thread.getStackTrace();
                if (stack.length == 0 || !stack[0].isNativeMethod()) {
                    return false;
                }
            }
        }
        return true;
    }

    private final class Rescue implements Errand {
        private final RingChain<?> source;

        /** Stands in for the queue, to reach the keys that have been sent to its back. */
        private final @Nullable Errand keys;

        /** Tasks in the global queue may be older only before this position. */
        private final long olderEnd;

        private final long workersProgress = workersProgress();

        // Written by the spare.
        volatile long taken;
        volatile boolean over;
        private boolean first;

        Rescue(RingChain<?> source, @Nullable Errand keys, long olderEnd) {
            this.source = source;
            this.keys = keys;
            this.olderEnd = olderEnd;
        }

        boolean hasSameSource(Rescue other) {
            return source == other.source && (keys == null) == (other.keys == null);
        }

        boolean mayFindOlder() {
            return source == global ? global.mayHoldAnyBefore(olderEnd) : !source.isEmpty();
        }

        @Override
        @SuppressWarnings("NonAtomicVolatileUpdate") // One writer.
        public @Nullable Object next() {
            if (taken == 0) {
                first = rescues.countStandstill();
            }
            boolean stuck = !runState.isHalted() && workersProgress() == workersProgress;
            Object task = !(stuck && mayFindOlder()) ? null : keys != null ? keys.next() : source.poll();
            over = task == null;
            taken++;
            if (task == null && first) {
                rescues.explainStandstill();
            }
            return task;
        }

        @Override
        public boolean isCapped() {
            return false;
        }
    }
}
