package dev.ringpool.checks.schedules;

import static dev.ringpool.checks.schedules.Steps.check;
import static dev.ringpool.checks.schedules.Steps.choose;
import static dev.ringpool.checks.schedules.Steps.finish;
import static dev.ringpool.checks.schedules.Steps.pool;
import static dev.ringpool.checks.schedules.Steps.race;
import static dev.ringpool.checks.schedules.Steps.resultOf;
import static dev.ringpool.checks.schedules.Steps.task;

import dev.ringpool.executor.RingPool;
import java.util.List;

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
        check(pool.awaitIdle(Steps.PATIENCE), "awaitIdle missed the idle pool.");
        check(children.stream().allMatch(Marker::hasRun), "awaitIdle returned with a task left.");
        finish(pool);
    }
}
