package dev.ringpool.executor.scheduler.admission;

import dev.ringpool.executor.scheduler.queue.Capacity;
import dev.ringpool.executor.scheduler.queue.LocalQueue;
import dev.ringpool.executor.scheduler.queue.QueueEntry;
import dev.ringpool.executor.scheduler.queue.SubmissionQueue;
import dev.ringpool.executor.scheduler.signal.StandstillMonitor;
import dev.ringpool.executor.scheduler.signal.WorkSignal;
import dev.ringpool.executor.scheduler.signal.WorkerSpawner;
import dev.ringpool.executor.scheduler.state.RunState;
import dev.ringpool.executor.scheduler.state.TaskQueues;
import dev.ringpool.executor.scheduler.worker.Worker;
import dev.ringpool.executor.scheduler.worker.WorkerThreads;
import org.jspecify.annotations.Nullable;

/** Puts a task into the right queue, and sees to it that a worker comes. There is one for each priority in use. */
public final class TaskSubmitter {
    private final RunState runState;
    private final TaskQueues queues;
    private final @Nullable Capacity capacity;
    private final WorkerThreads threads;
    private final WorkerSpawner spawner;
    private final WorkSignal signal;
    private final StandstillMonitor monitor;
    private final SubmissionQueue shared;

    /** Only ordinary tasks go to rings. */
    private final boolean usesRings;

    public TaskSubmitter(
            RunState runState,
            TaskQueues queues,
            @Nullable Capacity capacity,
            WorkerThreads threads,
            WorkerSpawner spawner,
            WorkSignal signal,
            StandstillMonitor monitor,
            SubmissionQueue shared) {
        this.runState = runState;
        this.queues = queues;
        this.capacity = capacity;
        this.threads = threads;
        this.spawner = spawner;
        this.signal = signal;
        this.monitor = monitor;
        this.shared = shared;
        this.usesRings = shared == queues.global();
    }

    /**
     * Queues a task, or returns false if the pool is full or shut down. In a bounded pool this takes a place, unless the
     * caller has one already, and gives it back unless the task is queued.
     */
    public boolean submit(Runnable task, boolean hasPlace) {
        Worker worker = threads.current();
        if (capacity != null) {
            return submitBounded(task, hasPlace, worker, capacity);
        }
        if (!enqueue(task, worker)) {
            return false;
        }
        signal.notifyWork();
        return true;
    }

    private boolean enqueue(Runnable task, @Nullable Worker worker) {
        LocalQueue ring = worker != null && usesRings ? worker.ring() : null;
        if (worker != null && ring != null) {
            enter(task, worker, true);
            ring.add(task);
            worker.counts.addSubmitted(1);
            return true;
        }
        if (!prepare()) {
            return false;
        }
        enter(task, worker, false);
        return shared.add(task) && noteAdded(worker);
    }

    private boolean noteAdded(@Nullable Worker worker) {
        if (worker != null && usesRings) {
            monitor.noteNestedSubmit();
        }
        return true;
    }

    private boolean prepare() {
        if (runState.isShutdown()) {
            return false;
        }
        spawner.ensureThread();
        return true;
    }

    private void enter(Object task, @Nullable Worker worker, boolean inRing) {
        if (task instanceof QueueEntry entry) {
            entry.enterQueue(queues, worker == null ? Worker.ORDERED : worker.origin(inRing));
        }
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // See Capacity.stranded.
    private boolean submitBounded(Runnable task, boolean hasPlace, @Nullable Worker worker, Capacity bound) {
        Capacity.Account account = worker == null ? null : worker.handle.account;
        if (!hasPlace && !(account != null ? account.tryTake() : bound.tryTake(1))) {
            // If the factory has failed so far, no submit gets far enough to try it again.
            signal.notifyIfWork();
            return false;
        }
        boolean queued = false;
        try {
            queued = enqueue(task, worker);
        } finally {
            if (!queued) {
                try {
                    giveBack(task, bound);
                } catch (StackOverflowError e) {
                    bound.stranded++;
                }
            }
        }
        if (queued) {
            signal.notifyWork();
        }
        return queued;
    }

    private void giveBack(Object task, Capacity bound) {
        if (task instanceof QueueEntry entry && !entry.withdraw(queues)) {
            // A cancel has freed the place already.
            queues.countCancelled(-1);
        } else {
            bound.free(1);
        }
    }

    /** Like {@link #submit}, for all of the tasks or none, in one step. */
    @SuppressWarnings("NonAtomicVolatileUpdate") // See Capacity.stranded.
    public boolean submitAll(Object[] tasks) {
        if (capacity != null && !capacity.tryTake(tasks.length)) {
            signal.notifyIfWork();
            return false;
        }
        boolean queued = false;
        try {
            queued = enqueueAll(tasks, threads.current());
        } finally {
            for (int i = 0; capacity != null && !queued && i < tasks.length; i++) {
                try {
                    giveBack(tasks[i], capacity);
                } catch (StackOverflowError e) {
                    capacity.stranded++;
                }
            }
        }
        if (queued) {
            signal.notifyWork(tasks.length);
        }
        return queued;
    }

    private boolean enqueueAll(Object[] tasks, @Nullable Worker worker) {
        if (!prepare()) {
            return false;
        }
        LocalQueue ring = worker != null && usesRings ? worker.ring() : null;
        for (Object task : tasks) {
            enter(task, worker, ring != null);
        }
        if (worker == null || ring == null) {
            return shared.addAll(tasks) && noteAdded(worker);
        }
        // The ring publishes a batch with a volatile store, which is the fence before the signal.
        ring.addAll(tasks, 0, tasks.length);
        worker.counts.addSubmitted(tasks.length);
        return true;
    }
}
