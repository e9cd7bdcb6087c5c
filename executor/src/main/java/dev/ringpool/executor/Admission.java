package dev.ringpool.executor;

import dev.ringpool.executor.futures.BatchSubmitter;
import dev.ringpool.executor.futures.PoolFutures;
import dev.ringpool.executor.futures.TaskFuture;
import dev.ringpool.executor.hooks.InstrumentedTasks;
import dev.ringpool.executor.monitoring.Refusals;
import dev.ringpool.executor.monitoring.Refusals.Outcome;
import dev.ringpool.executor.scheduler.admission.TaskSubmitter;
import dev.ringpool.executor.scheduler.control.Scheduler;
import dev.ringpool.executor.scheduler.queue.Capacity;
import dev.ringpool.executor.scheduler.queue.SubmissionQueue;
import dev.ringpool.executor.scheduler.support.SpinPolicy;
import dev.ringpool.executor.scheduler.worker.Worker;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;

/** The way into a pool: it lets a task through to the scheduler, or applies {@link WhenFull}, or rejects it. */
final class Admission implements BatchSubmitter {
    /** Tasks that hold a place can be between queues for a moment; this outlasts that. */
    static final int EMPTY_EVICTION_TRIES = 64;

    /** A task that resubmits itself to a pool that stays full would otherwise nest until the stack ends. */
    static final int MAX_NESTING = 32;

    /** How soon a worker that waits for room in a paused pool notices the resume. */
    private static final long PAUSED_RECHECK_NANOS = 5_000_000;

    private final RingPool pool;
    private final PoolFutures futures;
    private final Scheduler scheduler;
    private final TaskSubmitter submitter;
    private final @Nullable Capacity capacity;
    private final WhenFull whenFull;
    private final Refusals refusals;

    Admission(RingPool pool, PoolFutures futures, TaskSubmitter submitter, WhenFull whenFull, Refusals refusals) {
        this.pool = pool;
        this.futures = futures;
        this.scheduler = futures.scheduler;
        this.submitter = submitter;
        this.capacity = scheduler.capacity;
        this.whenFull = whenFull;
        this.refusals = refusals;
    }

    /** Returns the way into one of the lanes, under the same policy. */
    Admission into(SubmissionQueue lane) {
        return new Admission(pool, futures, scheduler.submitter(lane), whenFull, refusals);
    }

    void submit(Runnable task) {
        if (!offer(task)) {
            submitToFullPool(task, Long.MAX_VALUE);
        }
    }

    /** Returns false if the pool is full or shut down. */
    boolean offer(Runnable task) {
        if (submitter.submit(task, false)) {
            return true;
        }
        noteIfFull();
        return false;
    }

    /** Like {@link #offer(Runnable)}, but waits for room, whatever the policy. */
    boolean offer(Runnable task, long nanos) throws InterruptedException {
        if (Thread.interrupted()) {
            throw new InterruptedException();
        }
        return offer(task) || (capacity != null && capacity.take(nanos) && submitter.submit(task, true));
    }

    /** Returns false if the pool is full. */
    boolean trySubmit(Runnable task) {
        if (offer(task)) {
            return true;
        }
        rejectIfShutDown(1);
        return false;
    }

    void submitBeyondCapacity(Runnable task) {
        bound().force();
        enqueue(task);
    }

    WhenFull whenFull() {
        return whenFull;
    }

    /** Returns false if the pool is full, and the caller is to do the work itself. */
    boolean submitOrLeaveToCaller(Runnable task) {
        boolean queued = trySubmit(task);
        if (!queued) {
            refusals.add(Outcome.RAN_ON_CALLER, 1);
        }
        return queued;
    }

    /** Returns false if the caller's own time limit ended a wait for room. */
    boolean submitToFullPool(Runnable task, long callerNanos) {
        ViewRejections handler = pool.replacedPolicy();
        return handler != null ? handler.refuse(this, task, callerNanos) : applyWhenFull(task, callerNanos);
    }

    /** Like {@link #submitToFullPool}, past any handler that was set through the {@link ThreadPoolView}. */
    boolean applyWhenFull(Runnable task, long callerNanos) {
        try {
            return applyPolicy(task, callerNanos);
        } catch (InterruptedException e) {
            throw rejectAsInterrupted(e);
        }
    }

    RejectedExecutionException rejectAsInterrupted(InterruptedException cause) {
        Thread.currentThread().interrupt();
        return rejection("is full, and the submitter was interrupted while it waited for room.", cause);
    }

    /** Queues a batch in one step if it fits. If not, REJECT refuses all of it, and other policies go task by task. */
    void executeAll(Object[] tasks) {
        if (trySubmitAll(tasks)) {
            return;
        }
        if (whenFull.kind == WhenFull.Kind.REJECT && pool.replacedPolicy() == null) {
            refusals.add(Outcome.REFUSED, tasks.length);
            throw rejection(
                    "has room for " + Math.max(0, bound().limit() - scheduler.queues.queuedCount())
                            + " more tasks, and took none of this batch of " + tasks.length
                            + ". Raise queueCapacity or use WhenFull.BLOCK.",
                    null);
        }
        for (int i = 0; i < tasks.length; i++) {
            try {
                submit((Runnable) tasks[i]);
            } catch (RejectedExecutionException e) {
                throw new RejectedExecutionException(
                        e.getMessage() + " It took the first " + i + " of " + tasks.length + " tasks.", e);
            }
        }
    }

    @Override
    public <T extends @Nullable Object> Callable<T> prepare(Callable<T> task) {
        return task;
    }

    @Override
    public boolean submitAll(Object[] batch, long timeoutNanos) throws InterruptedException {
        if (trySubmitAll(batch)) {
            return true;
        }
        long start = System.nanoTime();
        for (Object future : batch) {
            long left = timeoutNanos == Long.MAX_VALUE ? timeoutNanos : timeoutNanos - (System.nanoTime() - start);
            if (timeoutNanos <= 0 || left <= 0) {
                refusals.add(Outcome.REFUSED, 1);
                return false;
            }
            if (!offer((Runnable) future) && !refuse((Runnable) future, left)) {
                return false;
            }
        }
        return true;
    }

    /** Like {@link #submitToFullPool}, for a caller that may throw an interrupt as it is. */
    private boolean refuse(Runnable task, long callerNanos) throws InterruptedException {
        ViewRejections handler = pool.replacedPolicy();
        return handler != null ? handler.refuse(this, task, callerNanos) : applyPolicy(task, callerNanos);
    }

    private boolean trySubmitAll(Object[] tasks) {
        if (tasks.length == 0) {
            return true;
        }
        if (!submitter.submitAll(tasks)) {
            noteIfFull();
            if (pool.replacedPolicy() == null) {
                rejectIfShutDown(tasks.length);
            }
            return false;
        }
        return true;
    }

    private void enqueue(Runnable task) {
        if (!submitter.submit(task, true)) {
            throw rejectAsShutDown(1);
        }
    }

    private boolean applyPolicy(Runnable task, long callerNanos) throws InterruptedException {
        rejectIfShutDown(1);
        switch (whenFull.kind) {
            case REJECT -> {
                refusals.add(Outcome.REFUSED, 1);
                throw rejection(
                        "is full: " + bound().limit() + " tasks are queued. Raise queueCapacity or use WhenFull.BLOCK.",
                        null);
            }
            case BLOCK -> {
                return awaitRoom(task, callerNanos);
            }
            case CALLER_RUNS -> runOnCaller(task);
            case DISCARD -> discard(task, Outcome.DISCARDED);
            case DISCARD_OLDEST -> replaceOldest(task);
            case HANDLER -> {
                refusals.add(Outcome.HANDED_TO_HANDLER, 1);
                if (task instanceof TaskFuture<?> future) {
                    future.share();
                }
                Objects.requireNonNull(whenFull.handler).accept(InstrumentedTasks.unwrap(task), pool);
            }
        }
        return true;
    }

    private boolean awaitRoom(Runnable task, long callerNanos) throws InterruptedException {
        // A worker whose call has a time limit does wait: running the task could overrun that limit.
        Worker worker = scheduler.currentWorker();
        if (callerNanos == Long.MAX_VALUE && worker != null) {
            overflow(worker, task);
            return true;
        }
        if (takePlace(Math.min(callerNanos, whenFull.timeoutNanos))) {
            enqueue(task);
            return true;
        }
        if (callerNanos <= whenFull.timeoutNanos) {
            return false;
        }
        throw rejectAsTimedOut();
    }

    RejectedExecutionException rejectAsTimedOut() {
        return rejection(
                "is full: " + bound().limit() + " tasks are queued, and " + whenFull
                        + " ran out. Raise queueCapacity or the timeout.",
                null);
    }

    /** The submitter did not ask to run the task, so it gets neither the task's failure nor shares its own interrupt. */
    private void overflow(Worker worker, Runnable task) throws InterruptedException {
        while (scheduler.runState.isPaused()) {
            if (bound().take(PAUSED_RECHECK_NANOS)) {
                enqueue(task);
                return;
            }
        }
        if (scheduler.runState.isShutdown()) {
            throw rejectAsShutDown(1);
        } else if (worker.interrupts.depth() >= MAX_NESTING) {
            submitBeyondCapacity(task);
        } else {
            runOverflow(task);
        }
    }

    void runOverflow(Runnable task) {
        refusals.add(Outcome.RAN_ON_CALLER, 1);
        Throwable failure = runApart(task);
        if (failure != null) {
            scheduler.log.uncaught(failure);
        }
    }

    /** Runs a task inside the calling worker's, with an interrupt of its own. Returns what it throws. */
    private @Nullable Throwable runApart(Runnable task) {
        if (task instanceof TaskFuture<?>) {
            task.run();
            return null;
        }
        TaskFuture<Runnable> apart = new TaskFuture<>(futures, task, task);
        apart.run();
        return apart.failure();
    }

    private boolean takePlace(long nanos) throws InterruptedException {
        boolean taken = false;
        try {
            taken = bound().take(nanos);
            return taken;
        } finally {
            if (!taken) {
                refusals.add(Outcome.REFUSED, 1);
            }
        }
    }

    void runOnCaller(Runnable task) {
        refusals.add(Outcome.RAN_ON_CALLER, 1);
        if (scheduler.currentWorker() == null) {
            task.run();
            return;
        }
        Throwable failure = runApart(task);
        if (failure != null) {
            throw InstrumentedTasks.rethrow(failure);
        }
    }

    private void replaceOldest(Runnable task) {
        for (int tries = 0; tries < EMPTY_EVICTION_TRIES; tries++) {
            Runnable oldest = scheduler.eviction().takeOldest();
            if (oldest != null) {
                try {
                    enqueue(task);
                } finally {
                    discard(oldest, Outcome.EVICTED);
                }
                return;
            }
            SpinPolicy.pause(Long.MAX_VALUE);
            if (trySubmit(task)) {
                return;
            }
        }
        discard(task, Outcome.DISCARDED);
    }

    void discard(Runnable task, Outcome outcome) {
        refusals.add(outcome, 1);
        cancelIfFuture(InstrumentedTasks.unwrap(task));
    }

    static void cancelIfFuture(Runnable task) {
        if (task instanceof Future<?> future) {
            future.cancel(false);
        }
    }

    Capacity bound() {
        return Objects.requireNonNull(capacity);
    }

    void noteIfFull() {
        if (!scheduler.runState.isShutdown()) {
            refusals.metFullQueue();
        }
    }

    void rejectIfShutDown(int tasks) {
        if (scheduler.runState.isShutdown()) {
            throw rejectAsShutDown(tasks);
        }
    }

    RejectedExecutionException rejectAsShutDown(int tasks) {
        refusals.add(Outcome.SHUT_DOWN, tasks);
        return rejection("is shut down, and accepts no more tasks.", null);
    }

    private RejectedExecutionException rejection(String reason, @Nullable Throwable cause) {
        return new RejectedExecutionException("Pool \"" + scheduler.settings.name() + "\" " + reason, cause);
    }
}
