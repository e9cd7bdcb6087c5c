package dev.ringpool.executor.futures;

import dev.ringpool.executor.scheduling.Scheduler;
import dev.ringpool.executor.scheduling.Uptake;
import dev.ringpool.executor.scheduling.Worker;
import java.util.Collection;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** A race between tasks, which the first to succeed wins. */
public final class InvokeAny<T extends @Nullable Object> {
    /** How long a worker leaves its entrants to idle workers before it asks again whether any are left. */
    private static final long RECHECK_NANOS = 1_000_000;

    private final Scheduler scheduler;
    private final Object[] entrants;
    private final AtomicInteger unfinished;

    /** The first to succeed, or else the last to end. */
    private final AtomicReference<@Nullable Entrant> decider = new AtomicReference<>();

    private final CountDownLatch decided = new CountDownLatch(1);

    private final class Entrant extends TaskFuture<T> {
        Entrant(Callable<T> task) {
            super(scheduler, task);
        }

        @Override
        protected void done() {
            // A success is never counted off, so the count reaches zero only if all have failed.
            if ((hasSucceeded() || unfinished.decrementAndGet() == 0) && decider.compareAndSet(null, this)) {
                decided.countDown();
                // From here, because the caller may be busy running a loser.
                InvokeAll.cancelAll(entrants);
            }
        }
    }

    private InvokeAny(Scheduler scheduler, Intake intake, Collection<? extends Callable<T>> tasks) {
        this.scheduler = scheduler;
        this.entrants = InvokeAll.futuresFor(tasks, (Callable<T> task) -> new Entrant(intake.prepare(task)));
        this.unfinished = new AtomicInteger(entrants.length);
    }

    /** Runs the race; {@code nanos} is {@code Long.MAX_VALUE} for no limit. */
    public static <T extends @Nullable Object> T run(
            Scheduler scheduler, Intake intake, Collection<? extends Callable<T>> tasks, long nanos)
            throws InterruptedException, ExecutionException, TimeoutException {
        long start = System.nanoTime();
        InvokeAny<T> race = new InvokeAny<>(scheduler, intake, tasks);
        if (race.entrants.length == 0) {
            throw new IllegalArgumentException("invokeAny was given no tasks, but needs at least one.");
        }
        try {
            race.submit(intake, start, nanos);
            if (nanos == Long.MAX_VALUE) {
                race.helpIfNobodyElseWill();
            }
            if (!race.decided.await(Waiting.remaining(start, nanos), TimeUnit.NANOSECONDS)) {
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
    private void submit(Intake intake, long start, long nanos) throws InterruptedException {
        for (Object entrant : entrants) {
            if (decided.getCount() == 0 || !intake.submitAll(new Object[] {entrant}, Waiting.remaining(start, nanos))) {
                return;
            }
        }
    }

    /** A worker that runs a slow entrant cannot return a quick one's result, so it does that as a last resort. */
    private void helpIfNobodyElseWill() throws InterruptedException {
        Worker worker = scheduler.currentWorker();
        for (int i = 0; worker != null && i < entrants.length; i++) {
            TaskFuture<?> entrant = (TaskFuture<?>) entrants[i];
            // Once the race is decided, the later entrants may be in no queue at all.
            while (decided.getCount() != 0 && entrant.isQueued()) {
                // With the queues empty, another worker has this entrant in hand and is about to start it.
                if (scheduler.isSaturated() && !Uptake.holdsFewerThan(scheduler, 1)) {
                    Waiting.runIfQueued(entrant, scheduler, true);
                } else if (decided.await(RECHECK_NANOS, TimeUnit.NANOSECONDS)) {
                    return;
                }
            }
        }
    }
}
