package dev.ringpool.executor.tasks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.support.Gate;
import dev.ringpool.executor.support.Pools;
import dev.ringpool.executor.support.Waits;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BlockingTest {
    @RegisterExtension
    final Pools pools = new Pools();

    private static Future<?> submitBlocked(RingPool pool, Gate gate) {
        return pool.submit(() -> pool.blocking(Executors.callable(gate)));
    }

    @Test
    void runsTheCallOnTheCallingThreadAndPassesOnItsOutcome() throws Exception {
        RingPool pool = pools.create(1);
        IOException failure = new IOException();
        Callable<Boolean> check = () -> {
            assertThatThrownBy(() -> pool.blocking(() -> {
                        throw failure;
                    }))
                    .isSameAs(failure);
            return pool.blocking(Thread::currentThread).equals(Thread.currentThread());
        };
        assertThat(check.call()).isTrue();
        assertThat(Pools.threadsOf(pool)).isEmpty();
        assertThat(Waits.resultOf(pool.submit(check))).isTrue();
        assertThat(Pools.threadsOf(pool))
                .as("no spare starts while no task waits")
                .hasSize(1);
        assertThatNullPointerException().isThrownBy(() -> pool.blocking(null)).withMessageContaining("call");
    }

    @ParameterizedTest
    @CsvSource({"1, true", "1, false", "3, true", "3, false"})
    void aSpareRunsWhatABlockedTaskWaitsFor(int workers, boolean queuedFirst) throws Exception {
        RingPool pool = pools.create(workers);
        pools.hold(pool, workers - 1);
        for (int round = 0; round < 300; round++) {
            Callable<String> waiter = queuedFirst
                    ? () -> pool.blocking(CompletableFuture.supplyAsync(() -> "child", pool)::get)
                    : () -> pool.blocking(() ->
                            CompletableFuture.supplyAsync(() -> "child", pool).get());
            assertThat(Waits.resultOf(pool.submit(waiter))).isEqualTo("child");
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 5})
    void atTheCapCallsBlockWithoutASpare(int maxSpares) throws Exception {
        RingPool pool = pools.build(RingPool.builder().workers(2).maxSpares(maxSpares));
        Gate gate = pools.gate();
        List<Future<?>> tasks = Stream.<Future<?>>generate(() -> submitBlocked(pool, gate))
                .limit(20)
                .toList();
        gate.awaitArrivals(2 + maxSpares);
        // Spares are started by a submit or on the way into a blocking call, so none can be on its way.
        assertThat(Pools.threadsOf(pool)).hasSize(2 + maxSpares);
        gate.open();
        for (Future<?> task : tasks) {
            Waits.resultOf(task);
        }
    }

    @Test
    void nestedCallsGetOneSpare() {
        RingPool pool = pools.create(1);
        Gate blocked = pools.gate();
        pool.submit(() -> pool.blocking(() -> pool.blocking(Executors.callable(blocked))));
        blocked.awaitArrivals(1);
        Gate busy = pools.hold(pool, 1);
        pool.execute(busy);
        assertThat(Pools.threadsOf(pool)).hasSize(2);
    }

    @Test
    void sparesStopTakingTasksAndThenRetire() throws Exception {
        RingPool pool = pools.create(2);
        Gate gate = pools.gate();
        for (int task = 0; task < 10; task++) {
            submitBlocked(pool, gate);
        }
        gate.awaitArrivals(10);
        gate.open();
        assertThat(pool.awaitIdle(Waits.PATIENCE)).isTrue();
        assertThat(Overlap.peakOn(pool, 2)).isEqualTo(2);
        Waits.until("the spares have ended", () -> Pools.threadsOf(pool).size() == 2);
    }

    @Test
    void aTaskOrAParallelCallThatMerelySleepsAddsNoThread() throws Exception {
        AtomicInteger made = new AtomicInteger();
        RingPool pool = pools.track(RingPool.create(2, body -> {
            made.incrementAndGet();
            return pools.threadFactory().newThread(body);
        }));
        Callable<Object> nap = Executors.callable(() -> LockSupport.parkNanos(200_000));
        pool.parallelFor(
                0,
                30,
                index -> Unchecked.call(() -> {
                    pool.join(() -> Unchecked.call(nap), () -> Unchecked.call(nap));
                    return pool.submit(nap);
                }));
        assertThat(made).hasValue(2);
    }

    @Test
    void aSpareTakesOverThePartsOfAParallelCall() {
        RingPool pool = pools.create(1);
        CompletableFuture<String> right = new CompletableFuture<>();
        String both = pool.join(
                () -> Unchecked.call(() -> pool.blocking(right::get)),
                () -> right.complete("seen"),
                (a, b) -> a + " " + b);
        assertThat(both).isEqualTo("seen true");
    }

    @Test
    void aSpareThatCannotStartIsNoError() throws Exception {
        AtomicInteger calls = new AtomicInteger();
        RingPool pool = pools.track(RingPool.create(1, body -> {
            if (calls.incrementAndGet() > 1) {
                throw new OutOfMemoryError("unable to create native thread");
            }
            return pools.threadFactory().newThread(body);
        }));
        Future<Future<String>> parent = pool.submit(() -> pool.blocking(() -> pool.submit(() -> "child")));
        assertThat(Waits.resultOf(Waits.resultOf(parent))).isEqualTo("child");
        assertThat(calls).hasValueGreaterThan(1);
    }

    @Test
    void sparesStillStartAfterShutdown() throws Exception {
        RingPool pool = pools.create(1);
        Gate held = pools.hold(pool, 1);
        Gate gate = pools.gate();
        submitBlocked(pool, gate);
        pool.execute(gate::open);
        pool.shutdown();
        held.open();
        Waits.drain(pool);
    }

    @Test
    void shutdownNowInterruptsBlockedWorkersAndSpares() throws Exception {
        RingPool pool = pools.create(1);
        Gate gate = pools.gate();
        for (int task = 0; task < 4; task++) {
            submitBlocked(pool, gate);
        }
        gate.awaitArrivals(4);
        assertThat(pool.shutdownNow()).isEmpty();
        Waits.drain(pool);
        assertThat(gate.interrupts()).isEqualTo(4);
    }

    @Test
    void blockingRacesWithResizeAndKeepAlive() throws Exception {
        RingPool pool = pools.build(RingPool.builder().workers(2).keepAlive(Duration.ofNanos(50_000)));
        for (int round = 0; round < 200; round++) {
            CyclicBarrier all = new CyclicBarrier(2 + round % 5);
            List<Future<Integer>> tasks = new ArrayList<>();
            for (int task = 0; task < all.getParties(); task++) {
                tasks.add(pool.submit(() -> pool.blocking(all::await)));
                pool.resize(1 + (round + task) % 3);
            }
            for (Future<Integer> task : tasks) {
                Waits.resultOf(task);
            }
        }
    }
}
