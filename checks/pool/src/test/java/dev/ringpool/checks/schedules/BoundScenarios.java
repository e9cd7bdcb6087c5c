package dev.ringpool.checks.schedules;

import static dev.ringpool.checks.schedules.Steps.awaitTermination;
import static dev.ringpool.checks.schedules.Steps.check;
import static dev.ringpool.checks.schedules.Steps.choose;
import static dev.ringpool.checks.schedules.Steps.dawdle;
import static dev.ringpool.checks.schedules.Steps.finish;
import static dev.ringpool.checks.schedules.Steps.poolOf;
import static dev.ringpool.checks.schedules.Steps.race;

import dev.ringpool.checks.schedules.Steps.Action;
import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.WhenFull;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Future;

/** A bounded pool holds exactly as many tasks as it may, and leaves no submitter blocked. */
final class BoundScenarios {
    private BoundScenarios() {}

    public static void submittersAgainstTheBound() throws Exception {
        RingPool pool = poolOf(1).queueCapacity(2).whenFull(WhenFull.REJECT).build();
        pool.pause();
        List<Marker> tasks = Marker.several(3);
        race(tasks.stream().<Action>map(task -> () -> task.offerTo(pool)).toArray(Action[]::new));
        check(tasks.stream().filter(Marker::wasAccepted).count() == 2, "A pool with two places did not take two.");
        finish(pool);
        Marker.account(tasks, List.of());
    }

    public static void blockedSubmittersAgainstFreedPlaces() throws Exception {
        RingPool pool = poolOf(1 + choose(2))
                .queueCapacity(1 + choose(2))
                .whenFull(WhenFull.BLOCK)
                .build();
        List<Marker> tasks = Marker.several(6);
        race(
                () -> tasks.subList(0, 3).forEach(pool::execute),
                () -> tasks.subList(3, 6).forEach(pool::execute));
        Marker.awaitStarts(tasks);
        finish(pool);
    }

    /** The worker is held until both submitters have returned, so only the shutdown can release them. */
    public static void blockedSubmittersAgainstShutdown() throws Exception {
        RingPool pool = poolOf(1).queueCapacity(1).whenFull(WhenFull.BLOCK).build();
        List<Marker> held = Marker.meeting(2);
        pool.execute(held.get(0));
        held.get(0).awaitStart();
        List<Marker> tasks = Marker.several(3);
        tasks.get(0).offerTo(pool);
        race(() -> tasks.get(1).offerTo(pool), () -> tasks.get(2).offerTo(pool), () -> {
            dawdle();
            pool.shutdown();
        });
        held.get(1).run();
        awaitTermination(pool);
        Marker.account(tasks, List.of());
    }

    /** A pool is not full while a worker is free, however quickly the tasks come. */
    public static void submitAgainstWakingWorker() throws Exception {
        RingPool pool = poolOf(2).queueCapacity(1).whenFull(WhenFull.REJECT).build();
        List<Marker> tasks = Marker.meeting(3);
        pool.execute(tasks.get(0));
        pool.execute(tasks.get(1));
        pool.execute(new Marker());
        tasks.get(2).run();
        finish(pool);
    }

    public static void evictionAgainstWorker() throws Exception {
        RingPool pool =
                poolOf(1).queueCapacity(1).whenFull(WhenFull.DISCARD_OLDEST).build();
        List<Marker> tasks = Marker.several(4);
        List<Future<?>> futures = new ArrayList<>();
        tasks.forEach(task -> futures.add(pool.submit(task)));
        finish(pool);
        for (int i = 0; i < tasks.size(); i++) {
            check(tasks.get(i).hasRun() != futures.get(i).isCancelled(), "A task was not either run or discarded.");
        }
    }
}
