package dev.ringpool.checks.schedules;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.RingPoolBuilder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;

/** What scenarios are written in. All times are Fray's virtual ones, which pass at once when every thread waits. */
public final class Steps {
    /** Shorter than the pool's own timed parks, which could otherwise make up for a lost wake-up. */
    static final long PATIENCE_MILLIS = 500;

    static final Duration PATIENCE = Duration.ofMillis(PATIENCE_MILLIS);

    private static SplittableRandom choices = new SplittableRandom(0);

    private Steps() {}

    /** Code that may throw anything, which fails the scenario. */
    public interface Action {
        void run() throws Exception;
    }

    static void reseed(long seed) {
        choices = new SplittableRandom(seed);
        List<TaskLength> lengths = List.of(TaskLength.values());
        lengths.get(choose(lengths.size())).assume();
    }

    /** Returns a number below the bound that differs from schedule to schedule. */
    public static int choose(int bound) {
        return choices.nextInt(bound);
    }

    /** Reports straight to Fray: thrown inside a task, an error would be swallowed by the pool. */
    static void fail(Throwable fault) {
        org.pastalab.fray.runtime.Runtime.onReportError(fault);
    }

    public static void check(boolean holds, String otherwise) {
        if (!holds) {
            fail(new AssertionError(otherwise));
        }
    }

    static Runnable task(Action action) {
        return () -> {
            try {
                action.run();
            } catch (Throwable fault) {
                fail(fault);
            }
        };
    }

    /** Runs each action on a thread of its own, and waits for all. */
    public static void race(Action... actions) throws InterruptedException {
        CountDownLatch done = new CountDownLatch(actions.length);
        List<Thread> threads = new ArrayList<>();
        for (Action action : actions) {
            threads.add(new Thread(task(() -> {
                action.run();
                done.countDown();
            })));
        }
        threads.forEach(Thread::start);
        // A little longer than the actions wait, whose messages say more.
        check(done.await(PATIENCE_MILLIS + 100, TimeUnit.MILLISECONDS), "A call never returned.");
    }

    static void await(CountDownLatch latch, String otherwise) throws InterruptedException {
        check(latch.await(PATIENCE_MILLIS, TimeUnit.MILLISECONDS), otherwise);
    }

    /**
     * Fails as soon as every thread sleeps, so that no timed recheck makes up for a lost wake-up. Fray ends timed waits on
     * whole milliseconds, so it takes two to outlast a worker's nap.
     */
    static void awaitPromptly(CountDownLatch latch, String otherwise) throws InterruptedException {
        for (long before = FairScheduler.switches(); !latch.await(2, TimeUnit.MILLISECONDS); ) {
            check(FairScheduler.switches() != before, otherwise);
            before = FairScheduler.switches();
        }
    }

    static <T> T resultOf(Future<T> future) throws Exception {
        check(!(future instanceof FutureTask), "A FutureTask times its wait by the real clock. Wait for a Marker.");
        return future.get(PATIENCE_MILLIS, TimeUnit.MILLISECONDS);
    }

    /** Returns once every other thread has run until it waits. */
    static void settle() throws InterruptedException {
        Thread.sleep(100);
    }

    /** Lets the other threads get ahead by a few steps or many, so that a short call meets all parts of a long one. */
    @SuppressWarnings("ThreadPriorityCheck") // Under Fray a yield is one step.
    public static void dawdle() {
        for (int steps = choose(1 << choose(7)); steps > 0; steps--) {
            Thread.yield();
        }
    }

    static RingPoolBuilder poolOf(int workers) {
        return RingPool.builder().workers(workers).uncaughtExceptionHandler((thread, fault) -> fail(fault));
    }

    /** Returns a pool whose workers are, by choice, not started, starting or asleep. */
    static RingPool pool(int workers) throws InterruptedException {
        RingPool pool = poolOf(workers).build();
        int stage = choose(3);
        if (stage > 0) {
            pool.prestart();
        }
        if (stage > 1) {
            settle();
        }
        return pool;
    }

    static void awaitTermination(RingPool pool) throws InterruptedException {
        check(pool.awaitTermination(PATIENCE_MILLIS, TimeUnit.MILLISECONDS), "The pool never terminated.");
    }

    static void finish(RingPool pool) throws InterruptedException {
        pool.shutdown();
        awaitTermination(pool);
    }
}
