package dev.ringpool.executor.futures;

import dev.ringpool.executor.scheduling.Scheduler;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Submits a batch and waits for all of it. */
public final class InvokeAll {
    /** A caller waits for a large batch in this many steps. */
    private static final int STRETCHES = 8;

    /** Looking through fewer futures saves less than a wait costs. */
    private static final int SHORTEST_STRETCH = 256;

    private InvokeAll() {}

    /** Runs the tasks; {@code nanos} is {@code Long.MAX_VALUE} for no limit. What is not done in time is cancelled. */
    @SuppressWarnings("unchecked")
    public static <T extends @Nullable Object> List<Future<T>> run(
            Scheduler scheduler, Intake intake, Collection<? extends Callable<T>> tasks, long nanos)
            throws InterruptedException {
        long start = System.nanoTime();
        Object[] futures = futuresFor(tasks, (Callable<T> task) -> new TaskFuture<>(scheduler, intake.prepare(task)));
        boolean finished = false;
        try {
            finished = nanos > 0 && intake.submitAll(futures, nanos) && awaitAll(scheduler, futures, start, nanos);
        } finally {
            if (!finished) {
                cancelAll(futures);
            }
        }
        return new ArrayList<>((List<Future<T>>) (List<?>) Arrays.asList(futures));
    }

    @SuppressWarnings("unchecked")
    static <T extends @Nullable Object> Object[] futuresFor(
            Collection<? extends Callable<T>> tasks, Function<Callable<T>, TaskFuture<T>> make) {
        Object[] futures = tasks.toArray();
        if (futures.getClass() != Object[].class) {
            futures = Arrays.copyOf(futures, futures.length, Object[].class);
        }
        for (int i = 0; i < futures.length; i++) {
            futures[i] = make.apply((Callable<T>) futures[i]);
        }
        return futures;
    }

    private static boolean awaitAll(Scheduler scheduler, Object[] futures, long start, long nanos)
            throws InterruptedException {
        if (nanos == Long.MAX_VALUE && scheduler.currentWorker() != null) {
            // A worker runs every child that it can before it waits for any.
            for (Object entry : futures) {
                Waiting.runIfQueued((TaskFuture<?>) entry, scheduler, true);
            }
            // The interrupt may have cancelled the last child, which would leave nothing below to wait for.
            if (futures.length > 0) {
                Waiting.throwIfInterrupted();
            }
        }
        // The last of each stretch first: by the time it is done the others are. So the caller seldom parks, and looks
        // through one stretch while the workers run the next, without taking their cache lines.
        int stretch = Math.max(SHORTEST_STRETCH, futures.length / STRETCHES);
        for (int from = 0, to; from < futures.length; from = to) {
            to = from + Math.min(stretch, futures.length - from);
            for (int i = to - 1; i >= from; i--) {
                TaskFuture<?> future = (TaskFuture<?>) futures[i];
                if (!future.isDone() && !Waiting.untilDone(future, scheduler, Waiting.remaining(start, nanos))) {
                    return false;
                }
            }
        }
        return true;
    }

    /** Cancels those that wait before those that run, so that a worker set free does not start the next. */
    static void cancelAll(Object[] futures) {
        for (int i = futures.length - 1; i >= 0; i--) {
            ((TaskFuture<?>) futures[i]).cancelIfUnstarted();
        }
        for (Object future : futures) {
            ((TaskFuture<?>) future).cancel(true);
        }
    }
}
