package dev.ringpool.executor.futures;

import dev.ringpool.executor.scheduler.support.SpinPolicy;
import dev.ringpool.executor.scheduler.worker.Worker;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** How a thread waits for a future: it spins while that pays, and then parks. */
final class Waiting {
    private static final int STEP_SPINS = 64;

    private Waiting() {}

    /** Returns what is left of a limit. {@code Long.MAX_VALUE} means none, and stays so. */
    static long remaining(long start, long nanos) {
        return nanos == Long.MAX_VALUE || nanos <= 0 ? nanos : nanos - (System.nanoTime() - start);
    }

    /** Returns false when the time is up. A wait with a limit leaves the task where it is, as in a fixed pool. */
    static boolean untilDone(TaskFuture<?> future, long nanos) throws InterruptedException {
        Worker worker = future.pool.scheduler.currentWorker();
        if (worker != null && nanos == Long.MAX_VALUE) {
            AwaitedTasks.await(future, worker, false, true);
            return true;
        }
        return spinThenPark(future, worker == null ? future.pool.outsideSpin : worker.waitSpin, nanos);
    }

    static boolean spinThenPark(TaskFuture<?> future, SpinPolicy spin, long nanos) throws InterruptedException {
        throwIfInterrupted();
        if (nanos <= 0) {
            return future.isDone();
        }
        long start = System.nanoTime();
        long spent = 0;
        boolean spins = spin.shouldSpin();
        if (spins) {
            for (long budget = Math.min(nanos, SpinPolicy.SPIN_NANOS); spent < budget; ) {
                if (future.isDone()) {
                    spin.paid();
                    return true;
                }
                spent = spin.step(start, start + spent) - start;
            }
            spin.wasted();
        }
        if (future.pool.scheduler.registry.threads() == 0) {
            // No thread could be started for the task so far.
            future.pool.scheduler.signal.notifyIfWork();
        }
        boolean done = park(future, nanos == Long.MAX_VALUE ? nanos : nanos - spent);
        if (done && !spins) {
            spin.waited(System.nanoTime() - start);
        }
        return done;
    }

    static boolean park(TaskFuture<?> future, long nanos) throws InterruptedException {
        CountDownLatch latch = future.latch();
        // Load after the latch is set: pairs with TaskFuture.announce().
        if (future.isDone()) {
            return true;
        }
        if (nanos == Long.MAX_VALUE) {
            latch.await();
            return true;
        }
        return latch.await(nanos, TimeUnit.NANOSECONDS) || future.isDone();
    }

    static void throwIfInterrupted() throws InterruptedException {
        if (Thread.interrupted()) {
            throw new InterruptedException();
        }
    }

    /** One round of waiting for a thread that is a few instructions from what the caller needs. */
    static void forNextStep(int round) {
        SpinPolicy.pause(round < STEP_SPINS ? 0 : Long.MAX_VALUE);
    }
}
