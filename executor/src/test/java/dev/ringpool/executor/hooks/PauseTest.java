package dev.ringpool.executor.hooks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.support.Gate;
import dev.ringpool.executor.support.Outsider;
import dev.ringpool.executor.support.Pools;
import dev.ringpool.executor.support.Waits;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PauseTest {
    @RegisterExtension
    final Pools pools = new Pools();

    private final AtomicInteger runs = new AtomicInteger();
    private final Runnable counted = runs::incrementAndGet;

    /** Returns once no worker is about to start anything. */
    private static void awaitAsleep(RingPool pool) {
        Waits.until(
                "every worker sleeps",
                () -> pool.stats().active() == 0
                        && Pools.threadsOf(pool).stream().allMatch(Waits::isParked));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void aPausedPoolAcceptsTasksAndStartsThemOnResume(int workers) throws Exception {
        RingPool pool = pools.create(workers);
        pool.pause();
        pool.pause();
        pool.executeAll(Collections.nCopies(100, counted));
        pool.schedule(counted, 0, TimeUnit.SECONDS);
        awaitAsleep(pool);
        assertThat(pool.isPaused()).isTrue();
        assertThat(pool.awaitIdle(Duration.ZERO)).isFalse();
        assertThat(runs).hasValue(0);

        pool.resume();
        assertThat(pool.isPaused()).isFalse();
        Waits.until("all have run", () -> runs.get() == 101);
    }

    @Test
    void aRunningTaskFinishesAndWhatItSubmittedWaits() throws Exception {
        RingPool pool = pools.create(2);
        Waits.resultOf(pool.submit(() -> {
            pool.pause();
            pool.executeAll(Collections.nCopies(10, counted));
        }));
        awaitAsleep(pool);
        assertThat(pool.stats().queued()).isEqualTo(10);
        pool.resume();
        Waits.until("all have run", () -> runs.get() == 10);
    }

    @Test
    void aWaiterDoesNotRunItsChildDuringAPause() throws Exception {
        RingPool pool = pools.create(1);
        CompletableFuture<Thread> waiter = new CompletableFuture<>();
        Future<?> parent = pool.submit(() -> {
            pool.pause();
            Future<?> child = pool.submit(counted);
            waiter.complete(Thread.currentThread());
            return child.get();
        });
        Thread thread = Waits.resultOf(waiter);
        Waits.until("the parent waits", () -> Waits.isParked(thread));
        assertThat(runs).hasValue(0);
        pool.resume();
        Waits.resultOf(parent);
        assertThat(runs).hasValue(1);
    }

    @Test
    void resumeBringsBackEveryWorker() {
        RingPool pool = pools.create(4);
        Gate gate = pools.gate();
        pool.pause();
        pool.executeAll(Collections.nCopies(4, gate));
        awaitAsleep(pool);
        pool.resume();
        gate.awaitArrivals(4);
    }

    @Test
    void resumeStartsThreadsAgainThatEndedDuringThePause() {
        RingPool pool = pools.build(RingPool.builder().workers(2).keepAlive(Duration.ofMillis(1)));
        Gate gate = pools.gate();
        pool.pause();
        pool.executeAll(List.of(gate, gate));
        Waits.until("the threads have ended", () -> Pools.threadsOf(pool).isEmpty());
        pool.resume();
        gate.awaitArrivals(2);
    }

    @Test
    void shutdownEndsAPauseForGood() throws Exception {
        RingPool pool = pools.create(1);
        Gate gate = pools.hold(pool, 1);
        pool.pause();
        pool.execute(counted);
        pool.shutdown();
        pool.pause();
        assertThat(pool.isPaused()).isFalse();
        gate.open();
        Waits.drain(pool);
        assertThat(runs).hasValue(1);
    }

    @Test
    void shutdownNowReturnsAllThatAPauseHeldBack() throws Exception {
        RingPool pool = pools.create(3);
        pool.pause();
        pool.executeAll(Collections.nCopies(50, counted));
        assertThat(pool.shutdownNow()).hasSize(50);
        Waits.drain(pool);
        assertThat(runs).hasValue(0);
    }

    @Test
    void noWakeUpIsLostWhenResumeRacesWithASubmit() throws Exception {
        RingPool pool = pools.create(2);
        AtomicInteger round = new AtomicInteger();
        Outsider<?> switcher = pools.outside(() -> {
            for (int i = 1; i <= 500; i++) {
                int current = i;
                pool.pause();
                round.set(current);
                pool.resume();
                Waits.until("task " + current + " has run", () -> runs.get() == current);
            }
            return null;
        });
        for (int i = 1; i <= 500; i++) {
            while (round.get() < i && !switcher.isDone()) {
                Thread.onSpinWait();
            }
            pool.execute(counted);
        }
        Waits.resultOf(switcher);
        assertThat(runs).hasValue(500);
    }
}
