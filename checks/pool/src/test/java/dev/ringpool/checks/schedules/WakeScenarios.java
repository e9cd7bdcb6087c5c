package dev.ringpool.checks.schedules;

import static dev.ringpool.checks.schedules.Steps.PATIENCE_MILLIS;
import static dev.ringpool.checks.schedules.Steps.check;
import static dev.ringpool.checks.schedules.Steps.choose;
import static dev.ringpool.checks.schedules.Steps.dawdle;
import static dev.ringpool.checks.schedules.Steps.finish;
import static dev.ringpool.checks.schedules.Steps.pool;
import static dev.ringpool.checks.schedules.Steps.race;
import static dev.ringpool.checks.schedules.Steps.resultOf;
import static dev.ringpool.checks.schedules.Steps.settle;
import static dev.ringpool.checks.schedules.Steps.task;

import dev.ringpool.executor.RingPool;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** No task stays queued while a worker sleeps. Each scenario waits for its tasks before shutdown can wake anyone. */
final class WakeScenarios {
    private WakeScenarios() {}

    public static void submitAgainstPark() throws Exception {
        RingPool pool = pool(1 + choose(2));
        for (Marker task : Marker.several(4)) {
            pool.execute(task);
            task.awaitStart();
        }
        finish(pool);
    }

    public static void submittersAgainstParkingWorkers() throws Exception {
        RingPool pool = pool(2);
        List<Marker> tasks = Marker.meeting(2);
        race(() -> pool.execute(tasks.get(0)), () -> pool.execute(tasks.get(1)));
        Marker.awaitStarts(tasks);
        finish(pool);
    }

    public static void batchWakesEveryWorker() throws Exception {
        RingPool pool = pool(3);
        List<Marker> tasks = Marker.meeting(3);
        pool.executeAll(tasks);
        Marker.awaitStarts(tasks);
        finish(pool);
    }

    public static void nestedSubmitAgainstPark() throws Exception {
        RingPool pool = pool(2);
        Marker parent = new Marker(() -> {
            for (Marker child : Marker.several(3)) {
                if (choose(2) == 0) {
                    pool.execute(child);
                } else {
                    pool.executeAll(List.of(child));
                }
                child.awaitStart();
            }
        });
        resultOf(pool.submit(parent));
        finish(pool);
    }

    /** Short tasks make a worker take a batch. The other worker looks while that batch is in no queue. */
    public static void carriedBatchAgainstPark() throws Exception {
        RingPool pool = pool(2);
        List<Marker> tasks = new ArrayList<>(Marker.several(1 + choose(4)));
        tasks.addAll(Marker.meeting(2));
        pool.executeAll(tasks);
        Marker.awaitStarts(tasks);
        finish(pool);
    }

    /** The parent starts to submit while the other worker is busy, and so on its short path that wakes nobody. */
    public static void busySubmitterAgainstPark() throws Exception {
        RingPool pool = pool(2);
        List<Marker> held = Marker.meeting(2);
        List<Marker> children = Marker.several(3);
        pool.execute(held.get(0));
        resultOf(pool.submit(task(() -> {
            held.get(0).awaitStart();
            pool.execute(children.get(0));
            held.get(1).run();
            for (int i = 1; i < children.size(); i++) {
                children.get(i - 1).awaitStart();
                dawdle();
                pool.execute(children.get(i));
            }
            Marker.awaitStarts(children);
            // The sleeper now looks again by itself, but ever more seldom. It must be woken all the same.
            settle();
            CountDownLatch started = new CountDownLatch(1);
            pool.execute(started::countDown);
            check(started.await(10, TimeUnit.MILLISECONDS), "A task waited for a sleeper's own next look.");
        })));
        finish(pool);
    }

    /** A worker that has run 32 children itself empties its ring to drop their husks, and puts the rest back. */
    public static void huskSweepAgainstPark() throws Exception {
        RingPool pool = pool(2);
        List<Marker> held = Marker.meeting(2);
        Marker kept = new Marker();
        pool.execute(held.get(0));
        resultOf(pool.submit(task(() -> {
            held.get(0).awaitStart();
            for (Marker child : Marker.several(31)) {
                pool.submit(child).get();
            }
            pool.execute(kept);
            pool.submit(held.get(1)).get();
            kept.awaitStart();
        })));
        finish(pool);
    }

    public static void resumeAgainstPark() throws Exception {
        RingPool pool = pool(2);
        List<Marker> tasks = Marker.meeting(2);
        pool.pause();
        race(() -> tasks.forEach(pool::execute), pool::resume);
        Marker.awaitStarts(tasks);
        finish(pool);
    }

    public static void awaitIdleAgainstNestedTasks() throws Exception {
        RingPool pool = pool(2);
        List<Marker> children = Marker.several(2);
        pool.execute(() -> children.forEach(pool::execute));
        check(pool.awaitIdle(Duration.ofMillis(PATIENCE_MILLIS)), "awaitIdle missed the idle pool.");
        check(children.stream().allMatch(Marker::hasRun), "awaitIdle returned with a task left.");
        finish(pool);
    }
}
