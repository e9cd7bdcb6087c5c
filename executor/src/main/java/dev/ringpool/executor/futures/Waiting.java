package dev.ringpool.executor.futures;

import dev.ringpool.executor.scheduling.Scheduler;
import dev.ringpool.executor.scheduling.SpinPolicy;
import dev.ringpool.executor.scheduling.Uptake;
import dev.ringpool.executor.scheduling.Worker;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** How a thread waits for a future: it runs the task if it may, spins while that pays, and then parks. */
final class Waiting {
    /** How soon a worker that a pause kept from running its child notices the resume. */
    private static final long PAUSED_RECHECK_NANOS = 5_000_000;

    private static final int STEP_SPINS = 64;

    private Waiting() {}

    static void untilDone(TaskFuture<?> future, Scheduler scheduler) throws InterruptedException {
        Worker worker = scheduler.currentWorker();
        if (worker != null) {
            leaveToFreeWorker(future, worker);
            runIfQueued(future, scheduler, false);
        }
        if (!future.isDone()) {
            untilDone(future, scheduler, Long.MAX_VALUE);
        }
    }

    /**
     * Waits for a free worker to start an only child. Running it here would gain no parallelism, and would keep the
     * waiter from hearing of an interrupt, and show the child its locks and thread-locals.
     */
    private static void leaveToFreeWorker(TaskFuture<?> future, Worker worker) throws InterruptedException {
        if (!future.isQueued() || !Uptake.isComingForOnlyChild(worker)) {
            return;
        }
        long start = System.nanoTime();
        do {
            throwIfInterrupted();
        } while (Uptake.pause(start) && future.isQueued() && Uptake.isComingForOnlyChild(worker));
    }

    /**
     * Runs the task if the caller is one of its pool's workers and nobody else has started it.
     *
     * @param dependant whether an interrupt of the caller cancels the task
     */
    static void runIfQueued(TaskFuture<?> future, Scheduler scheduler, boolean dependant) throws InterruptedException {
        Worker worker = scheduler.currentWorker();
        while (worker != null && future.isQueued()) {
            throwIfInterrupted();
            if (scheduler.lifecycle().isHalted()) {
                park(future, PAUSED_RECHECK_NANOS);
            } else {
                future.help(worker, dependant);
            }
        }
    }

    /** Returns what is left of a limit. {@code Long.MAX_VALUE} means none, and stays so. */
    static long remaining(long start, long nanos) {
        return nanos == Long.MAX_VALUE || nanos <= 0 ? nanos : nanos - (System.nanoTime() - start);
    }

    /** Never runs the task, which could take longer than the limit. Returns false when the time is up. */
    static boolean untilDone(TaskFuture<?> future, Scheduler scheduler, long nanos) throws InterruptedException {
        throwIfInterrupted();
        if (nanos <= 0) {
            return future.isDone();
        }
        SpinPolicy spin = scheduler.waiterSpin();
        long start = System.nanoTime();
        long spent = 0;
        boolean spins = spin.shouldSpin();
        if (spins) {
            for (long budget = Math.min(nanos, spin.budgetNanos()); spent < budget; spent = System.nanoTime() - start) {
                if (future.isDone()) {
                    spin.paid();
                    return true;
                }
                SpinPolicy.pause(spent);
            }
            spin.wasted();
        }
        scheduler.reviveIfDeserted();
        boolean done = park(future, nanos == Long.MAX_VALUE ? nanos : nanos - spent);
        if (done && !spins) {
            spin.waited(System.nanoTime() - start);
        }
        return done;
    }

    private static boolean park(TaskFuture<?> future, long nanos) throws InterruptedException {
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
