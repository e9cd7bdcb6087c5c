package dev.ringpool.executor;

import dev.ringpool.executor.hooks.InstrumentedTasks;
import dev.ringpool.executor.keyed.KeyNode;
import dev.ringpool.executor.keyed.KeyedTasks;
import dev.ringpool.executor.monitoring.Refusals;
import dev.ringpool.executor.monitoring.Refusals.Outcome;
import dev.ringpool.executor.scheduler.control.Scheduler;
import dev.ringpool.executor.scheduler.support.SpinPolicy;
import dev.ringpool.executor.scheduler.worker.Worker;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** A keyed task that has found no room. It meets {@link WhenFull} in a form that keeps the order of its key. */
final class KeyedOverflow {
    /** A key that makes no room for this long may be waiting for the very worker that wants the room. */
    private static final long WORKER_PATIENCE_NANOS = 1_000_000_000;

    private final Admission admission;
    private final Scheduler scheduler;
    private final Refusals refusals;
    private final KeyedTasks tasks;
    private final long space;
    private final Object key;
    private final Runnable task;
    private final KeyNode node;

    KeyedOverflow(
            Admission admission,
            Instruments instruments,
            KeyedTasks tasks,
            long space,
            Object key,
            Runnable task,
            KeyNode node) {
        this.admission = admission;
        this.scheduler = instruments.scheduler;
        this.refusals = instruments.refusals;
        this.tasks = tasks;
        this.space = space;
        this.key = key;
        this.task = task;
        this.node = node;
    }

    /** Returns whether the task was queued after all. */
    boolean applyPolicy() {
        admission.noteIfFull();
        admission.rejectIfShutDown(1);
        WhenFull whenFull = admission.whenFull();
        return switch (whenFull.kind) {
            case REJECT, DISCARD -> refuse(task);
            case HANDLER ->
                refuse(
                        InstrumentedTasks.unwrap(task) instanceof Future<?> future
                                ? new FutureStandIn(future)
                                : new StandIn());
            case DISCARD_OLDEST -> replaceOldest();
            case CALLER_RUNS -> runOrQueue(() -> admission.runOnCaller(task), false);
            case BLOCK ->
                scheduler.currentWorker() == null
                        ? awaitRoom(whenFull.timeoutNanos)
                        : runOrQueue(() -> admission.runOverflow(task), true);
        };
    }

    private boolean refuse(Runnable refused) {
        admission.applyWhenFull(refused, Long.MAX_VALUE);
        return false;
    }

    private boolean replaceOldest() {
        for (int tries = 0; tries < Admission.EMPTY_EVICTION_TRIES; tries++) {
            Runnable oldest = tasks.evict(space, key);
            if (oldest != null) {
                try {
                    return queueWithPlace();
                } finally {
                    admission.discard(oldest, Outcome.EVICTED);
                }
            }
            SpinPolicy.pause(Long.MAX_VALUE);
            if (tasks.trySubmit(space, key, node)) {
                return true;
            }
            admission.rejectIfShutDown(1);
        }
        admission.discard(task, Outcome.DISCARDED);
        return false;
    }

    private boolean awaitRoom(long nanos) {
        long start = System.nanoTime();
        for (long left = nanos; left > 0; left = nanos - (System.nanoTime() - start)) {
            if (submitWithin(nanos == Long.MAX_VALUE ? nanos : left)) {
                return true;
            }
        }
        refusals.add(Outcome.REFUSED, 1);
        throw admission.rejectAsTimedOut();
    }

    /**
     * Runs the task here if its key is idle, and otherwise awaits room. A thread that holds a key does not
     * wait, since the tasks behind its own may be what fills the pool.
     */
    private boolean runOrQueue(Runnable runHere, boolean heedsPause) {
        Worker worker = scheduler.currentWorker();
        boolean tooDeep = heedsPause && worker != null && worker.interrupts.depth() >= Admission.MAX_NESTING;
        for (long start = System.nanoTime(); ; ) {
            if (heedsPause && scheduler.runState.isPaused()) {
                start = System.nanoTime();
            } else if (!tooDeep && tasks.runIfIdle(space, key, runHere)) {
                return false;
            } else if (tooDeep || KeyedTasks.holdsKey() || (worker != null && hasWaitedEnough(start))) {
                admission.bound().force();
                return queueWithPlace();
            }
            if (worker == null ? submitWithin(KeyedTasks.RECHECK_NANOS) : submitWhileBlocked(worker)) {
                return true;
            }
        }
    }

    private boolean hasWaitedEnough(long start) {
        boolean nobodyElse = scheduler.registry.target() == 1 && scheduler.settings.maxSpares() == 0;
        return nobodyElse || tasks.mayPassBound(space, key, System.nanoTime() - start >= WORKER_PATIENCE_NANOS);
    }

    /** A spare serves the key meanwhile. Run inside this task, an earlier one could wait for it, or share its locks. */
    private boolean submitWhileBlocked(Worker worker) {
        try {
            return worker.blocking(() -> submitWithin(KeyedTasks.RECHECK_NANOS));
        } catch (RuntimeException e) {
            throw e;
        } catch (Exception e) {
            throw new AssertionError("The wait for room throws no checked exception.", e);
        }
    }

    private boolean submitWithin(long nanos) {
        try {
            if (tasks.submitWithin(space, key, node, nanos)) {
                return true;
            }
        } catch (InterruptedException e) {
            refusals.add(Outcome.REFUSED, 1);
            throw admission.rejectAsInterrupted(e);
        }
        admission.rejectIfShutDown(1);
        return false;
    }

    private boolean queueWithPlace() {
        if (!tasks.submitWithPlace(space, key, node, true)) {
            throw admission.rejectAsShutDown(1);
        }
        return true;
    }

    /** What a handler is given. Whoever runs it, and when, the task takes its place in the key's order from then. */
    private class StandIn implements Runnable {
        private final AtomicBoolean used = new AtomicBoolean();

        @Override
        public void run() {
            if (!used.getAndSet(true)) {
                try {
                    runOrQueue(task, false);
                } catch (RejectedExecutionException e) {
                    Admission.cancelIfFuture(this);
                    throw e;
                }
            }
        }

        @Override
        public String toString() {
            return task.toString();
        }
    }

    private final class FutureStandIn extends StandIn implements Future<@Nullable Object> {
        private final Future<?> future;

        FutureStandIn(Future<?> future) {
            this.future = future;
        }

        @Override
        public boolean cancel(boolean mayInterruptIfRunning) {
            return future.cancel(mayInterruptIfRunning);
        }

        @Override
        public boolean isCancelled() {
            return future.isCancelled();
        }

        @Override
        public boolean isDone() {
            return future.isDone();
        }

        @Override
        public @Nullable Object get() throws InterruptedException, ExecutionException {
            return future.get();
        }

        @Override
        public @Nullable Object get(long timeout, TimeUnit unit)
                throws InterruptedException, ExecutionException, TimeoutException {
            return future.get(timeout, unit);
        }
    }
}
