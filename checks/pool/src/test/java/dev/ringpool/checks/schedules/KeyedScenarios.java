package dev.ringpool.checks.schedules;

import static dev.ringpool.checks.schedules.Steps.awaitTermination;
import static dev.ringpool.checks.schedules.Steps.check;
import static dev.ringpool.checks.schedules.Steps.choose;
import static dev.ringpool.checks.schedules.Steps.dawdle;
import static dev.ringpool.checks.schedules.Steps.finish;
import static dev.ringpool.checks.schedules.Steps.pool;
import static dev.ringpool.checks.schedules.Steps.poolOf;
import static dev.ringpool.checks.schedules.Steps.race;
import static dev.ringpool.checks.schedules.Steps.resultOf;
import static dev.ringpool.checks.schedules.Steps.settle;
import static dev.ringpool.checks.schedules.Steps.task;

import dev.ringpool.executor.KeyedExecutor;
import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.WhenFull;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/** A key's tasks run once each, one at a time and in order, whoever opens, closes, borrows or empties its queue. */
final class KeyedScenarios {
    private static final String KEY = "key";

    /** The five seconds that are promised, and a little for the monitor's ticks. */
    private static final long RESCUE_MILLIS = 6_000;

    private KeyedScenarios() {}

    /** Makes the tasks of one key. Its fields are plain, so that they add no steps to a schedule. */
    private static final class Key {
        private boolean running;

        /** Returns tasks for one submitter, each of which needs all earlier ones to have run. */
        List<Marker> tasks(int count) {
            List<Marker> tasks = new ArrayList<>();
            for (int i = 0; i < count; i++) {
                List<Marker> earlier = List.copyOf(tasks);
                tasks.add(new Marker(() -> {
                    check(!running, "Two tasks of one key ran at once.");
                    check(earlier.stream().allMatch(Marker::hasRun), "A task ran before an earlier one of its key.");
                    running = true;
                    dawdle();
                    running = false;
                }));
            }
            return tasks;
        }
    }

    public static void submittersAgainstAClosingKey() throws Exception {
        RingPool pool = pool(2);
        Executor serial = pool.serial();
        Key key = new Key();
        Steps.Action submitter = () -> {
            List<Marker> tasks = key.tasks(3);
            for (Marker task : tasks) {
                dawdle();
                serial.execute(task);
            }
            Marker.awaitStarts(tasks);
        };
        race(submitter, submitter);
        finish(pool);
    }

    public static void keyAgainstShutdown() throws Exception {
        RingPool pool = pool(1 + choose(2));
        Executor serial = pool.serial();
        List<Marker> tasks = new Key().tasks(4);
        List<Runnable> returned = new ArrayList<>();
        boolean nested = choose(2) == 0;
        Marker submitter = new Marker(() -> tasks.forEach(task -> task.offerTo(serial)));
        race(nested ? () -> submitter.offerTo(pool) : submitter::run, () -> {
            dawdle();
            if (choose(3) > 0) {
                returned.addAll(pool.shutdownNow());
            } else {
                pool.shutdown();
            }
        });
        awaitTermination(pool);
        Marker.account(tasks, returned);
        returned.remove(submitter);
        check(returned.equals(tasks.stream().filter(returned::contains).toList()), "Tasks came back out of order.");
    }

    /** A task that both the canceller and the owner took would be counted twice, and free its place twice. */
    public static void cancelAgainstKeysOwner() throws Exception {
        RingPool pool = poolOf(1).queueCapacity(3).build();
        KeyedExecutor<String> keyed = pool.keyed();
        HeldTask held = HeldTask.runningOn(pool);
        List<Future<?>> futures = new ArrayList<>();
        Marker.several(1 + choose(3)).forEach(task -> futures.add(keyed.submit(KEY, task)));
        held.release();
        for (Future<?> future : futures) {
            dawdle();
            future.cancel(false);
        }
        check(pool.awaitIdle(Steps.PATIENCE), "The pool never became idle.");
        check(pool.stats().completed() + pool.stats().removed() == 1 + futures.size(), "A task left twice, or never.");

        held = HeldTask.runningOn(pool);
        List<Marker> refill = new Key().tasks(4);
        refill.forEach(task -> task.offerTo(each -> keyed.execute(KEY, each)));
        check(refill.stream().filter(Marker::wasAccepted).count() == 3, "The pool no longer holds its capacity.");
        held.release();
        finish(pool);
        Marker.account(refill, List.of());
    }

    /** The waiter takes the key out of turn, for a spare or for itself, just as a worker comes to its proxy. */
    public static void waiterAgainstKeysWorker() throws Exception {
        RingPool pool = poolOf(2).maxSpares(choose(2)).build();
        KeyedExecutor<String> keyed = pool.keyed();
        HeldTask other = HeldTask.runningOn(pool);
        List<Marker> tasks = new Key().tasks(3);
        Future<?> waiter = pool.submit(task(() -> {
            List<Future<?>> futures = new ArrayList<>();
            tasks.forEach(task -> futures.add(keyed.submit(KEY, task)));
            futures.get(1).get();
        }));
        if (choose(2) == 0) {
            tasks.get(0).awaitStart();
        }
        dawdle();
        other.release();
        resultOf(waiter);
        Marker.awaitStarts(tasks);
        finish(pool);
    }

    /** A full pool runs an idle key's task on its submitter. What queues behind that task is handed to the workers. */
    public static void callerRunsAgainstFollower() throws Exception {
        // In strict order no monitor runs, whose ticks could make up for a lost wake-up.
        RingPool pool = poolOf(1)
                .strictOrder(choose(2) == 0)
                .queueCapacity(1)
                .whenFull(WhenFull.CALLER_RUNS)
                .build();
        Executor serial = pool.serial();
        HeldTask held = HeldTask.runningOn(pool);
        pool.execute(new Marker());
        Marker follower = new Marker();
        CountDownLatch followed = new CountDownLatch(1);
        Marker onCaller = new Marker(() -> {
            Steps.await(followed, "A submit never returned.");
            dawdle();
            check(!follower.hasRun(), "Two tasks of one key ran at once.");
        });
        race(() -> serial.execute(onCaller), () -> {
            onCaller.awaitStart();
            held.release();
            serial.execute(follower);
            if (choose(2) == 0) {
                settle();
            }
            if (choose(2) == 0) {
                pool.shutdown();
            }
            followed.countDown();
        });
        follower.awaitPromptStart();
        finish(pool);
    }

    /** A key's turn ends, and it is sent behind more tasks that wait for it than there can be spares. */
    public static void rescueOfAnOvertakenKey() throws Exception {
        RingPool pool = pool(1);
        Executor serial = pool.serial();
        HeldTask held = HeldTask.runningOn(pool);
        CountDownLatch ran = new CountDownLatch(1);
        serial.execute(task(() -> Thread.sleep(1)));
        serial.execute(new Marker(ran::countDown));
        for (int waiters = 0; waiters < 4; waiters++) {
            pool.execute(task(ran::await));
        }
        held.release();
        check(ran.await(RESCUE_MILLIS, TimeUnit.MILLISECONDS), "A standstill was never broken.");
        finish(pool);
    }

    /** A key's turn goes on to a task that waits for an older one in the global queue. */
    public static void rescueFromAKeysTurn() throws Exception {
        RingPool pool = pool(1);
        Executor serial = pool.serial();
        HeldTask held = HeldTask.runningOn(pool);
        CountDownLatch ran = new CountDownLatch(1);
        serial.execute(new Marker());
        pool.execute(new Marker(ran::countDown));
        serial.execute(task(ran::await));
        held.release();
        check(ran.await(RESCUE_MILLIS, TimeUnit.MILLISECONDS), "A standstill was never broken.");
        finish(pool);
    }
}
