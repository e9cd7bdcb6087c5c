package dev.ringpool.executor.support;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/**
 * Waits that fail instead of hanging. They start no thread and poll finely, so they suit loops of thousands of rounds,
 * tests that count threads, and the inside of a task.
 */
public final class Waits {
    /** How long anything may take that should happen at once. Only a failing test waits this long. */
    public static final Duration PATIENCE = Duration.ofSeconds(Long.getLong("dev.ringpool.test.patienceSeconds", 20));

    private static final long POLL_NANOS = 50_000;

    private Waits() {}

    public static void until(String what, BooleanSupplier condition) {
        long start = System.nanoTime();
        while (!condition.getAsBoolean()) {
            if (System.nanoTime() - start > PATIENCE.toNanos()) {
                throw new AssertionError("Waited " + PATIENCE.toSeconds() + " s in vain until " + what + ".");
            }
            LockSupport.parkNanos(POLL_NANOS);
        }
    }

    public static void await(CountDownLatch latch) {
        try {
            if (!latch.await(PATIENCE.toNanos(), TimeUnit.NANOSECONDS)) {
                throw new AssertionError("The latch still lacks " + latch.getCount() + " counts.");
            }
        } catch (InterruptedException e) {
            throw new AssertionError("Interrupted while waiting for a latch.", e);
        }
    }

    /** A timed {@code get}, which therefore never runs the task on the caller. */
    public static <T> T resultOf(Future<T> future) throws InterruptedException, ExecutionException {
        try {
            return future.get(PATIENCE.toNanos(), TimeUnit.NANOSECONDS);
        } catch (TimeoutException e) {
            throw new AssertionError(future + " did not finish.", e);
        }
    }

    /** Shuts an executor down, and returns once all its tasks have run. */
    public static void drain(ExecutorService executor) throws InterruptedException {
        executor.shutdown();
        if (!executor.awaitTermination(PATIENCE.toNanos(), TimeUnit.NANOSECONDS)) {
            throw new AssertionError(executor + " did not terminate.");
        }
    }

    public static boolean isParked(Thread thread) {
        Thread.State state = thread.getState();
        return state == Thread.State.WAITING || state == Thread.State.TIMED_WAITING;
    }
}
