package dev.ringpool.executor.futures;

import dev.ringpool.executor.scheduler.queue.Capacity;
import dev.ringpool.executor.scheduler.queue.ForkDeque;
import dev.ringpool.executor.scheduler.state.Completion;
import dev.ringpool.executor.scheduler.support.StackRoom;
import dev.ringpool.executor.scheduler.worker.Job;
import dev.ringpool.executor.scheduler.worker.Worker;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.RunnableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * A submitted task and its future, in one object of 40 bytes. Whoever moves the state from NEW to RUNNING runs the
 * task: the worker that takes it from a queue, or one that {@link AwaitedTasks} has chosen.
 */
public class TaskFuture<V extends @Nullable Object> extends Job implements RunnableFuture<V>, Completion {
    // The phase, in the low bits of the state.
    private static final int NEW = 0;
    private static final int RUNNING = 1;
    private static final int SUCCEEDED = 2;
    private static final int FAILED = 3;
    private static final int CANCELLED = 4;
    private static final int PHASE = 7;

    /** The work is a Runnable, and the outcome already holds its result. */
    private static final int RUNNABLE = 8;

    /** It is in a queue of its own pool, with a place. Otherwise it is someone else's to run or drop. */
    private static final int QUEUED = 16;

    /** It was run or cancelled while queued, its place is free, and its entry has not been skipped yet. */
    private static final int TOMBSTONE = 32;

    /** A canceller is interrupting the runner, which stays until that is over. */
    private static final int INTERRUPTING = 64;

    /** The runner's interrupt is the canceller's, and not one of its own. */
    private static final int INTERRUPTED = 128;

    /** The caller of {@code invokeAll} or {@code invokeAny} waits for it, and nobody else knows it. */
    private static final int INVOKED = 256;

    /** Only its submitter can reach it yet, so the state needs no CAS. */
    private static final int PRIVATE = 512;

    @SuppressWarnings("rawtypes")
    private static final AtomicIntegerFieldUpdater<TaskFuture> STATE =
            AtomicIntegerFieldUpdater.newUpdater(TaskFuture.class, "state");

    @SuppressWarnings("rawtypes")
    private static final AtomicReferenceFieldUpdater<TaskFuture, Object> RUNNER =
            AtomicReferenceFieldUpdater.newUpdater(TaskFuture.class, Object.class, "runner");

    @SuppressWarnings("rawtypes")
    private static final AtomicReferenceFieldUpdater<TaskFuture, CountDownLatch> LATCH =
            AtomicReferenceFieldUpdater.newUpdater(TaskFuture.class, CountDownLatch.class, "latch");

    final PoolFutures pool;

    /** Changed by CAS only, once it is shared. */
    private volatile int state;

    /** See {@link Worker#origin}. Written by the submitter, before the state says QUEUED. */
    int origin;

    /** Cleared by whoever ends the task. */
    private @Nullable Object work;

    /** Written by the runner before the state's CAS, and read after a load of the state. */
    private @Nullable Object outcome;

    /** The Worker, or else the Thread, that runs the task. Written by it just after its claim. */
    private volatile @Nullable Object runner;

    /** Set by the first thread that has to park. */
    private volatile @Nullable CountDownLatch latch;

    public TaskFuture(PoolFutures pool, Callable<V> task) {
        this.pool = pool;
        this.work = Objects.requireNonNull(task, "task must not be null.");
        STATE.lazySet(this, PRIVATE);
    }

    public TaskFuture(PoolFutures pool, Runnable task, V result) {
        this.pool = pool;
        this.work = Objects.requireNonNull(task, "task must not be null.");
        this.outcome = result;
        STATE.lazySet(this, PRIVATE | RUNNABLE);
    }

    /** Call before another thread can reach this future by any way but a queue. */
    public final void share() {
        int seen = state;
        if ((seen & PRIVATE) != 0) {
            STATE.lazySet(this, seen & ~PRIVATE);
        }
    }

    /** Call before {@link #share}. */
    final void markInvoked() {
        STATE.lazySet(this, state | INVOKED);
    }

    /** Tells whether only a cancel can release the caller that waits for this future, once it has left its queue. */
    public boolean hasHiddenWaiter() {
        return (state & INVOKED) != 0;
    }

    /** Called once, by the thread that completes or cancels this future. */
    protected void done() {}

    /** Tells whether the task is cancelled at a deadline. */
    protected boolean hasDeadline() {
        return false;
    }

    @Override
    public final void enterQueue(Object holder, int from) {
        if (holder != pool.scheduler.queues) {
            return;
        }
        origin = from;
        int seen = state;
        if ((seen & PRIVATE) != 0) {
            // Release, like the store into the ring that follows.
            STATE.lazySet(this, (seen & ~PRIVATE) | QUEUED);
        } else {
            change(0, QUEUED);
        }
    }

    /** Clears and sets bits of the state in one step, and returns the state before. */
    private int change(int clear, int set) {
        while (true) {
            int seen = state;
            if (STATE.compareAndSet(this, seen, (seen & ~clear) | set)) {
                return seen;
            }
        }
    }

    @Override
    public final boolean withdraw(Object holder) {
        // After this nobody makes a tombstone of it, so the answer stays true.
        return holder != pool.scheduler.queues || (change(QUEUED | TOMBSTONE | PRIVATE, 0) & TOMBSTONE) == 0;
    }

    @Override
    public final boolean isTombstone(Object holder) {
        return holder == pool.scheduler.queues && (state & TOMBSTONE) != 0;
    }

    @Override
    public final boolean dropIfTombstone(Object holder) {
        return holder == pool.scheduler.queues && dropIfTombstone();
    }

    private boolean dropIfTombstone() {
        // Atomic, so that if the future was queued twice, just one entry counts as the tombstone.
        return (state & TOMBSTONE) != 0 && (change(TOMBSTONE, 0) & TOMBSTONE) != 0;
    }

    @Override
    protected final void runOn(Worker worker) {
        if (claim(worker, 0, 0)) {
            worker.taskStarts(true);
            boolean recursive = (origin & Worker.RECURSIVE) != 0;
            if (recursive) {
                worker.setRecursive(true);
            }
            try {
                count(worker, perform(worker, true));
            } finally {
                if (recursive) {
                    worker.setRecursive(false);
                }
            }
        } else if (pool.scheduler.currentWorker() == worker && dropIfTombstone()) {
            worker.counts.addTombstones(-1);
        } else {
            worker.taskStarts(true);
            count(worker, false);
        }
    }

    /** Runs the task outside the queues: for a caller that runs what a full pool refused, or what it was handed back. */
    @Override
    public final void run() {
        Worker worker = pool.scheduler.currentWorker();
        if (worker != null) {
            runInside(worker, false, false);
            return;
        }
        boolean interrupted = Thread.currentThread().isInterrupted();
        if (claim(Thread.currentThread(), 0, 0)) {
            perform(null, false);
            if (interrupted && isCancelled()) {
                // The task may have taken the caller's own interrupt for its cancel.
                Thread.currentThread().interrupt();
            }
        }
    }

    /**
     * Runs the task inside the worker's current one.
     *
     * @param fromQueue whether to run it only if it is still queued
     * @param dependant whether an interrupt of the current task cancels this one
     */
    final void runInside(Worker worker, boolean fromQueue, boolean dependant) {
        StackRoom.ensure();
        ForkDeque forks = worker.handle.forks;
        Object scope = forks.scope();
        // First, so that an interrupt for the enclosing parallel call cannot land on this task.
        if (scope != null) {
            forks.enter(null);
        }
        boolean waiterInterrupted = worker.interrupts.enter(this, dependant ? this : null);
        try {
            if (!fromQueue) {
                if (claim(worker, 0, 0)) {
                    perform(worker, false);
                }
            } else if (!waiterInterrupted && claimQueued(worker)) {
                runClaimed(worker);
            }
        } finally {
            worker.interrupts.leave();
            if (scope != null) {
                forks.enter(scope);
            }
        }
    }

    /** Takes the task out of turn, and leaves a tombstone. Returns false if it is no longer queued. */
    final boolean claimQueued(Worker worker) {
        if (!claim(worker, QUEUED, TOMBSTONE)) {
            return false;
        }
        worker.counts.addTombstones(1);
        return true;
    }

    /** Follows {@link #claimQueued}. */
    final void runClaimed(Worker worker) {
        Capacity capacity = pool.scheduler.capacity;
        if (capacity != null) {
            capacity.freeUnchecked(1);
        }
        count(worker, perform(worker, false));
    }

    private static void count(Worker worker, boolean failed) {
        if (failed) {
            worker.counts.addFailed();
        }
        worker.counts.addCompleted();
    }

    private boolean claim(Object claimant, int needed, int marks) {
        for (int seen = state; (seen & (PHASE | needed)) == (NEW | needed); seen = state) {
            if (STATE.compareAndSet(this, seen, (seen & ~PRIVATE) | RUNNING | marks)) {
                // Release: pairs with the load in awaitRunner().
                RUNNER.lazySet(this, claimant);
                return true;
            }
        }
        return false;
    }

    /** Runs the claimed task and records how it ended. Returns whether it threw. */
    private boolean perform(@Nullable Worker worker, boolean outermost) {
        Object task = Objects.requireNonNull(work);
        int deadlines = hasDeadline() ? 1 : 0;
        int phase = SUCCEEDED;
        if (worker != null) {
            worker.deadlines += deadlines;
        }
        try {
            if ((state & RUNNABLE) != 0) {
                ((Runnable) task).run();
            } else {
                outcome = ((Callable<?>) task).call();
            }
        } catch (Throwable failure) {
            outcome = failure;
            phase = FAILED;
        }
        work = null;
        if (worker != null) {
            worker.deadlines -= deadlines;
            if (outermost) {
                // Before the future is done, so that whoever waits for it finds the worker free.
                worker.taskEnds();
            }
        }
        if (leave(RUNNING, phase)) {
            RUNNER.lazySet(this, null);
            announce();
            return phase == FAILED;
        }
        absorbCancel();
        return false;
    }

    private boolean leave(int from, int to) {
        for (int seen = state; (seen & PHASE) == from; seen = state) {
            // CAS: pairs with the load of the state in report(), so whoever sees the phase sees the outcome.
            if (STATE.compareAndSet(this, seen, (seen & ~PHASE) | to)) {
                return true;
            }
        }
        return false;
    }

    private void announce() {
        // Load after the state's CAS: pairs with latch(), whose caller loads the state after setting the latch.
        CountDownLatch waiters = latch;
        if (waiters != null) {
            waiters.countDown();
        }
        done();
    }

    /** Waits for a canceller's interrupt to land, and clears it, so that it reaches no other task. */
    private void absorbCancel() {
        for (int round = 0; (state & INTERRUPTING) != 0; round++) {
            Waiting.forNextStep(round);
        }
        if ((state & INTERRUPTED) != 0) {
            Thread.interrupted();
        }
        outcome = null;
        runner = null;
    }

    @Override
    public final boolean cancel(boolean mayInterruptIfRunning) {
        if (cancelIfUnstarted()) {
            return true;
        }
        if (mayInterruptIfRunning) {
            return !isDone() && cancelAndInterrupt();
        }
        boolean cancelled = leave(RUNNING, CANCELLED);
        if (cancelled) {
            announce();
        }
        return cancelled;
    }

    /** Cancels the task unless it has started. In a bounded pool that frees its place. */
    public final boolean cancelIfUnstarted() {
        for (int seen = state; (seen & PHASE) == NEW; seen = state) {
            boolean freesPlace = (seen & QUEUED) != 0 && pool.scheduler.capacity != null;
            if (freesPlace) {
                StackRoom.ensure();
            }
            if (STATE.compareAndSet(this, seen, (seen & ~PRIVATE) | CANCELLED | (freesPlace ? TOMBSTONE : 0))) {
                work = null;
                outcome = null;
                try {
                    if (freesPlace) {
                        pool.cancelledInQueue();
                    }
                } finally {
                    announce();
                }
                return true;
            }
        }
        return false;
    }

    private boolean cancelAndInterrupt() {
        StackRoom.ensure();
        if (!leave(RUNNING, CANCELLED | INTERRUPTING)) {
            return false;
        }
        boolean ownInterrupt = false;
        try {
            Object claimant = awaitRunner();
            if (claimant instanceof Worker worker) {
                worker.interrupts.interrupt(this);
            } else {
                ownInterrupt = ((Thread) claimant).isInterrupted();
                ((Thread) claimant).interrupt();
            }
        } finally {
            // Atomic: pairs with the wait in absorbCancel(), which then finds the interrupt delivered.
            change(INTERRUPTING, ownInterrupt ? 0 : INTERRUPTED);
            // Also if the interrupt has thrown, as it does when it closes a channel whose close throws.
            announce();
        }
        return true;
    }

    private Object awaitRunner() {
        for (int round = 0; ; round++) {
            // Pairs with the release in claim(), a few instructions after the state said RUNNING.
            Object claimant = runner;
            if (claimant != null) {
                return claimant;
            }
            Waiting.forNextStep(round);
        }
    }

    final boolean isQueued() {
        return (state & (PHASE | QUEUED)) == (NEW | QUEUED);
    }

    @Override
    public final boolean isDone() {
        return (state & PHASE) > RUNNING;
    }

    @Override
    public final boolean isCancelled() {
        return (state & PHASE) == CANCELLED;
    }

    /** Returns what the task has thrown, or null. */
    public final @Nullable Throwable failure() {
        return (state & PHASE) == FAILED ? (Throwable) outcome : null;
    }

    final boolean hasSucceeded() {
        return (state & PHASE) == SUCCEEDED;
    }

    @Override
    public final V get() throws InterruptedException, ExecutionException {
        if (!isDone()) {
            Waiting.untilDone(this, Long.MAX_VALUE);
        }
        return report();
    }

    @Override
    public final V get(long timeout, TimeUnit unit) throws InterruptedException, ExecutionException, TimeoutException {
        long nanos = unit.toNanos(timeout);
        if (!isDone() && !Waiting.untilDone(this, Math.min(nanos, Long.MAX_VALUE - 1))) {
            throw new TimeoutException("The task did not finish within " + timeout + " " + unit + ".");
        }
        return report();
    }

    @SuppressWarnings({"unchecked", "NullAway"}) // V is nullable whenever the outcome can be null.
    final V report() throws ExecutionException {
        int phase = state & PHASE;
        if (phase == SUCCEEDED) {
            return (V) outcome;
        }
        if (phase == CANCELLED) {
            throw new CancellationException("The task was cancelled.");
        }
        throw new ExecutionException((Throwable) outcome);
    }

    /** Returns a latch that opens on completion, unless the future is already done when this returns. */
    final CountDownLatch latch() {
        if (latch == null) {
            // CAS, before the caller's load of the state: pairs with the load of the latch in announce().
            LATCH.compareAndSet(this, null, new CountDownLatch(1));
        }
        return Objects.requireNonNull(latch);
    }

    /** Gives the state, and with it the task or what that threw, in the words that {@code FutureTask} uses. */
    @Override
    public final String toString() {
        Object task = work;
        String status = switch (state & PHASE) {
            case SUCCEEDED -> "Completed normally";
            case FAILED -> "Completed exceptionally: " + outcome;
            case CANCELLED -> "Cancelled";
            default -> task == null ? "Not completed" : "Not completed, task = " + task;
        };
        return "RingPool task@" + Integer.toHexString(hashCode()) + "[" + status + "]";
    }
}
