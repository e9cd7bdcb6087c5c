package dev.ringpool.checks.schedules;

import static dev.ringpool.checks.schedules.Steps.await;
import static dev.ringpool.checks.schedules.Steps.check;
import static dev.ringpool.checks.schedules.Steps.choose;
import static dev.ringpool.checks.schedules.Steps.dawdle;
import static dev.ringpool.checks.schedules.Steps.finish;
import static dev.ringpool.checks.schedules.Steps.pool;
import static dev.ringpool.checks.schedules.Steps.poolOf;
import static dev.ringpool.checks.schedules.Steps.resultOf;
import static dev.ringpool.checks.schedules.Steps.settle;
import static dev.ringpool.checks.schedules.Steps.task;

import dev.ringpool.executor.RingPool;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;

/** A task that another waits for runs once, and on the waiter's thread only where a fixed pool would deadlock. */
final class AwaitScenarios {
    private AwaitScenarios() {}

    public static void waiterAgainstFreeWorker() throws Exception {
        RingPool pool = pool(2);
        resultOf(pool.submit(task(() -> awaitChildApart(pool))));
        finish(pool);
    }

    /** The other worker is busy until the spare has started, and then the two race for the child. */
    public static void spareAgainstWorker() throws Exception {
        CountDownLatch threeThreads = new CountDownLatch(3);
        RingPool pool = poolOf(2)
                .onWorkerStart(() -> {
                    threeThreads.countDown();
                    dawdle();
                })
                .build();
        Marker busy = new Marker(() -> await(threeThreads, "No spare came for an awaited task."));
        pool.execute(busy);
        busy.awaitStart();
        resultOf(pool.submit(task(() -> awaitChildApart(pool))));
        finish(pool);
        checkAllRan(pool, 3);
    }

    /** Both workers wait for one task, which a fixed pool would never run. A new worker may come for it too. */
    public static void waitersAgainstEachOther() throws Exception {
        RingPool pool = pool(2);
        CountDownLatch submitted = new CountDownLatch(1);
        Future<?>[] awaited = new Future<?>[1];
        Callable<Object> waiter = () -> {
            submitted.await();
            return awaited[0].get();
        };
        Future<Object> first = pool.submit(waiter);
        Future<Object> second = pool.submit(waiter);
        awaited[0] = pool.submit(new Marker(Steps::dawdle), "result");
        submitted.countDown();
        if (choose(2) == 0) {
            dawdle();
            pool.resize(3);
        }
        check("result".equals(resultOf(first)) && "result".equals(resultOf(second)), "A waiter got the wrong result.");
        finish(pool);
        checkAllRan(pool, 3);
    }

    /** The first waiter's task is done, but it has not woken yet. So the second is not the last worker to wait. */
    public static void waiterAgainstEndedWait() throws Exception {
        TaskLength.MEASURED.assume();
        RingPool pool = pool(2);
        Marker second = new Marker(() -> awaitChildApart(pool));
        resultOf(pool.submit(() -> pool.submit(() -> pool.execute(second)).get()));
        second.awaitStart();
        check(pool.awaitIdle(Steps.PATIENCE), "The pool never became idle.");
        finish(pool);
    }

    /** Both workers wait, but one for a task that a spare is running. A fixed pool would be running that task too. */
    public static void waiterAgainstRunningSpare() throws Exception {
        RingPool pool = pool(2);
        HeldTask other = HeldTask.runningOn(pool);
        Marker slow = new Marker(Steps::settle);
        Future<?> first = pool.submit(() -> pool.submit(slow).get());
        slow.awaitStart();
        Future<?> second = pool.submit(task(() -> awaitChildApart(pool)));
        other.release();
        settle();
        resultOf(first);
        resultOf(second);
        finish(pool);
    }

    /** Both workers wait for the last of a chain of waits. One spare runs the chain from its front, and nothing newer. */
    public static void chainOfWaitsAgainstTheSpares() throws Exception {
        TaskLength.SHORT.assume();
        AtomicInteger threads = new AtomicInteger();
        RingPool pool = poolOf(2).onWorkerStart(threads::incrementAndGet).build();
        CountDownLatch queued = new CountDownLatch(1);
        Future<?>[] last = new Future<?>[1];
        Marker outsider = new Marker(() -> {
            queued.await();
            last[0].get();
        });
        pool.execute(outsider);
        outsider.awaitStart();
        Marker newer = new Marker();
        resultOf(pool.submit(task(() -> {
            Future<?> chain = chainOfWaits(pool, 5);
            last[0] = pool.submit(task(() -> {
                chain.get();
                settle();
                check(!newer.hasRun(), "A spare ran a task that nobody waited for.");
            }));
            pool.execute(newer);
            queued.countDown();
            last[0].get();
        })));
        newer.awaitStart();
        finish(pool);
        check(threads.get() <= 5, "A chain of waits took more than a spare for each worker and one for the chain.");
    }

    private static Future<?> chainOfWaits(RingPool pool, int length) {
        Future<?> last = pool.submit(new Marker());
        for (int step = 1; step < length; step++) {
            Future<?> before = last;
            last = pool.submit(new Marker(before::get));
        }
        return last;
    }

    /** The waiter's first child is cancelled, but goes on. Its second gets a spare when that one ends, and not before. */
    public static void spareAgainstIgnoredCancel() throws Exception {
        RingPool pool = pool(2);
        HeldTask other = HeldTask.runningOn(pool);
        CountDownLatch released = new CountDownLatch(1);
        CountDownLatch submitted = new CountDownLatch(1);
        Marker stubborn = new Marker(released::await);
        Marker next = new Marker();
        Future<?>[] first = new Future<?>[1];
        Future<?> parent = pool.submit(task(() -> {
            first[0] = pool.submit(stubborn);
            submitted.countDown();
            try {
                first[0].get();
            } catch (CancellationException expected) {
                pool.submit(next).get();
            }
        }));
        await(submitted, "An accepted task never started.");
        stubborn.awaitStart();
        first[0].cancel(false);
        settle();
        check(!next.hasRun(), "One waiter had two spares at a time.");
        released.countDown();
        next.awaitStart();
        resultOf(parent);
        other.release();
        finish(pool);
    }

    private static void awaitChildApart(RingPool pool) throws Exception {
        Thread waiter = Thread.currentThread();
        Marker child = new Marker(() -> check(
                !Thread.currentThread().equals(waiter),
                "A task ran on its waiter's thread, with no deadlock to avoid."));
        check("result".equals(pool.submit(child, "result").get()), "A waiter got the wrong result.");
        check(child.hasRun(), "A future completed although its task never ran.");
    }

    private static void checkAllRan(RingPool pool, int tasks) {
        check(pool.stats().completed() == tasks, "A task was counted twice, or not at all.");
    }
}
