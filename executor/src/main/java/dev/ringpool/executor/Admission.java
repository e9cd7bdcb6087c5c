package dev.ringpool.executor;

import dev.ringpool.executor.futures.Intake;
import dev.ringpool.executor.futures.TaskFuture;
import dev.ringpool.executor.hooks.Envelopes;
import dev.ringpool.executor.monitoring.Refusals;
import dev.ringpool.executor.monitoring.Refusals.Outcome;
import dev.ringpool.executor.scheduling.Capacity;
import dev.ringpool.executor.scheduling.Eviction;
import dev.ringpool.executor.scheduling.Overflow;
import dev.ringpool.executor.scheduling.Scheduler;
import dev.ringpool.executor.scheduling.SpinPolicy;
import dev.ringpool.executor.scheduling.Worker;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;

/** The way into a pool: it lets a task through to the scheduler, or applies {@link WhenFull}, or rejects it. */
final class Admission implements Intake {
    /** Tasks that hold a place can be between queues for a moment; this outlasts that. */
    private static final int EMPTY_EVICTION_TRIES = 64;

    private final RingPool pool;
    private final Scheduler scheduler;
    private final @Nullable Capacity capacity;
    private final WhenFull whenFull;
    private final Refusals refusals;

    Admission(RingPool pool, Scheduler scheduler, WhenFull whenFull, Refusals refusals) {
        this.pool = pool;
        this.scheduler = scheduler;
        this.capacity = scheduler.capacity();
        this.whenFull = whenFull;
        this.refusals = refusals;
    }

    void submit(Runnable task) {
        if (!trySubmit(task)) {
            submitToFullPool(task, Long.MAX_VALUE);
        }
    }

    /** Returns false if the pool is full. */
    boolean trySubmit(Runnable task) {
        if (!scheduler.submit(task, false)) {
            foundNoRoom(1);
            return false;
        }
        return true;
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
        try {
            return applyPolicy(task, callerNanos);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw rejection("is full, and the submitter was interrupted while it waited for room.", e);
        }
    }

    /** Queues a batch in one step if it fits. If not, REJECT refuses all of it, and other policies go task by task. */
    void executeAll(Object[] tasks) {
        if (trySubmitAll(tasks)) {
            return;
        }
        if (whenFull.kind == WhenFull.Kind.REJECT) {
            refusals.add(Outcome.REFUSED, tasks.length);
            throw rejection(
                    "has room for " + bound().remaining() + " more tasks, and took none of this batch of "
                            + tasks.length + ". Raise queueCapacity or use WhenFull.BLOCK.",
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
    public boolean submitAll(Object[] futures, long timeoutNanos) throws InterruptedException {
        if (trySubmitAll(futures)) {
            return true;
        }
        long start = System.nanoTime();
        for (Object future : futures) {
            long left = timeoutNanos == Long.MAX_VALUE ? timeoutNanos : timeoutNanos - (System.nanoTime() - start);
            if (timeoutNanos <= 0 || left <= 0) {
                refusals.add(Outcome.REFUSED, 1);
                return false;
            }
            if (!trySubmit((Runnable) future) && !applyPolicy((Runnable) future, left)) {
                return false;
            }
        }
        return true;
    }

    private boolean trySubmitAll(Object[] tasks) {
        if (tasks.length == 0) {
            return true;
        }
        if (!scheduler.submitAll(tasks)) {
            foundNoRoom(tasks.length);
            return false;
        }
        return true;
    }

    private void enqueue(Runnable task) {
        if (!scheduler.submit(task, true)) {
            throw rejectAsShutDown(1);
        }
    }

    private boolean applyPolicy(Runnable task, long callerNanos) throws InterruptedException {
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
                    future.withdrawFrom(scheduler);
                }
                Objects.requireNonNull(whenFull.handler).accept(Envelopes.unwrap(task), pool);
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
        scheduler.reviveIfDeserted();
        if (takePlace(Math.min(callerNanos, whenFull.timeoutNanos))) {
            enqueue(task);
            return true;
        }
        if (callerNanos <= whenFull.timeoutNanos) {
            return false;
        }
        throw rejection(
                "is full: " + bound().limit() + " tasks are queued, and " + whenFull
                        + " ran out. Raise queueCapacity or the timeout.",
                null);
    }

    /** The submitter did not ask to run the task, so it gets neither the task's failure nor shares its own interrupt. */
    private void overflow(Worker worker, Runnable task) {
        if (Overflow.takePlaceIfTooDeep(worker, bound())) {
            enqueue(task);
        } else if (task instanceof TaskFuture<?>) {
            runOnCaller(task);
        } else {
            runOnCaller(new TaskFuture<>(scheduler, Overflow.reportingFailure(scheduler, task), task));
        }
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

    private void runOnCaller(Runnable task) {
        refusals.add(Outcome.RAN_ON_CALLER, 1);
        task.run();
    }

    private void replaceOldest(Runnable task) {
        int emptyTries = 0;
        do {
            Runnable oldest = Eviction.takeOldest(scheduler);
            if (oldest != null) {
                discard(oldest, Outcome.EVICTED);
            } else if (++emptyTries < EMPTY_EVICTION_TRIES) {
                SpinPolicy.pause(Long.MAX_VALUE);
            } else {
                discard(task, Outcome.DISCARDED);
                return;
            }
        } while (!trySubmit(task));
    }

    private void discard(Runnable task, Outcome outcome) {
        refusals.add(outcome, 1);
        cancelIfFuture(Envelopes.unwrap(task));
    }

    static void cancelIfFuture(Runnable task) {
        if (task instanceof Future<?> future) {
            future.cancel(false);
        }
    }

    private Capacity bound() {
        return Objects.requireNonNull(capacity);
    }

    private void foundNoRoom(int tasks) {
        if (scheduler.lifecycle().isShutdown()) {
            throw rejectAsShutDown(tasks);
        }
        refusals.metFullQueue();
    }

    RejectedExecutionException rejectAsShutDown(int tasks) {
        refusals.add(Outcome.SHUT_DOWN, tasks);
        return rejection("is shut down, and accepts no more tasks.", null);
    }

    private RejectedExecutionException rejection(String reason, @Nullable Throwable cause) {
        return new RejectedExecutionException("Pool \"" + scheduler.settings().name() + "\" " + reason, cause);
    }
}
