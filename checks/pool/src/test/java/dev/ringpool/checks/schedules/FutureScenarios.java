package dev.ringpool.checks.schedules;

import static dev.ringpool.checks.schedules.Steps.await;
import static dev.ringpool.checks.schedules.Steps.awaitTermination;
import static dev.ringpool.checks.schedules.Steps.check;
import static dev.ringpool.checks.schedules.Steps.choose;
import static dev.ringpool.checks.schedules.Steps.dawdle;
import static dev.ringpool.checks.schedules.Steps.finish;
import static dev.ringpool.checks.schedules.Steps.pool;
import static dev.ringpool.checks.schedules.Steps.race;

import dev.ringpool.checks.schedules.Steps.Action;
import dev.ringpool.executor.RingPool;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;

/** A future has one outcome, which every waiter learns, and an interrupt reaches only the task it is meant for. */
final class FutureScenarios {
    private FutureScenarios() {}

    public static void getAgainstCompletion() throws Exception {
        RingPool pool = pool(1);
        Future<String> future = pool.submit(() -> {
            dawdle();
            return "result";
        });
        Action get = () -> check("result".equals(future.get()), "get returned the wrong result.");
        race(get, get);
        finish(pool);
    }

    public static void cancelAgainstCompletion() throws Exception {
        RingPool pool = pool(1);
        Marker body = new Marker();
        Marker next = new Marker(FutureScenarios::checkNotInterrupted);
        Future<String> future = pool.submit(body, "result");
        pool.execute(next);
        boolean[] cancelled = new boolean[2];
        race(
                () -> {
                    if (choose(2) == 0) {
                        body.awaitStart();
                    }
                    cancelled[0] = future.cancel(choose(4) != 0);
                },
                () -> {
                    try {
                        check("result".equals(future.get()), "get returned the wrong result.");
                    } catch (CancellationException e) {
                        cancelled[1] = true;
                    }
                });
        next.awaitStart();
        finish(pool);
        check(cancelled[0] == cancelled[1] && cancelled[0] == future.isCancelled(), "cancel and get disagree.");
        check(cancelled[0] || body.hasRun(), "A future completed although its task never ran.");
    }

    public static void cancelAgainstTaskStart() throws Exception {
        RingPool pool = pool(1);
        Marker first = new Marker();
        pool.execute(first);
        Future<?> endless = pool.submit(() -> {
            await(new CountDownLatch(1), "A task was cancelled as it started, and never interrupted.");
            return null;
        });
        first.awaitStart();
        dawdle();
        check(endless.cancel(true), "An unfinished task could not be cancelled.");
        finish(pool);
    }

    public static void cancelAgainstChildRunInline() throws Exception {
        RingPool pool = pool(1);
        CountDownLatch submitted = new CountDownLatch(1);
        Marker child = new Marker(FutureScenarios::checkNotInterrupted);
        Future<?> parent = pool.submit(() -> {
            Future<?> future = pool.submit(child);
            submitted.countDown();
            future.get();
            await(new CountDownLatch(1), "A parent's interrupt was lost while it ran its child.");
            return null;
        });
        await(submitted, "An accepted task never started.");
        dawdle();
        parent.cancel(true);
        child.awaitStart();
        finish(pool);
    }

    public static void waiterAgainstShutdownNow() throws Exception {
        RingPool pool = pool(1 + choose(2));
        Marker child = new Marker();
        List<Future<?>> accepted = new ArrayList<>();
        Marker parent = new Marker(() -> {
            try {
                accepted.add(pool.submit(child));
                accepted.get(0).get();
            } catch (RejectedExecutionException | CancellationException | InterruptedException expected) {
                // shutdownNow came first.
            }
        });
        pool.execute(parent);
        parent.awaitStart();
        dawdle();
        List<Runnable> returned = pool.shutdownNow();
        // Fray swallows an interrupt that is pending at a timed wait for a latch, so this releases the parent.
        returned.forEach(future -> ((Future<?>) future).cancel(false));
        awaitTermination(pool);
        int fates = (child.hasRun() ? 1 : 0) + returned.size();
        check(fates == accepted.size(), "A child was not run or returned exactly as often as it was accepted.");
    }

    private static void checkNotInterrupted() {
        dawdle();
        check(!Thread.currentThread().isInterrupted(), "A task got another task's interrupt.");
    }
}
