package dev.ringpool.executor.tasks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.RingPoolBuilder;
import dev.ringpool.executor.support.Gate;
import dev.ringpool.executor.support.Pools;
import dev.ringpool.executor.support.Waits;
import java.time.Duration;
import java.util.Collections;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Resizing, the keep-alive and {@code prestart}. */
class ThreadCountTest {
    @RegisterExtension
    final Pools pools = new Pools();

    private static void awaitThreads(RingPool pool, int count) {
        Waits.until(
                "the pool has " + count + " threads",
                () -> Pools.threadsOf(pool).size() == count);
    }

    @Test
    void growingStartsWorkersForTasksThatWait() {
        RingPool pool = pools.create(1);
        Gate gate = pools.hold(pool, 1);
        pool.executeAll(Collections.nCopies(10, gate));
        pool.resize(4);
        gate.awaitArrivals(4);
        assertThat(pool.workers()).isEqualTo(4);
        assertThat(Pools.threadsOf(pool)).hasSize(4);
    }

    @Test
    void shrinkingEndsIdleThreads() throws Exception {
        RingPool pool = pools.create(6);
        pool.prestart();
        assertThat(pool.awaitIdle(Waits.PATIENCE)).isTrue();
        pool.resize(2);
        awaitThreads(pool, 2);
        assertThat(Overlap.peakOn(pool, 2)).isEqualTo(2);
    }

    @Test
    void shrinkingLetsTasksFinishAndKeepsWhatTheySubmitted() throws Exception {
        RingPool pool = pools.create(4);
        Gate gate = pools.gate();
        Gate submitted = pools.gate();
        Visits visits = new Visits(4000);
        for (int parent = 0; parent < 4; parent++) {
            int first = parent * 1000;
            pool.execute(() -> {
                gate.run();
                IntStream.range(first, first + 1000).forEach(index -> pool.execute(() -> visits.accept(index)));
                submitted.run();
            });
        }
        gate.awaitArrivals(4);
        gate.open();
        submitted.awaitArrivals(4);
        pool.resize(1);
        submitted.open();
        assertThat(pool.awaitIdle(Waits.PATIENCE)).isTrue();
        visits.assertEachOnce();
        assertThat(submitted.interrupts()).isZero();
        awaitThreads(pool, 1);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void noTaskIsLostWhileTheCountKeepsChanging(boolean keepAlive) throws Exception {
        RingPoolBuilder builder = RingPool.builder().workers(2);
        RingPool pool = pools.build(keepAlive ? builder.keepAlive(Duration.ofNanos(1)) : builder);
        Random random = new Random(11);
        for (int round = 0; round < 300; round++) {
            Visits visits = new Visits(40);
            CountDownLatch done = new CountDownLatch(40);
            for (int task = 0; task < 40; task++) {
                int own = task;
                int workers = 1 + random.nextInt(5);
                pool.execute(() -> {
                    pool.execute(() -> {
                        visits.accept(own);
                        done.countDown();
                    });
                    if (own % 8 == 0) {
                        pool.resize(workers);
                    }
                });
            }
            pool.resize(1 + random.nextInt(5));
            Waits.await(done);
            visits.assertEachOnce();
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, -1, 32_768})
    void refusesABadCount(int workers) {
        RingPool pool = pools.create(2);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> pool.resize(workers))
                .withMessageContaining("workers is " + workers);
        assertThat(pool.workers()).isEqualTo(2);
    }

    @Test
    void idleWorkersExitAfterTheKeepAliveAndComeBack() throws Exception {
        RingPool pool = pools.build(RingPool.builder().workers(3).keepAlive(Duration.ofMillis(2)));
        Gate busy = pools.hold(pool, 1);
        for (int round = 0; round < 2; round++) {
            assertThat(Overlap.peakOn(pool, 2)).isEqualTo(2);
            awaitThreads(pool, 1);
        }
        busy.open();
        awaitThreads(pool, 0);
        assertThat(busy.interrupts()).isZero();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void aTaskThatRacesWithTheLastExitStillRuns(int workers) {
        RingPool pool = pools.build(RingPool.builder().workers(workers).keepAlive(Duration.ofNanos(20_000)));
        for (int round = 0; round < 1000; round++) {
            // A latch, because waiting for a future would itself revive a deserted pool.
            CountDownLatch ran = new CountDownLatch(1);
            pool.execute(ran::countDown);
            Waits.await(ran);
            for (long start = System.nanoTime(); System.nanoTime() - start < round * 200L; ) {
                Thread.onSpinWait();
            }
        }
    }

    @Test
    void prestartStartsTheMissingWorkers() throws Exception {
        RingPool pool = pools.create(3);
        Waits.resultOf(pool.submit(() -> {}));
        assertThat(pool.prestart()).isEqualTo(2);
        assertThat(Pools.threadsOf(pool)).hasSize(3);
        assertThat(pool.prestart()).isZero();
        pool.resize(4);
        assertThat(pool.prestart()).isOne();
        pool.shutdown();
        pool.resize(5);
        assertThat(pool.prestart()).isZero();
    }

    @Test
    void racingPrestartsStartEachWorkerOnce() throws Exception {
        for (int round = 0; round < 20; round++) {
            RingPool pool = pools.create(4);
            Future<Integer> other = pools.outside(pool::prestart);
            assertThat(pool.prestart() + Waits.resultOf(other)).isEqualTo(4);
            assertThat(Pools.threadsOf(pool)).hasSize(4);
        }
    }
}
