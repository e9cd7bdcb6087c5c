package dev.ringpool.checks.schedules;

import static dev.ringpool.checks.schedules.Steps.await;
import static dev.ringpool.checks.schedules.Steps.awaitTermination;
import static dev.ringpool.checks.schedules.Steps.check;
import static dev.ringpool.checks.schedules.Steps.choose;
import static dev.ringpool.checks.schedules.Steps.dawdle;
import static dev.ringpool.checks.schedules.Steps.finish;
import static dev.ringpool.checks.schedules.Steps.pool;
import static dev.ringpool.checks.schedules.Steps.poolOf;
import static dev.ringpool.checks.schedules.Steps.race;
import static dev.ringpool.checks.schedules.Steps.task;

import dev.ringpool.executor.RingPool;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;

/** Each task is rejected, run or returned, once, and the pool then terminates. */
final class ShutdownScenarios {
    private ShutdownScenarios() {}

    public static void submitAgainstShutdown() throws Exception {
        RingPool pool = pool(1 + choose(2));
        List<Marker> tasks = Marker.several(5);
        race(
                () -> tasks.subList(0, 3).forEach(task -> task.offerTo(pool)),
                () -> Marker.offerAll(tasks.subList(3, 5), pool),
                () -> {
                    dawdle();
                    finish(pool);
                });
        Marker.account(tasks, List.of());
    }

    public static void submitAgainstShutdownNow() throws Exception {
        RingPool pool = pool(1 + choose(2));
        List<Marker> tasks = Marker.several(5);
        List<Runnable> returned = new ArrayList<>();
        race(
                () -> tasks.subList(0, 3).forEach(task -> task.offerTo(pool)),
                () -> Marker.offerAll(tasks.subList(3, 5), pool),
                () -> {
                    dawdle();
                    returned.addAll(pool.shutdownNow());
                });
        awaitTermination(pool);
        Marker.account(tasks, returned);
    }

    public static void nestedSubmitAgainstShutdown() throws Exception {
        RingPool pool = pool(2);
        List<Marker> children = Marker.several(3);
        Marker parent = new Marker(() -> children.forEach(child -> child.offerTo(pool)));
        pool.execute(parent);
        parent.awaitStart();
        dawdle();
        finish(pool);
        Marker.account(children, List.of());
    }

    /** The caller waits for a parent and its child, but neither for itself nor for a task that waits for the caller. */
    public static void gracefulShutdownFromInside() throws Exception {
        RingPool pool = pool(1 + choose(3));
        CountDownLatch allQueued = new CountDownLatch(2);
        CountDownLatch parentEnded = new CountDownLatch(1);
        Future<?> caller = pool.submit(task(() -> {
            pool.blocking(() -> allQueued.await(Steps.PATIENCE_MILLIS, TimeUnit.MILLISECONDS));
            check(pool.shutdownGracefully(Duration.ofMillis(300)).isEmpty(), "A graceful shutdown left a task unrun.");
            check(!Thread.interrupted(), "A graceful shutdown waited for its own caller until its time was up.");
            check(parentEnded.getCount() == 0, "A graceful shutdown returned while another task could go on.");
        }));
        pool.execute(task(() -> {
            Future<?> child = pool.submit(new Marker(() -> Thread.sleep(choose(3))));
            allQueued.countDown();
            child.get();
            parentEnded.countDown();
        }));
        if (choose(2) == 0) {
            pool.execute(task(caller::get));
        }
        allQueued.countDown();
        awaitTermination(pool);
    }

    /** No spare may take the caller's slot, so the other task stays queued, and is returned when the time is up. */
    public static void gracefulShutdownAgainstBacklog() throws Exception {
        RingPool pool = poolOf(1).maxSpares(0).build();
        Marker queued = new Marker();
        pool.execute(task(() -> {
            queued.offerTo(pool);
            Marker.account(List.of(queued), pool.shutdownGracefully(Duration.ofMillis(3)));
        }));
        awaitTermination(pool);
    }

    /** Only the one task in the worker's hand may start after the call. */
    public static void backlogAgainstShutdownNow() throws Exception {
        RingPool pool = pool(1);
        List<Marker> tasks = Marker.several(8);
        Marker.offerAll(tasks, pool);
        tasks.get(choose(5)).awaitStart();
        List<Runnable> returned = pool.shutdownNow();
        long unstarted = tasks.stream().filter(task -> !task.hasRun()).count();
        check(unstarted - returned.size() <= 1, "shutdownNow missed a task that was queued.");
        awaitTermination(pool);
        Marker.account(tasks, returned);
    }

    public static void shutdownNowAgainstTaskStart() throws Exception {
        RingPool pool = pool(1 + choose(2));
        Marker endless = new Marker(() -> {
            try {
                await(new CountDownLatch(1), "A task that shutdownNow did not return was never interrupted.");
            } catch (InterruptedException expected) {
                // The only way for this task to end.
            }
        });
        Marker first = new Marker();
        pool.execute(first);
        endless.offerTo(pool);
        first.awaitStart();
        List<Runnable> returned = pool.shutdownNow();
        awaitTermination(pool);
        Marker.account(List.of(endless), returned);
    }

    public static void timerAgainstShutdown() throws Exception {
        RingPool pool = pool(1);
        Marker task = new Marker();
        List<Future<?>> accepted = new ArrayList<>();
        List<Runnable> returned = new ArrayList<>();
        race(
                () -> {
                    try {
                        accepted.add(pool.schedule(task, choose(3) * 50L, TimeUnit.MICROSECONDS));
                    } catch (RejectedExecutionException expected) {
                        // Shutdown came first.
                    }
                },
                () -> {
                    dawdle();
                    if (choose(2) == 0) {
                        pool.shutdown();
                    } else {
                        returned.addAll(pool.shutdownNow());
                    }
                });
        awaitTermination(pool);
        int fates = (task.hasRun() ? 1 : 0) + returned.size();
        check(fates == accepted.size(), "A timer was not run or returned exactly as often as it was accepted.");
    }
}
