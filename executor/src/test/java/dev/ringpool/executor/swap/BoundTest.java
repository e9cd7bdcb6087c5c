package dev.ringpool.executor.swap;

import static dev.ringpool.executor.support.Waits.resultOf;
import static dev.ringpool.executor.swap.Cases.PAST_ANY_RESCUE_MILLIS;
import static dev.ringpool.executor.swap.Cases.each;
import static dev.ringpool.executor.swap.Cases.inside;
import static dev.ringpool.executor.swap.Cases.unchecked;
import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.RingPoolBuilder;
import dev.ringpool.executor.WhenFull;
import dev.ringpool.executor.support.Gate;
import dev.ringpool.executor.support.Pools;
import dev.ringpool.executor.support.Waits;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What counts as queued, for the capacity, a pause and {@code awaitIdle}. */
class BoundTest {
    private static final int CAPACITY = 10;

    @RegisterExtension
    final Pools pools = new Pools();

    /** Every way to queue tasks and have them cancelled while they wait. */
    enum Cancellation {
        CANCEL,
        CANCEL_WITH_INTERRUPT,
        DEADLINE,
        INVOKE_ALL_TIMES_OUT,
        INVOKE_ANY_TIMES_OUT;

        void fillAndCancel(RingPool pool) throws Exception {
            List<Callable<Integer>> tasks = Collections.nCopies(CAPACITY, () -> 1);
            switch (this) {
                case CANCEL, CANCEL_WITH_INTERRUPT -> {
                    for (Future<?> future : tasks.stream().map(pool::submit).toList()) {
                        assertThat(future.cancel(this == CANCEL_WITH_INTERRUPT)).isTrue();
                    }
                }
                case DEADLINE -> {
                    List<Future<Integer>> futures = tasks.stream()
                            .map(task -> pool.submitWithDeadline(task, Duration.ofMillis(5)))
                            .toList();
                    Waits.until(
                            "the deadlines have passed", () -> futures.stream().allMatch(Future::isCancelled));
                    Waits.until("their places are free", () -> pool.stats().remainingCapacity() == CAPACITY);
                }
                case INVOKE_ALL_TIMES_OUT ->
                    assertThat(pool.invokeAll(tasks, 5, MILLISECONDS)).allMatch(Future::isCancelled);
                case INVOKE_ANY_TIMES_OUT ->
                    assertThatThrownBy(() -> pool.invokeAny(tasks, 5, MILLISECONDS))
                            .isInstanceOf(TimeoutException.class);
            }
        }
    }

    @Test
    void aCancelFreesItsPlaceAtOnceAndOnlyOnce() throws Exception {
        each(pools, Cancellation.values(), new Boolean[] {false, true}, (cancellation, withHooks) -> {
            RingPool pool = pools.build(
                    RingPool.builder().workers(1).queueCapacity(CAPACITY).recordTimes(withHooks));
            // The second round finds what the worker has made of the first one's cancelled tasks.
            for (int round = 0; round < 2; round++) {
                Gate gate = pools.hold(pool, 1);
                cancellation.fillAndCancel(pool);
                assertTakesExactlyItsCapacity(pool);
                gate.open();
                assertThat(pool.awaitIdle(Waits.PATIENCE)).isTrue();
            }
        });
    }

    @Test
    void aCancelFreesThePlaceOfANestedTask() throws Exception {
        RingPool pool = pools.build(RingPool.builder().workers(2).queueCapacity(CAPACITY));
        for (int i = 0; i < 1_000; i++) {
            resultOf(pool.submit(() -> {}));
        }
        pools.hold(pool, 1);
        inside(pool, () -> {
            Cancellation.CANCEL.fillAndCancel(pool);
            assertTakesExactlyItsCapacity(pool);
        });
    }

    private static void assertTakesExactlyItsCapacity(RingPool pool) {
        Submission.EXECUTE.submit(pool, Collections.nCopies(CAPACITY, () -> {}));
        assertThatThrownBy(() -> pool.execute(() -> {})).isInstanceOf(RejectedExecutionException.class);
    }

    @Test
    void aCancelReleasesABlockedSubmitter() throws Exception {
        RingPool pool =
                pools.build(RingPool.builder().workers(1).queueCapacity(1).whenFull(WhenFull.BLOCK));
        pools.hold(pool, 1);
        Future<?> queued = pool.submit(() -> {});
        Future<Future<Integer>> submitter =
                pools.outside(() -> pool.submit(() -> 1)).awaitParked();
        queued.cancel(false);
        assertThat(resultOf(submitter)).isNotDone();
    }

    @Test
    void aCancelledTasksPlaceSavesALiveOneFromBeingDiscarded() {
        RingPool pool =
                pools.build(RingPool.builder().workers(1).queueCapacity(2).whenFull(WhenFull.DISCARD_OLDEST));
        pools.hold(pool, 1);
        Future<?> oldest = pool.submit(() -> {});
        pool.submit(() -> {}).cancel(false);
        Future<?> newest = pool.submit(() -> {});
        assertThat(List.of(oldest, newest)).noneMatch(Future::isCancelled);
    }

    enum SlowStart {
        ON_A_FIXED_POOL,
        IN_THE_THREAD,
        IN_THE_HOOK
    }

    @Test
    void threadsThatAreSlowToStartNeitherHoldNorRefuseASubmitter() throws Exception {
        each(pools, SlowStart.values(), Submission.values(), (slowStart, submission) -> {
            Gate starting = pools.gate();
            ThreadFactory slow = body -> pools.threadFactory().newThread(() -> {
                starting.passUninterruptibly();
                body.run();
            });
            RingPoolBuilder builder = RingPool.builder().workers(4).queueCapacity(1);
            ExecutorService pool = switch (slowStart) {
                case ON_A_FIXED_POOL ->
                    pools.track(new ThreadPoolExecutor(4, 4, 0, HOURS, new LinkedBlockingQueue<>(1), slow));
                case IN_THE_THREAD -> pools.build(builder.threadFactory(slow));
                case IN_THE_HOOK -> pools.build(builder.onWorkerStart(starting));
            };
            CountDownLatch done = new CountDownLatch(5);
            for (int i = 0; i < 5; i++) {
                submission.submit(pool, done::countDown);
            }
            assertThatThrownBy(() -> pool.execute(() -> {})).isInstanceOf(RejectedExecutionException.class);
            starting.open();
            Waits.await(done);
        });
    }

    @Test
    void aPausedPoolStartsNothingThatARunningTaskSubmitsOrWaitsFor() throws Exception {
        List<Object> ways = new ArrayList<>(Call.UNTIMED);
        ways.addAll(Submission.UNTIMED);
        each(pools, ways, new Integer[] {1, 2}, (way, workers) -> {
            RingPool pool = pools.build(
                    RingPool.builder().workers(workers).queueCapacity(1).whenFull(WhenFull.BLOCK));
            AtomicInteger started = new AtomicInteger();
            Future<?> submitter = pool.submit(unchecked(() -> {
                pool.pause();
                if (way instanceof Submission submission) {
                    submission.submit(pool, Collections.nCopies(100, started::incrementAndGet));
                } else {
                    ((Call) way).call(pool, () -> started.addAndGet(100));
                }
            }));
            Waits.until("the pool is paused", pool::isPaused);
            Thread.sleep(PAST_ANY_RESCUE_MILLIS);
            assertThat(started).hasValue(0);
            pool.resume();
            resultOf(submitter);
            Waits.until("all have run", () -> started.get() >= 100);
        });
    }

    @Test
    void aChildThatHasRunDoesNotKeepAPausedPoolFromBeingIdle() throws Exception {
        each(pools, Call.UNTIMED, History.values(), (call, history) -> {
            RingPool pool = history.applyTo(pools.create(1));
            inside(pool, () -> {
                call.call(pool, () -> 1);
                pool.pause();
            });
            assertIdle(pool);
        });
    }

    @Test
    void cancelledTasksDoNotKeepAPausedPoolFromBeingIdle() throws Exception {
        each(pools, Cancellation.values(), cancellation -> {
            RingPool pool = pools.build(RingPool.builder().workers(1).queueCapacity(CAPACITY));
            pool.pause();
            cancellation.fillAndCancel(pool);
            assertIdle(pool);
        });
    }

    private static void assertIdle(RingPool pool) throws InterruptedException {
        assertThat(pool.awaitIdle(Waits.PATIENCE)).as("%s is idle", pool).isTrue();
        assertThat(pool.stats().queued()).isZero();
    }

    @Test
    void aCancelAtTheEndOfTheStackLosesNoPlace() {
        RingPool pool =
                pools.build(RingPool.builder().workers(1).queueCapacity(10).whenFull(WhenFull.REJECT));
        pool.pause();
        // The first loads the classes.
        pool.submit(() -> {}).cancel(false);
        for (int i = 0; i < 5; i++) {
            cancelFromTheDeepestFrameThatCan(pool.submit(() -> {}));
        }
        pool.executeAll(Collections.nCopies(10, () -> {}));
        assertThat(pool.stats().queued()).isEqualTo(10);
    }

    @SuppressWarnings("InfiniteRecursion") // It is meant to reach the end of the stack.
    private static void cancelFromTheDeepestFrameThatCan(Future<?> future) {
        try {
            cancelFromTheDeepestFrameThatCan(future);
        } catch (StackOverflowError e) {
            future.cancel(false);
        }
    }
}
