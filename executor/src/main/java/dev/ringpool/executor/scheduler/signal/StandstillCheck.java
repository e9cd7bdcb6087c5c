package dev.ringpool.executor.scheduler.signal;

import dev.ringpool.executor.scheduler.queue.SubmissionQueue;
import dev.ringpool.executor.scheduler.state.Errand;
import dev.ringpool.executor.scheduler.state.RunState;
import dev.ringpool.executor.scheduler.state.Slots;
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
 * <p>A task in a ring may always be older. One in the global queue may be older only than a task that was taken out of
 * order, and only if it was queued by the time that task was first seen running. So a pool that kept exact order adds
 * no thread. Each queue is in order, and a fixed pool never has more than its size of tasks in progress, so no queue
 * gets more spares at a time than there are workers.
 */
final class StandstillCheck {
    /** Outlasts ordinary slow calls, whose number the pool is to cap, and ends well within a second. */
    private static final long FIRST_PATIENCE_NANOS = 600_000_000;

    /** A worker that computes looks just like one that spins on a flag, and is far more common. */
    private static final int PATIENCE_FACTOR_IF_COMPUTING = 8;

    /** After a rescue, tasks keep their order for about this long. Then the patience is whole again. */
    private static final long ORDERED_NANOS = 2_000_000_000;

    private final RunState runState;
    private final WorkerRegistry registry;
    private final Slots slots;
    private final SubmissionQueue global;
    private final WorkSignal signal;
    private final Rescues rescues;
    private final List<Rescue> running = new ArrayList<>();

    // For each worker: its count of starts at the last look, and how many tasks the global queue had been given when
    // that count was new.
    private long[] starts = {};
    private long[] globalCounts = {};

    private long progress;
    private long stillSince = System.nanoTime();
    private long lastRescue;
    private long patience = FIRST_PATIENCE_NANOS;
    private int nextSource;

    StandstillCheck(
            RunState runState,
            WorkerRegistry registry,
            Slots slots,
            SubmissionQueue global,
            WorkSignal signal,
            Rescues rescues) {
        this.runState = runState;
        this.registry = registry;
        this.slots = slots;
        this.global = global;
        this.signal = signal;
        this.rescues = rescues;
    }

    /** Takes one look, and returns for how long no task has started. */
    long look(long now) {
        long started = workersProgress();
        noteStarts();
        for (int i = running.size() - 1; i >= 0; i--) {
            started += running.get(i).over ? running.remove(i).taken : running.get(i).taken;
        }
        if (!running.isEmpty()) {
            runState.keepOrder(now, ORDERED_NANOS);
        } else if (now - lastRescue > ORDERED_NANOS) {
            patience = FIRST_PATIENCE_NANOS;
        }
        if (started != progress || runState.isHalted() || signal.isWorkerComing()) {
            progress = started;
            stillSince = now;
        } else if (now - stillSince >= patience) {
            rescueIfStuck(now);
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

    private void noteStarts() {
        WorkerHandle[] workers = registry.handles();
        if (starts.length < workers.length) {
            globalCounts = Arrays.copyOf(globalCounts, workers.length);
            starts = Arrays.copyOf(starts, workers.length);
        }
        for (WorkerHandle worker : workers) {
            // In this order: the task was queued before it started, and so before the global queue is read.
            long started = worker.counts.started();
            if (started != starts[worker.index]) {
                globalCounts[worker.index] = global.addedCount();
                starts[worker.index] = started;
            }
        }
    }

    private void rescueIfStuck(long now) {
        int lastSource = nextSource;
        Rescue rescue = nextRescue();
        if (rescue == null || (now - stillSince < PATIENCE_FACTOR_IF_COMPUTING * patience && !areAllWaiting())) {
            nextSource = lastSource;
            return;
        }
        runState.keepOrder(now, ORDERED_NANOS);
        running.add(rescue);
        rescue.over = !signal.callSpare(rescue);
        if (!rescue.over) {
            patience /= 4;
            lastRescue = now;
            rescues.countStandstill();
        }
        stillSince = now;
    }

    /** The queues take turns, since it is unknown which holds the oldest task. */
    private @Nullable Rescue nextRescue() {
        long olderBelow = 0;
        for (WorkerHandle worker : registry.handles()) {
            if (worker.slot() != null && worker.outOfOrder && worker.index < starts.length) {
                olderBelow = Math.max(olderBelow, globalCounts[worker.index]);
            }
        }
        WorkerSlot[] rings = slots.all();
        for (int tries = 0; tries <= rings.length; tries++) {
            nextSource = (nextSource + 1) % (rings.length + 1);
            WorkerSlot source = nextSource < rings.length ? rings[nextSource] : null;
            boolean holdsOlder = source != null ? !source.ring.isEmpty() : global.mayHoldAnyOfFirst(olderBelow);
            if (holdsOlder
                    && running.stream().filter(other -> other.source == source).count() < registry.target()) {
                return new Rescue(source, olderBelow);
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
        /** Null for the global queue. */
        final @Nullable WorkerSlot source;

        private final long olderBelow;
        private final long workersProgress = workersProgress();

        // Written by the spare.
        volatile long taken;
        volatile boolean over;

        Rescue(@Nullable WorkerSlot source, long olderBelow) {
            this.source = source;
            this.olderBelow = olderBelow;
        }

        @Override
        @SuppressWarnings("NonAtomicVolatileUpdate") // One writer.
        public @Nullable Object next() {
            Object task = null;
            if (!runState.isHalted() && workersProgress() == workersProgress) {
                task = source != null
                        ? source.ring.poll()
                        : global.mayHoldAnyOfFirst(olderBelow) ? global.poll() : null;
            }
            over = task == null;
            taken++;
            return task;
        }

        @Override
        public boolean isCapped() {
            return false;
        }
    }
}
