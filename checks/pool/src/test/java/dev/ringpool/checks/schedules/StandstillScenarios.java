package dev.ringpool.checks.schedules;

import static dev.ringpool.checks.schedules.Steps.awaitTermination;
import static dev.ringpool.checks.schedules.Steps.check;
import static dev.ringpool.checks.schedules.Steps.choose;
import static dev.ringpool.checks.schedules.Steps.dawdle;
import static dev.ringpool.checks.schedules.Steps.finish;
import static dev.ringpool.checks.schedules.Steps.pool;
import static dev.ringpool.checks.schedules.Steps.poolOf;
import static dev.ringpool.checks.schedules.Steps.settle;
import static dev.ringpool.checks.schedules.Steps.task;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.scheduler.control.Scheduler;
import dev.ringpool.executor.scheduler.signal.StandstillMonitor;
import dev.ringpool.executor.scheduler.state.WorkerHandle;
import dev.ringpool.executor.scheduler.state.WorkerSlot;
import java.lang.reflect.Field;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/** A standstill that reordering has caused is broken, and no other adds a thread. */
final class StandstillScenarios {
    /** The second that is promised, and a little for the scenario's own steps. */
    private static final long RESCUE_MILLIS = 1_100;

    /** Tasks that only descend from reordered ones are suspected much later. */
    private static final long INHERITED_RESCUE_MILLIS = 6_000;

    private StandstillScenarios() {}

    /** The parent's worker goes on to the child, which waits for an older task in the global queue. */
    public static void rescueFromTheGlobalQueue() throws Exception {
        TaskLength.SHORT.assume();
        RingPool pool = pool(2);
        HeldTask other = HeldTask.runningOn(pool);
        CountDownLatch olderRan = new CountDownLatch(1);
        HeldTask parent = HeldTask.runningOn(pool, () -> {
            Steps.race(() -> pool.execute(new Marker(olderRan::countDown)));
            pool.execute(task(olderRan::await));
        });
        parent.release();
        awaitRescue(pool, olderRan, RESCUE_MILLIS);
        other.release();
        finish(pool);
    }

    /** The parent stays, and the other worker goes on to a newer outside task, which waits for the child. */
    public static void rescueFromARing() throws Exception {
        TaskLength.SHORT.assume();
        RingPool pool = pool(2);
        HeldTask other = HeldTask.runningOn(pool);
        CountDownLatch childRan = new CountDownLatch(1);
        HeldTask parent = HeldTask.runningOn(pool, () -> pool.execute(new Marker(childRan::countDown)));
        // A worker serves a stuck ring first in one turn of three, so the wait has to come in each turn.
        Marker.several(choose(3)).forEach(pool::execute);
        pool.execute(task(childRan::await));
        other.release();
        awaitRescue(pool, childRan, RESCUE_MILLIS);
        parent.release();
        finish(pool);
    }

    /** Due timers leave the global queue a turn, and the task that gets it waits for the last of them. */
    public static void rescueOfAPassedTimer() throws Exception {
        RingPool pool = pool(1);
        HeldTask held = HeldTask.runningOn(pool);
        CountDownLatch timersRan = new CountDownLatch(6);
        for (long timer = timersRan.getCount(); timer > 0; timer--) {
            pool.schedule(new Marker(timersRan::countDown), 50, TimeUnit.MICROSECONDS);
        }
        settle();
        pool.execute(task(timersRan::await));
        held.release();
        awaitRescue(pool, timersRan, RESCUE_MILLIS);
        finish(pool);
    }

    /** A spare runs the second of two tasks first. Its children take both workers, and wait for a child of the first. */
    public static void rescueOfAnInheritedOrder() throws Exception {
        TaskLength.MEASURED.assume();
        RingPool pool = pool(2);
        HeldTask other = HeldTask.runningOn(pool);
        CountDownLatch childRan = new CountDownLatch(1);
        CountDownLatch childQueued = new CountDownLatch(1);
        Runnable first = () -> {
            pool.execute(new Marker(childRan::countDown));
            childQueued.countDown();
        };
        Runnable second = () -> pool.executeAll(List.of(task(childRan::await), task(childRan::await)));
        pool.execute(task(() -> {
            pool.execute(first);
            pool.submit(second).get();
        }));
        Steps.await(childQueued, "An accepted task never started.");
        other.release();
        awaitRescue(pool, childRan, INHERITED_RESCUE_MILLIS);
        finish(pool);
    }

    private static void awaitRescue(RingPool pool, CountDownLatch ran, long millis) throws InterruptedException {
        if (choose(2) == 0) {
            dawdle();
            pool.shutdown();
        }
        check(ran.await(millis, TimeUnit.MILLISECONDS), "A standstill was never broken.");
    }

    /** One of the slow tasks came from a ring, but the task that waits is newer. A fixed pool would not run it. */
    public static void slowTasksAgainstTheCap() throws Exception {
        TaskLength.SHORT.assume();
        RingPool pool = pool(2);
        HeldTask other = HeldTask.runningOn(pool);
        CountDownLatch released = new CountDownLatch(1);
        Marker child = new Marker(released::await);
        pool.execute(() -> pool.execute(child));
        child.awaitStart();
        settle();
        Marker newer = new Marker();
        pool.execute(newer);
        Thread.sleep(RESCUE_MILLIS);
        check(!newer.hasRun(), "A spare ran a task that no reordering had held back.");
        released.countDown();
        other.release();
        finish(pool);
    }

    /** The monitor finds no slot marked, and goes to sleep, just as one is marked. This thread is the worker. */
    public static void markAgainstMonitorSleep() throws Exception {
        RingPool pool = poolOf(2).build();
        Scheduler scheduler = part(pool, Scheduler.class);
        StandstillMonitor monitor = scheduler.monitor;
        WorkerHandle worker = scheduler.registry.add(null);
        WorkerSlot slot = worker.slot();
        monitor.watch(slot);
        scheduler.slots.mark(slot, false);
        dawdle();
        int alerts = scheduler.runState.alerts();
        check(monitor.watch(slot), "The monitor could not be had.");
        Thread.sleep(30);
        // Each tick alerts the workers.
        check(scheduler.runState.alerts() != alerts, "The monitor slept while a slot was marked.");
        scheduler.registry.abandon(worker);
        pool.shutdown();
        awaitTermination(pool);
    }

    /** A slot stays marked, so the monitor has to hear of a nested submit whenever it comes. This thread is the worker. */
    public static void nestedSubmitAgainstMonitorTick() throws Exception {
        RingPool pool = poolOf(2).build();
        pool.pause();
        pool.execute(new Marker());
        Scheduler scheduler = part(pool, Scheduler.class);
        WorkerHandle worker = scheduler.registry.add(null);
        scheduler.monitor.watch(worker.slot());
        dawdle();
        scheduler.monitor.noteNestedSubmit();
        check(part(scheduler.monitor, AtomicLong.class).get() != 0, "The monitor missed a nested submit.");
        scheduler.slots.mark(worker.slot(), false);
        scheduler.registry.abandon(worker);
        finish(pool);
    }

    private static <T> T part(Object whole, Class<T> type) throws IllegalAccessException {
        for (Field field : whole.getClass().getDeclaredFields()) {
            if (field.getType() == type) {
                field.setAccessible(true);
                return type.cast(field.get(whole));
            }
        }
        throw new IllegalArgumentException(whole.getClass() + " has no field of " + type + ".");
    }
}
