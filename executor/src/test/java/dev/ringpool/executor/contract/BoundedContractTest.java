package dev.ringpool.executor.contract;

import static dev.ringpool.executor.support.Waits.drain;
import static dev.ringpool.executor.support.Waits.resultOf;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringpool.executor.WhenFull;
import dev.ringpool.executor.support.Gate;
import dev.ringpool.executor.support.Waits;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A bounded RingPool beside a ThreadPoolExecutor with a bounded queue and the counterpart policy. */
@Tag(Tasks.TINY_RINGS)
class BoundedContractTest extends SharedContract {
    private final List<Integer> log = new CopyOnWriteArrayList<>();

    private ExecutorService rejecting(int workers, int capacity) {
        return bounded(workers, capacity, pools.threadFactory(), WhenFull.REJECT, new ThreadPoolExecutor.AbortPolicy());
    }

    /** Returns how many tasks the pool takes before it rejects one. */
    private static int fill(ExecutorService pool, Runnable task) {
        for (int accepted = 0; accepted < 100_000; accepted++) {
            try {
                pool.execute(task);
            } catch (RejectedExecutionException e) {
                return accepted;
            }
        }
        throw new AssertionError("The pool never filled.");
    }

    @ParameterizedTest(name = "{0} workers, capacity {1}")
    @CsvSource({"1, 1", "3, 1", "3, 7", "2, 1024", "2, 5000"})
    void withAllWorkersHeldExactlyTheCapacityIsAcceptedEachTime(int workers, int capacity) {
        ExecutorService pool = rejecting(workers, capacity);
        for (int round = 0; round < 3; round++) {
            Gate gate = pools.hold(pool, workers);
            CountDownLatch done = new CountDownLatch(capacity);
            assertThat(fill(pool, done::countDown)).isEqualTo(capacity);
            gate.open();
            Waits.await(done);
        }
    }

    @ParameterizedTest(name = "{0} workers, capacity {1}")
    @CsvSource({"1, 1", "4, 1", "4, 10", "20, 2"})
    void aNewPoolAcceptsOneTaskPerWorkerOnTopOfItsCapacity(int workers, int capacity) {
        for (int round = 0; round < 10; round++) {
            assertThat(fill(rejecting(workers, capacity), pools.gate())).isEqualTo(workers + capacity);
        }
    }

    @Test
    void whatWorkersSubmitCountsTowardsTheSameBound() throws Exception {
        ExecutorService pool = rejecting(2, 10);
        pools.hold(pool, 1);
        Gate outsidersFirst = pools.gate();
        Gate stay = pools.gate();
        CompletableFuture<Integer> acceptedInside = new CompletableFuture<>();
        pool.execute(() -> {
            outsidersFirst.run();
            acceptedInside.complete(fill(pool, Tasks.NOTHING));
            stay.run();
        });
        outsidersFirst.awaitArrivals(1);
        Collections.nCopies(3, Tasks.NOTHING).forEach(pool::execute);
        outsidersFirst.open();

        assertThat(resultOf(acceptedInside)).isEqualTo(7);
        assertThat(fill(pool, Tasks.NOTHING)).isZero();
    }

    @Test
    void whatAWorkerHasTakenButNotStartedStillCounts() {
        ExecutorService pool = rejecting(1, 10_000);
        Gate first = pools.hold(pool, 1);
        Gate second = pools.gate();
        Collections.nCopies(8999, Tasks.NOTHING).forEach(pool::execute);
        pool.execute(second);
        assertThat(fill(pool, Tasks.NOTHING)).isEqualTo(1000);
        first.open();
        second.awaitArrivals(1);

        assertThat(fill(pool, Tasks.NOTHING)).isEqualTo(9000);
    }

    @Test
    void aRejectedInvokeAllCancelsTheTasksItHadQueued() throws Exception {
        ExecutorService pool = rejecting(1, 2);
        Gate gate = pools.hold(pool, 1);
        List<Callable<Object>> tasks =
                Tasks.logging(3, log).stream().map(Executors::callable).toList();

        assertThatThrownBy(() -> pool.invokeAll(tasks)).isInstanceOf(RejectedExecutionException.class);

        gate.open();
        drain(pool);
        assertThat(log).isEmpty();
    }

    @Test
    void callerRunsRunsTheTaskOnTheSubmitterWhoGetsItsFailure() throws Exception {
        ExecutorService pool =
                bounded(1, 1, pools.threadFactory(), WhenFull.CALLER_RUNS, new ThreadPoolExecutor.CallerRunsPolicy());
        pools.hold(pool, 1);
        pool.execute(Tasks.NOTHING);
        RuntimeException failure = new IllegalStateException();

        assertThat(pool.submit(Thread::currentThread).get(0, SECONDS)).isSameAs(Thread.currentThread());
        assertThatThrownBy(() -> pool.execute(() -> {
                    throw failure;
                }))
                .isSameAs(failure);
        assertThatThrownBy(pool.submit(Tasks.throwing(failure))::get).cause().isSameAs(failure);
    }

    @Test
    void discardKeepsTheEarliestTasks() throws Exception {
        overflow(bounded(1, 3, pools.threadFactory(), WhenFull.DISCARD, new ThreadPoolExecutor.DiscardPolicy()));
        assertThat(log).containsExactly(0, 1, 2);
    }

    @Test
    void discardOldestKeepsTheLatestTasks() throws Exception {
        overflow(bounded(
                1, 3, pools.threadFactory(), WhenFull.DISCARD_OLDEST, new ThreadPoolExecutor.DiscardOldestPolicy()));
        assertThat(log).containsExactly(7, 8, 9);
    }

    @Test
    void aHandlerGetsEachTaskThatDoesNotFitOnTheSubmittersThread() throws Exception {
        overflow(bounded(
                1, 8, pools.threadFactory(), WhenFull.handler((task, pool) -> task.run()), (task, pool) -> task.run()));
        assertThat(log).containsExactly(8, 9, 0, 1, 2, 3, 4, 5, 6, 7);
    }

    private void overflow(ExecutorService pool) throws InterruptedException {
        Gate gate = pools.hold(pool, 1);
        Tasks.logging(10, log).forEach(pool::execute);
        gate.open();
        drain(pool);
    }
}
