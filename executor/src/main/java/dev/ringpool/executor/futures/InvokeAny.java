package dev.ringpool.executor.futures;

import java.util.Collection;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** A race between tasks, which the first to succeed wins. */
public final class InvokeAny<T extends @Nullable Object> {
    private final PoolFutures pool;
    private final Object[] entrants;
    private final AtomicInteger unfinished;

    /** The first to succeed, or else the last to end. */
    private final AtomicReference<@Nullable Entrant> decider = new AtomicReference<>();

    /** Stands for the race, and is cancelled when that is decided. Waiting for it counts as waiting for a future. */
    private final TaskFuture<?> decided;

    private final class Entrant extends TaskFuture<T> {
        Entrant(Callable<T> task) {
            super(InvokeAny.this.pool, task);
            markInvoked();
            share();
        }

        @Override
        protected void done() {
            // A success is never counted off, so the count reaches zero only if all have failed.
            if ((hasSucceeded() || unfinished.decrementAndGet() == 0) && decider.compareAndSet(null, this)) {
                decided.cancel(false);
                // From here, because the caller may be busy running a loser.
                InvokeAll.cancelAll(entrants);
            }
        }
    }

    @SuppressWarnings("unchecked")
    private InvokeAny(PoolFutures pool, BatchSubmitter submitter, Collection<? extends Callable<T>> tasks) {
        this.pool = pool;
        this.decided = new TaskFuture<>(pool, () -> true);
        decided.share();
        this.entrants = InvokeAll.toArray(tasks);
        for (int i = 0; i < entrants.length; i++) {
            entrants[i] = new Entrant(submitter.prepare((Callable<T>) entrants[i]));
        }
        this.unfinished = new AtomicInteger(entrants.length);
    }

    /** Waits with no time limit. */
    public static <T extends @Nullable Object> T run(
            PoolFutures pool, BatchSubmitter submitter, Collection<? extends Callable<T>> tasks)
            throws InterruptedException, ExecutionException {
        try {
            return run(pool, submitter, tasks, Long.MAX_VALUE);
        } catch (TimeoutException e) {
            throw new AssertionError("A wait without a limit has timed out.", e);
        }
    }

    /** Runs the race; {@code nanos} is {@code Long.MAX_VALUE} for no limit. */
    public static <T extends @Nullable Object> T run(
            PoolFutures pool, BatchSubmitter submitter, Collection<? extends Callable<T>> tasks, long nanos)
            throws InterruptedException, ExecutionException, TimeoutException {
        long start = System.nanoTime();
        InvokeAny<T> race = new InvokeAny<>(pool, submitter, tasks);
        if (race.entrants.length == 0) {
            throw new IllegalArgumentException("invokeAny was given no tasks, but needs at least one.");
        }
        try {
            race.submit(submitter, start, nanos);
            if (nanos == Long.MAX_VALUE) {
                // A wait for one entrant ends with the race too, which cancels the rest.
                InvokeAll.awaitStarts(pool, race.entrants);
            }
            if (!Waiting.untilDone(race.decided, Waiting.remaining(start, nanos))) {
                throw new TimeoutException("No task succeeded within " + nanos + " ns.");
            }
            return Objects.requireNonNull(race.decider.get()).report();
        } catch (CancellationException e) {
            throw new ExecutionException(e);
        } finally {
            InvokeAll.cancelAll(race.entrants);
        }
    }

    /** One at a time, so that an early winner spares the rest their submission. */
    private void submit(BatchSubmitter submitter, long start, long nanos) throws InterruptedException {
        for (Object entrant : entrants) {
            if (decided.isDone() || !submitter.submitAll(new Object[] {entrant}, Waiting.remaining(start, nanos))) {
                return;
            }
        }
    }
}
