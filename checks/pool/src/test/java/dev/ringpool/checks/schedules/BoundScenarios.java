package dev.ringpool.checks.schedules;

import static dev.ringpool.checks.schedules.Steps.await;
import static dev.ringpool.checks.schedules.Steps.awaitTermination;
import static dev.ringpool.checks.schedules.Steps.check;
import static dev.ringpool.checks.schedules.Steps.choose;
import static dev.ringpool.checks.schedules.Steps.dawdle;
import static dev.ringpool.checks.schedules.Steps.finish;
import static dev.ringpool.checks.schedules.Steps.poolOf;
import static dev.ringpool.checks.schedules.Steps.race;
import static dev.ringpool.checks.schedules.Steps.resultOf;
import static dev.ringpool.checks.schedules.Steps.task;

import dev.ringpool.checks.schedules.Steps.Action;
import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.WhenFull;
import dev.ringpool.executor.scheduler.queue.Capacity;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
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

    /** The worker spends the places in its account while an outside submitter collects them. */
    public static void accountAgainstCollection() throws Exception {
        RingPool pool = poolOf(1).queueCapacity(2).whenFull(WhenFull.REJECT).build();
        for (Marker earlier : Marker.several(2)) {
            resultOf(pool.submit(earlier));
        }
        List<Marker> tasks = Marker.several(4);
        CountDownLatch started = new CountDownLatch(1);
        HeldTask[] parent = new HeldTask[1];
        race(
                () -> parent[0] = HeldTask.runningOn(pool, () -> {
                    started.countDown();
                    dawdle();
                    tasks.subList(choose(3), 2).forEach(task -> task.offerTo(pool));
                }),
                () -> {
                    await(started, "An accepted task never started.");
                    tasks.subList(2, 4).forEach(task -> task.offerTo(pool));
                });
        check(tasks.stream().filter(Marker::wasAccepted).count() == 2, "A pool with two places did not take two.");
        parent[0].release();
        finish(pool);
        Marker.account(tasks, List.of());
    }

    /** A worker draws a batch of places for one submit, while an outside batch asks for all the rest. */
    public static void drawAgainstCollection() throws Exception {
        int limit = 2_000;
        Capacity capacity = new Capacity(limit, 1);
        Capacity.Account account = capacity.newAccount();
        race(
                () -> {
                    dawdle();
                    check(account.tryTake(), "A worker was refused a free place.");
                },
                () -> check(capacity.tryTake(limit), "A collection missed places that were on their way."));
        check(!account.tryTake() && !capacity.tryTake(1), "A full pool had a place left.");
    }

    /** The place that a task frees is owed, since the pool has shrunk. Its worker may not spend it. */
    public static void accountAgainstShrink() throws Exception {
        Capacity capacity = new Capacity(1, 2);
        Capacity.Account account = capacity.newAccount();
        check(capacity.tryTake(3), "An empty pool refused tasks within its bound.");
        account.taskStarts();
        race(() -> capacity.adjust(1, false), () -> {
            dawdle();
            account.taskEnds();
        });
        check(!account.tryTake() && !capacity.tryTake(1), "A full pool had a place left.");
    }

    /** The worker goes straight on to a task that outlasts the submit, so it has no idle moment to wake anyone in. */
    public static void blockedSubmitterAgainstNextTask() throws Exception {
        RingPool pool = poolOf(1).queueCapacity(1).whenFull(WhenFull.BLOCK).build();
        HeldTask first = HeldTask.runningOn(pool);
        CountDownLatch submitted = new CountDownLatch(1);
        pool.execute(task(submitted::await));
        race(() -> pool.execute(new Marker()), () -> {
            dawdle();
            first.release();
        });
        submitted.countDown();
        finish(pool);
    }

    /** The worker is held, so only the cancel can release the submitter. */
    public static void blockedSubmitterAgainstCancel() throws Exception {
        RingPool pool = poolOf(1).queueCapacity(1).whenFull(WhenFull.BLOCK).build();
        HeldTask held = HeldTask.runningOn(pool);
        Marker cancelled = new Marker();
        Future<?> future = pool.submit(cancelled);
        Marker next = new Marker();
        race(() -> pool.execute(next), () -> {
            dawdle();
            future.cancel(false);
        });
        held.release();
        finish(pool);
        check(next.hasRun() && !cancelled.hasRun(), "The wrong task had the place.");
    }

    /** Whoever wins the task, its place is freed once: by the cancel, by the worker or by the waiter. */
    public static void cancelAgainstClaim() throws Exception {
        RingPool pool = poolOf(1).queueCapacity(2).whenFull(WhenFull.REJECT).build();
        CountDownLatch submitted = new CountDownLatch(1);
        Future<?>[] child = new Future<?>[1];
        boolean waits = choose(2) == 0;
        pool.submit(() -> {
            child[0] = pool.submit(new Marker());
            submitted.countDown();
            return waits ? child[0].get() : null;
        });
        await(submitted, "An accepted task never started.");
        dawdle();
        child[0].cancel(false);
        check(pool.awaitIdle(Steps.PATIENCE), "The pool never became idle.");
        pool.pause();
        List<Marker> tasks = Marker.several(3);
        tasks.forEach(task -> task.offerTo(pool));
        check(tasks.stream().filter(Marker::wasAccepted).count() == 2, "The pool has lost or gained a place.");
        finish(pool);
    }

    /** A wait for a paused pool to be idle sweeps its tombstones, while the resume brings a worker to that queue. */
    public static void sweepAgainstResume() throws Exception {
        RingPool pool = poolOf(1).queueCapacity(4).whenFull(WhenFull.REJECT).build();
        pool.pause();
        List<Marker> tasks = OrderScenarios.inOrder(3, 0);
        pool.execute(tasks.get(0));
        Future<?> cancelled = pool.submit(new Marker());
        pool.execute(tasks.get(1));
        cancelled.cancel(false);
        race(() -> pool.awaitIdle(Duration.ZERO), () -> {
            dawdle();
            pool.resume();
            pool.execute(tasks.get(2));
        });
        Marker.awaitStarts(tasks);
        finish(pool);
        check(pool.stats().queued() == 0, "A pool that has ended counts a task as queued.");
    }
}
