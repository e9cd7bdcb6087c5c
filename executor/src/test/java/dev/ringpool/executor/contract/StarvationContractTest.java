package dev.ringpool.executor.contract;

import static dev.ringpool.executor.support.Waits.resultOf;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringpool.executor.support.Gate;
import dev.ringpool.executor.support.Outsider;
import dev.ringpool.executor.support.Waits;
import java.util.Collections;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** No task waits for ever while a worker could run it. Progress is counted in tasks, never in time. */
@Tag(Tasks.TINY_RINGS)
class StarvationContractTest extends SharedContract {
    private static final int A_FEW = 4;

    private final AtomicBoolean stop = new AtomicBoolean();

    @ParameterizedTest
    @ValueSource(ints = {2, 5, 16})
    void asManyTasksAsWorkersAllMeet(int workers) {
        ExecutorService pool = fixed(workers);
        // The first round finds no thread, and later ones find them searching or asleep.
        for (int round = 0; round < 30; round++) {
            CountDownLatch everyone = new CountDownLatch(workers);
            Collections.nCopies(workers, Tasks.meeting(everyone)).forEach(pool::execute);
            Waits.await(everyone);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 5, 16})
    void theyMeetWhenTheyComeAsOneBatch(int workers) throws Exception {
        ExecutorService pool = fixed(workers);
        for (int round = 0; round < 30; round++) {
            Callable<String> meet = Executors.callable(Tasks.meeting(new CountDownLatch(workers)), "met");
            assertThat(Tasks.resultsOf(pool.invokeAll(Collections.nCopies(workers, meet))))
                    .containsOnly("met");
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 5, 16})
    void theyMeetWhenOneOfThemSubmitsTheOthers(int workers) {
        ExecutorService pool = fixed(workers);
        for (int round = 0; round < 30; round++) {
            CountDownLatch everyone = new CountDownLatch(workers);
            pool.execute(() -> {
                Collections.nCopies(workers - 1, Tasks.meeting(everyone)).forEach(pool::execute);
                Tasks.meeting(everyone).run();
            });
            Waits.await(everyone);
        }
    }

    @Test
    void theyMeetWhenOneWorkerHasTakenThemAllAfterShortTasks() {
        ExecutorService pool = fixed(4);
        for (int round = 0; round < 10; round++) {
            Gate gate = pools.hold(pool, 4);
            CountDownLatch everyone = new CountDownLatch(4);
            Collections.nCopies(5000, Tasks.NOTHING).forEach(pool::execute);
            Collections.nCopies(4, Tasks.meeting(everyone)).forEach(pool::execute);
            gate.open();
            Waits.await(everyone);
        }
    }

    @Test
    void theChildOfABlockedParentRunsWhileTheOtherWorkersFeedThemselves() throws Exception {
        ExecutorService pool = fixed(3);
        try {
            for (int chain = 0; chain < 6; chain++) {
                keepResubmitting(pool, Tasks.NOTHING);
            }
            for (int round = 0; round < 5; round++) {
                assertThat(resultOf(pool.submit(() -> awaitChild(pool)))).isEqualTo("child");
            }
        } finally {
            stopResubmitting(pool);
        }
    }

    @Test
    void theChildOfABlockedParentRunsWhileOutsidersKeepTheOtherWorkerBusy() throws Exception {
        ExecutorService pool = fixed(2);
        Semaphore backlog = new Semaphore(2000);
        Outsider<?> feeder = pools.outside(() -> {
            while (!stop.get()) {
                backlog.acquire();
                pool.execute(() -> {
                    LockSupport.parkNanos(1);
                    backlog.release();
                });
            }
            return null;
        });
        try {
            Waits.until("there is a backlog", backlog::hasQueuedThreads);
            assertThat(resultOf(pool.submit(() -> awaitChild(pool)))).isEqualTo("child");
        } finally {
            stop.set(true);
            resultOf(feeder);
            pool.shutdownNow();
        }
    }

    @ParameterizedTest(name = "{0} workers, after {1} short tasks")
    @CsvSource({"1, 0", "2, 0", "4, 0", "2, 50000"})
    void anOutsideTaskStartsWithinAFewTasksThatResubmitThemselves(int workers, int shortTasks) throws Exception {
        ExecutorService pool = fixed(workers);
        Map<Thread, Integer> longTasksBegun = new ConcurrentHashMap<>();
        AtomicInteger shortLeft = new AtomicInteger(shortTasks);
        try {
            for (int chain = 0; chain < workers; chain++) {
                keepResubmitting(pool, () -> {
                    if (shortLeft.getAndDecrement() <= 0) {
                        longTasksBegun.merge(Thread.currentThread(), 1, Integer::sum);
                        LockSupport.parkNanos(MILLISECONDS.toNanos(10));
                    }
                });
            }
            Waits.until("all workers run long tasks", () -> longTasksBegun.size() == workers);

            for (int round = 0; round < 3; round++) {
                // Only its own worker's tasks count, so a worker that loses its core changes nothing.
                Future<Map.Entry<Thread, Integer>> atStart = pool.submit(
                        () -> Map.entry(Thread.currentThread(), longTasksBegun.get(Thread.currentThread())));
                Map<Thread, Integer> atSubmit = Map.copyOf(longTasksBegun);
                Map.Entry<Thread, Integer> runner = resultOf(atStart);
                assertThat(runner.getValue() - atSubmit.get(runner.getKey())).isLessThanOrEqualTo(A_FEW);
            }
        } finally {
            stopResubmitting(pool);
        }
    }

    @Test
    void aWorkersOwnTaskRunsThoughItsSiblingsResubmitThemselves() throws Exception {
        ExecutorService pool = fixed(2);
        pools.hold(pool, 1);
        try {
            Future<Future<String>> parent = pool.submit(() -> {
                keepResubmitting(pool, Tasks.NOTHING);
                Future<String> child = pool.submit(() -> "child");
                keepResubmitting(pool, Tasks.NOTHING);
                return child;
            });
            assertThat(resultOf(resultOf(parent))).isEqualTo("child");
        } finally {
            stopResubmitting(pool);
        }
    }

    /** Waits on a foreign future, so that the parent's worker cannot run the child itself. */
    private static String awaitChild(Executor pool) throws Exception {
        return resultOf(CompletableFuture.supplyAsync(() -> "child", pool));
    }

    private void keepResubmitting(ExecutorService pool, Runnable work) {
        pool.execute(new Runnable() {
            @Override
            public void run() {
                work.run();
                try {
                    pool.execute(this);
                } catch (RejectedExecutionException e) {
                    assertThat(stop).isTrue();
                }
            }
        });
    }

    private void stopResubmitting(ExecutorService pool) {
        stop.set(true);
        pool.shutdown();
    }
}
