package dev.ringpool.executor.futures;

import dev.ringpool.executor.scheduling.Job;
import dev.ringpool.executor.scheduling.Scheduler;
import dev.ringpool.executor.scheduling.StackRoom;
import dev.ringpool.executor.scheduling.Worker;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.RunnableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * A submitted task and its future, in one object of 40 bytes. Whoever moves the state from NEW to RUNNING runs the
 * task: the worker that takes it from a queue, or a worker that waits for it.
 */
public class TaskFuture<V extends @Nullable Object> extends Job implements RunnableFuture<V> {
    // The phase, in the low bits of the state.
    private static final int NEW = 0;
    private static final int RUNNING = 1;
    private static final int SUCCEEDED = 2;
    private static final int FAILED = 3;
    private static final int CANCELLED = 4;
    private static final int PHASE = 7;

    /** The work is a Runnable, and the outcome already holds its result. */
    private static final int RUNNABLE = 8;

    /** It is in no queue, so a waiter must not run it: it is someone else's to run or drop. */
    private static final int WITHDRAWN = 16;

    /** A waiter has run it and freed its place, and the queue entry has not been skipped yet. */
    private static final int HUSK = 32;

    /** A canceller is interrupting the runner, which stays until that is over. */
    private static final int INTERRUPTING = 64;

    private static final int INTERRUPTED = 128;

    private static final VarHandle STATE = handle("state", int.class);
    private static final VarHandle RUNNER = handle("runner", Object.class);
    private static final VarHandle LATCH = handle("latch", CountDownLatch.class);

    private final Scheduler scheduler;

    /** Changed by CAS only. */
    private volatile int state;

    /** Read and cleared by whoever moves the state on from NEW. */
    private @Nullable Object work;

    /** Written by the runner before the state's CAS, and read after a load of the state. */
    private @Nullable Object outcome;

    /** The Worker, or else the Thread, that runs the task. Written by it just after its claim. */
    @SuppressWarnings("UnusedVariable") // Read through its handle.
    private @Nullable Object runner;

    /** Set by the first thread that has to park. */
    private volatile @Nullable CountDownLatch latch;

    public TaskFuture(Scheduler scheduler, Callable<V> task) {
        this.scheduler = scheduler;
        this.work = Objects.requireNonNull(task, "task must not be null.");
    }

    public TaskFuture(Scheduler scheduler, Runnable task, V result) {
        this.scheduler = scheduler;
        this.work = Objects.requireNonNull(task, "task must not be null.");
        this.outcome = result;
        // Plain: the queue publishes this object.
        STATE.set(this, RUNNABLE);
    }

    private static VarHandle handle(String name, Class<?> type) {
        try {
            return MethodHandles.lookup().findVarHandle(TaskFuture.class, name, type);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError(e.getMessage(), e);
        }
    }

    /** Called once, by the thread that completes or cancels this future. */
    protected void done() {}

    @Override
    protected final void runOn(Worker worker) {
        if (claim(worker, 0, 0)) {
            worker.freePlace();
            count(worker, perform());
        } else if (!skipIfHusk(worker)) {
            worker.freePlace();
            count(worker, false);
        }
    }

    @Override
    protected final boolean skipIfHusk(Worker worker) {
        boolean husk = worker.scheduler() == scheduler && (state & HUSK) != 0 && clearHusk();
        if (husk) {
            worker.counts().addHusks(-1);
        }
        return husk;
    }

    /** Runs the task outside the queues: for a caller that runs what a full pool refused, or what it was handed back. */
    @Override
    public final void run() {
        Worker worker = scheduler.currentWorker();
        if (worker != null) {
            runInside(worker, false, false);
        } else if (claim(Thread.currentThread(), 0, 0)) {
            perform();
        }
    }

    /**
     * Runs the task if it is still queued, for a worker of its pool that would otherwise wait for it.
     *
     * @param dependant whether an interrupt of the waiter cancels this task
     */
    final void help(Worker worker, boolean dependant) {
        if (isQueued()) {
            runInside(worker, true, dependant);
            worker.sweeper().countHusk();
        }
    }

    private void runInside(Worker worker, boolean fromQueue, boolean dependant) {
        StackRoom.ensure();
        Object scope = worker.shelf().scope();
        // First, so that an interrupt for the enclosing parallel call cannot land on this task.
        if (scope != null) {
            worker.shelf().enter(null);
        }
        boolean waiterInterrupted = worker.interrupts().enter(this, dependant ? this : null);
        try {
            if (!fromQueue) {
                if (claim(worker, 0, 0)) {
                    perform();
                }
            } else if (!waiterInterrupted && claim(worker, WITHDRAWN, HUSK)) {
                worker.freePlace();
                worker.counts().addHusks(1);
                count(worker, perform());
            }
        } finally {
            if (scope != null) {
                worker.shelf().enter(scope);
            }
            worker.interrupts().leave();
        }
    }

    private static void count(Worker worker, boolean failed) {
        if (failed) {
            worker.counts().addFailed();
        }
        worker.counts().addCompleted();
    }

    private boolean claim(Object claimant, int unless, int marks) {
        for (int seen = state; (seen & (PHASE | unless)) == NEW; seen = state) {
            if (STATE.compareAndSet(this, seen, seen | RUNNING | marks)) {
                // Release: pairs with the acquire in interruptRunner().
                RUNNER.setRelease(this, claimant);
                return true;
            }
        }
        return false;
    }

    /** Runs the claimed task and records how it ended. Returns whether it threw. */
    private boolean perform() {
        Object task = Objects.requireNonNull(work);
        work = null;
        int phase = SUCCEEDED;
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
        if (leave(RUNNING, phase)) {
            runner = null;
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
        if (!mayInterruptIfRunning) {
            if (!leave(RUNNING, CANCELLED)) {
                return false;
            }
        } else if (isDone() || !cancelAndInterrupt()) {
            return false;
        }
        announce();
        return true;
    }

    /** Cancels the task unless it has started. */
    public final boolean cancelIfUnstarted() {
        if (!leave(NEW, CANCELLED)) {
            return false;
        }
        work = null;
        outcome = null;
        announce();
        return true;
    }

    private boolean cancelAndInterrupt() {
        StackRoom.ensure();
        if (!leave(RUNNING, CANCELLED | INTERRUPTING | INTERRUPTED)) {
            return false;
        }
        try {
            interruptRunner();
        } finally {
            // Atomic: pairs with the wait in absorbCancel(), which then finds the interrupt delivered.
            STATE.getAndBitwiseAnd(this, ~INTERRUPTING);
        }
        return true;
    }

    private void interruptRunner() {
        Object claimant;
        // Acquire: pairs with the release in claim(), a few instructions after the state said RUNNING.
        for (int round = 0; (claimant = RUNNER.getAcquire(this)) == null; round++) {
            Waiting.forNextStep(round);
        }
        if (claimant instanceof Worker worker) {
            worker.interrupts().interrupt(this);
        } else {
            ((Thread) claimant).interrupt();
        }
    }

    @Override
    public final boolean withdrawFrom(Scheduler holder) {
        if (holder != scheduler) {
            return true;
        }
        // After this no waiter can claim the task, so the answer below stays true.
        STATE.getAndBitwiseOr(this, WITHDRAWN);
        return !clearHusk();
    }

    private boolean clearHusk() {
        // Atomic: pairs with the CAS in claim(), so exactly one thread settles the books for a husk.
        return ((int) STATE.getAndBitwiseAnd(this, ~HUSK) & HUSK) != 0;
    }

    final boolean isQueued() {
        return (state & (PHASE | WITHDRAWN)) == NEW;
    }

    @Override
    public final boolean isDone() {
        return (state & PHASE) > RUNNING;
    }

    @Override
    public final boolean isCancelled() {
        return (state & PHASE) == CANCELLED;
    }

    final boolean hasSucceeded() {
        return (state & PHASE) == SUCCEEDED;
    }

    @Override
    public final V get() throws InterruptedException, ExecutionException {
        if (!isDone()) {
            Waiting.untilDone(this, scheduler);
        }
        return report();
    }

    @Override
    public final V get(long timeout, TimeUnit unit) throws InterruptedException, ExecutionException, TimeoutException {
        long nanos = unit.toNanos(timeout);
        if (!isDone() && !Waiting.untilDone(this, scheduler, nanos)) {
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

    @Override
    public final String toString() {
        String[] phases = {"not started", "running", "completed", "failed", "cancelled"};
        return "RingPool task@" + Integer.toHexString(hashCode()) + "[" + phases[state & PHASE] + "]";
    }
}
