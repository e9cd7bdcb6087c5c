package dev.ringpool.executor.contract;

import static dev.ringpool.executor.support.Waits.drain;
import static dev.ringpool.executor.support.Waits.resultOf;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.RingPoolBuilder;
import dev.ringpool.executor.WhenFull;
import dev.ringpool.executor.support.Gate;
import dev.ringpool.executor.support.Outsider;
import dev.ringpool.executor.support.Pools;
import dev.ringpool.executor.support.Waits;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The policy that waits for room. */
@Tag(Tasks.TINY_RINGS)
class BlockWhenFullTest {
    @RegisterExtension
    final Pools pools = new Pools();

    private final List<Integer> log = new CopyOnWriteArrayList<>();

    private static RingPoolBuilder blocking(int workers, int capacity) {
        return RingPool.builder().workers(workers).queueCapacity(capacity).whenFull(WhenFull.BLOCK);
    }

    /** Holds the only worker and takes the only place. */
    private Gate fill(RingPool pool) {
        Gate gate = pools.hold(pool, 1);
        pool.execute(Tasks.NOTHING);
        return gate;
    }

    private Outsider<Future<?>> blockedSubmit(RingPool pool, Runnable task) {
        return pools.<Future<?>>outside(() -> pool.submit(task)).awaitParked();
    }

    @Test
    void everyBlockedSubmitterGetsInOnceThereIsRoom() throws Exception {
        RingPool pool = pools.build(blocking(1, 1));
        Gate gate = fill(pool);
        List<Outsider<Future<?>>> submitters = Tasks.logging(5, log).stream()
                .map(task -> blockedSubmit(pool, task))
                .toList();

        gate.open();

        for (Outsider<Future<?>> submitter : submitters) {
            resultOf(resultOf(submitter));
        }
        assertThat(log).containsExactlyInAnyOrderElementsOf(Tasks.upTo(5));
    }

    @Test
    void oneFreePlaceLetsOneSubmitterIn() throws Exception {
        RingPool pool = pools.build(blocking(1, 1));
        Gate running = pools.hold(pool, 1);
        pool.execute(pools.gate());
        Outsider<?> first = blockedSubmit(pool, Tasks.NOTHING);
        Outsider<?> second = blockedSubmit(pool, Tasks.NOTHING);

        running.open();

        resultOf(first);
        assertThatThrownBy(() -> second.get(20, MILLISECONDS)).isInstanceOf(TimeoutException.class);
        pool.shutdown();
    }

    @ParameterizedTest(name = "shutdownNow: {0}")
    @ValueSource(booleans = {false, true})
    void shutdownRejectsAllBlockedSubmitters(boolean now) throws Exception {
        RingPool pool = pools.build(blocking(1, 1));
        Gate gate = fill(pool);
        List<Outsider<Future<?>>> submitters = Tasks.logging(3, log).stream()
                .map(task -> blockedSubmit(pool, task))
                .toList();

        if (now) {
            assertThat(pool.shutdownNow()).containsExactly(Tasks.NOTHING);
        } else {
            pool.shutdown();
        }

        for (Outsider<?> submitter : submitters) {
            assertThatThrownBy(() -> resultOf(submitter)).hasCauseInstanceOf(RejectedExecutionException.class);
        }
        gate.open();
        drain(pool);
        assertThat(log).isEmpty();
    }

    @Test
    void anInterruptRejectsTheTaskAndStaysSet() throws Exception {
        RingPool pool = pools.build(blocking(1, 1));
        fill(pool);
        Outsider<Boolean> submitter = pools.outside(() -> {
            assertThatThrownBy(() -> pool.execute(Tasks.NOTHING))
                    .isInstanceOf(RejectedExecutionException.class)
                    .hasCauseInstanceOf(InterruptedException.class);
            return Thread.interrupted();
        });
        submitter.awaitParked().thread().interrupt();
        assertThat(resultOf(submitter)).isTrue();
    }

    @Test
    void aTimeoutRejectsTheTaskAndCostsNoPlace() throws Exception {
        Duration timeout = Duration.ofMillis(10);
        RingPool pool = pools.build(blocking(1, 1).whenFull(WhenFull.block(timeout)));
        Gate gate = fill(pool);

        long start = System.nanoTime();
        assertThatThrownBy(() -> pool.execute(() -> log.add(0)))
                .isInstanceOf(RejectedExecutionException.class)
                .hasMessageContaining(timeout.toString());
        assertThat(System.nanoTime() - start).isGreaterThanOrEqualTo(timeout.toNanos());

        gate.open();
        drain(pool);
        assertThat(log).isEmpty();
        assertThat(pool.stats().remainingCapacity()).isOne();
    }

    @Test
    void aTimedCallKeepsItsOwnLimitWhileItWaitsForRoom() throws Exception {
        RingPool pool = pools.build(blocking(1, 1));
        fill(pool);
        assertThat(pool.invokeAll(Tasks.counting(3), 5, MILLISECONDS))
                .hasSize(3)
                .allMatch(Future::isCancelled);
        assertThatThrownBy(() -> pool.invokeAny(Tasks.counting(3), 5, MILLISECONDS))
                .isInstanceOf(TimeoutException.class);
    }

    @Test
    void aBatchLargerThanTheCapacityGoesInBitByBit() throws Exception {
        RingPool pool = pools.build(blocking(1, 4));
        pool.executeAll(Tasks.logging(200, log));
        assertThat(Tasks.resultsOf(pool.invokeAll(Tasks.counting(200)))).isEqualTo(Tasks.upTo(200));
        assertThat(log).isEqualTo(Tasks.upTo(200));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void workersThatAllSubmitToAFullPoolNeverWaitForEachOther(int workers) throws Exception {
        RingPool pool = pools.build(blocking(workers, 2));
        CountDownLatch everyone = new CountDownLatch(workers);
        CountDownLatch children = new CountDownLatch(100 * workers);
        Callable<List<Integer>> parent = () -> {
            Tasks.meeting(everyone).run();
            Collections.<Runnable>nCopies(100, children::countDown).forEach(pool::execute);
            return Tasks.resultsOf(pool.invokeAll(Tasks.counting(50)));
        };
        assertThat(Tasks.resultsOf(pool.invokeAll(Collections.nCopies(workers, parent))))
                .containsOnly(Tasks.upTo(50));
        Waits.await(children);
    }

    @Test
    void theFailureOfATaskThatAWorkerRunsInsteadGoesToTheHandlerNotToItsParent() throws Exception {
        List<Throwable> reported = new CopyOnWriteArrayList<>();
        RingPool pool = pools.build(blocking(1, 1).uncaughtExceptionHandler((thread, thrown) -> reported.add(thrown)));
        RuntimeException failure = new IllegalStateException();
        resultOf(pool.submit(() -> {
            pool.execute(Tasks.NOTHING);
            pool.execute(() -> {
                throw failure;
            });
        }));
        assertThat(reported).containsExactly(failure);
    }

    @Test
    void theParentsCancelDoesNotInterruptATaskThatItRunsInstead() throws Exception {
        RingPool pool = pools.build(blocking(1, 1));
        Gate gate = pools.gate();
        CompletableFuture<Boolean> childSawInterrupt = new CompletableFuture<>();
        CompletableFuture<Boolean> parentSawInterrupt = new CompletableFuture<>();
        Future<?> parent = pool.submit(() -> {
            pool.execute(Tasks.NOTHING);
            pool.execute(() -> {
                gate.run();
                childSawInterrupt.complete(Thread.interrupted());
            });
            parentSawInterrupt.complete(Thread.interrupted());
        });
        gate.awaitArrivals(1);

        parent.cancel(true);
        gate.open();

        assertThat(resultOf(childSawInterrupt)).isFalse();
        assertThat(resultOf(parentSawInterrupt)).isTrue();
    }

    @Test
    void aTaskThatResubmitsItselfToAFullPoolDoesNotOverflowTheStack() {
        RingPool pool = pools.build(blocking(1, 1));
        CountDownLatch laps = new CountDownLatch(50_000);
        Runnable relay = new Runnable() {
            @Override
            public void run() {
                laps.countDown();
                if (laps.getCount() > 0) {
                    pool.execute(this);
                }
            }
        };
        // Two relays, so that one always holds the only place.
        pool.execute(() -> {
            pool.execute(relay);
            pool.execute(relay);
        });
        Waits.await(laps);
        assertThat(pool.stats().failed()).isZero();
    }
}
