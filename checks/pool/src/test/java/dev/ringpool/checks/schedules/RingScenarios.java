package dev.ringpool.checks.schedules;

import static dev.ringpool.checks.schedules.Steps.await;
import static dev.ringpool.checks.schedules.Steps.awaitTermination;
import static dev.ringpool.checks.schedules.Steps.check;
import static dev.ringpool.checks.schedules.Steps.choose;
import static dev.ringpool.checks.schedules.Steps.dawdle;
import static dev.ringpool.checks.schedules.Steps.finish;
import static dev.ringpool.checks.schedules.Steps.pool;
import static dev.ringpool.checks.schedules.Steps.resultOf;
import static dev.ringpool.checks.schedules.Steps.task;

import dev.ringpool.executor.RingPool;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;

/** A task in a slot's ring is found without a rescue, wherever it or the slot goes. */
final class RingScenarios {
    private RingScenarios() {}

    public static void ringPushAgainstPark() throws Exception {
        TaskLength.SHORT.assume();
        RingPool pool = pool(2);
        HeldTask other = HeldTask.runningOn(pool);
        resultOf(pool.submit(task(() -> {
            other.release();
            for (Marker child : Marker.several(3)) {
                dawdle();
                pool.execute(child);
                child.awaitPromptStart();
            }
        })));
        finish(pool);
    }

    /** A thief leaves a lone task to an owner that keeps up. At some step the owner stays, and waits for the next. */
    public static void relayAgainstThief() throws Exception {
        TaskLength.SHORT.assume();
        RingPool pool = pool(2);
        HeldTask thief = HeldTask.runningOn(pool);
        Marker last = new Marker();
        CountDownLatch ended = new CountDownLatch(1);
        Runnable relay = task(() -> {
            pool.execute(last);
            last.awaitPromptStart();
            ended.countDown();
        });
        for (int steps = 1 + choose(3); steps > 0; steps--) {
            Runnable next = relay;
            relay = () -> {
                pool.execute(next);
                thief.release();
                dawdle();
            };
        }
        pool.execute(relay);
        await(ended, "A thief left a task to an owner that never came for it.");
        finish(pool);
    }

    /** A thief takes two tasks that meet. The third worker runs what is left, and parks while those are in no queue. */
    public static void stolenBatchAgainstPark() throws Exception {
        TaskLength.TINY.assume();
        RingPool pool = pool(3);
        HeldTask first = HeldTask.runningOn(pool);
        HeldTask second = HeldTask.runningOn(pool);
        List<Marker> children = new ArrayList<>(Marker.meeting(2));
        children.add(new Marker());
        resultOf(pool.submit(task(() -> {
            pool.executeAll(children);
            // Now this worker counts as stuck, so the others steal without searching first.
            Thread.sleep(1);
            first.release();
            dawdle();
            second.release();
            for (Marker child : children) {
                child.awaitPromptStart();
            }
        })));
        finish(pool);
    }

    /** A batch on its way to a thief's ring is returned too. Only the one task in the thief's hand may start. */
    public static void stealHalfAgainstShutdownNow() throws Exception {
        TaskLength.TINY.assume();
        RingPool pool = pool(2);
        HeldTask thief = HeldTask.runningOn(pool);
        List<Marker> children = Marker.several(4);
        HeldTask parent = HeldTask.runningOn(pool, () -> Marker.offerAll(children, pool));
        thief.release();
        dawdle();
        List<Runnable> returned = pool.shutdownNow();
        long unstarted = children.stream().filter(child -> !child.hasRun()).count();
        check(unstarted - returned.size() <= 1, "shutdownNow missed a batch that was between two rings.");
        parent.release();
        awaitTermination(pool);
        Marker.account(children, returned);
    }

    public static void ringPushAgainstShutdownNow() throws Exception {
        (choose(2) == 0 ? TaskLength.SHORT : TaskLength.TINY).assume();
        RingPool pool = pool(2 + choose(2));
        List<Marker> children = Marker.several(7);
        Marker parent = new Marker(() -> {
            Marker.offerAll(children.subList(0, 4), pool);
            children.subList(4, 7).forEach(child -> child.offerTo(pool));
        });
        pool.execute(parent);
        (choose(2) == 0 ? parent : children.get(0)).awaitStart();
        dawdle();
        List<Runnable> returned = pool.shutdownNow();
        awaitTermination(pool);
        Marker.account(children, returned);
    }

    /** The slot goes to a spare with tasks in its ring. Its old owner comes back, to that slot or another, and pushes. */
    public static void ringAgainstBlocking() throws Exception {
        (choose(2) == 0 ? TaskLength.SHORT : TaskLength.TINY).assume();
        RingPool pool = pool(2);
        HeldTask other = HeldTask.runningOn(pool);
        List<Marker> children = Marker.several(5);
        resultOf(pool.submit(task(() -> {
            children.subList(0, 3).forEach(pool::execute);
            if (choose(2) == 0) {
                other.release();
            }
            pool.blocking(() -> {
                children.get(choose(3)).awaitPromptStart();
                return null;
            });
            children.subList(3, 5).forEach(pool::execute);
        })));
        for (Marker child : children) {
            child.awaitPromptStart();
        }
        other.release();
        finish(pool);
    }

    /** The slot that is given up may be the one whose ring holds the tasks. */
    public static void ringAgainstShrink() throws Exception {
        TaskLength.SHORT.assume();
        RingPool pool = pool(2);
        HeldTask other = HeldTask.runningOn(pool);
        List<Marker> children = Marker.several(3);
        HeldTask parent = HeldTask.runningOn(pool, () -> children.forEach(pool::execute));
        pool.resize(1);
        parent.release();
        dawdle();
        other.release();
        for (Marker child : children) {
            child.awaitPromptStart();
        }
        finish(pool);
    }
}
