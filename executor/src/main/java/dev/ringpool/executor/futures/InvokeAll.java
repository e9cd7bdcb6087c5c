package dev.ringpool.executor.futures;

import dev.ringpool.executor.scheduler.worker.Worker;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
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
            PoolFutures pool, BatchSubmitter submitter, Collection<? extends Callable<T>> tasks, long nanos)
            throws InterruptedException {
        long start = System.nanoTime();
        Object[] futures = toArray(tasks);
        for (int i = 0; i < futures.length; i++) {
            TaskFuture<T> future = new TaskFuture<>(pool, submitter.prepare((Callable<T>) futures[i]));
            future.markInvoked();
            futures[i] = future;
        }
        boolean finished = false;
        try {
            finished = nanos > 0 && submitter.submitAll(futures, nanos) && awaitAll(pool, futures, start, nanos);
        } finally {
            if (!finished) {
                cancelAll(futures);
            }
        }
        return new ArrayList<>((List<Future<T>>) (List<?>) Arrays.asList(futures));
    }

    static Object[] toArray(Collection<?> tasks) {
        Object[] array = tasks.toArray();
        return array.getClass() == Object[].class ? array : Arrays.copyOf(array, array.length, Object[].class);
    }

    /** For a worker that is about to wait for the tasks with no time limit: sees to it that each gets started. */
    static void awaitStarts(PoolFutures pool, Object[] futures) throws InterruptedException {
        Worker worker = pool.scheduler.currentWorker();
        if (worker != null && futures.length > 0) {
            for (Object future : futures) {
                AwaitedTasks.await((TaskFuture<?>) future, worker, true, false);
            }
            // The interrupt may have cancelled the last child, which would leave nothing to wait for.
            Waiting.throwIfInterrupted();
        }
    }

    private static boolean awaitAll(PoolFutures pool, Object[] futures, long start, long nanos)
            throws InterruptedException {
        if (nanos == Long.MAX_VALUE) {
            awaitStarts(pool, futures);
        }
        // The last of each stretch first: by the time it is done the others are. So the caller seldom parks, and looks
        // through one stretch while the workers run the next, without taking their cache lines.
        int stretch = Math.max(SHORTEST_STRETCH, futures.length / STRETCHES);
        for (int from = 0, to; from < futures.length; from = to) {
            to = from + Math.min(stretch, futures.length - from);
            for (int i = to - 1; i >= from; i--) {
                TaskFuture<?> future = (TaskFuture<?>) futures[i];
                if (!future.isDone() && !Waiting.untilDone(future, Waiting.remaining(start, nanos))) {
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
        for (Object entry : futures) {
            TaskFuture<?> future = (TaskFuture<?>) entry;
            try {
                future.cancel(true);
            } catch (RuntimeException | Error e) {
                // That one is cancelled all the same, and the others have to be.
                future.pool.scheduler.log.interruptFailed("a task", e);
            }
        }
    }
}
