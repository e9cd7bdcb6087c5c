package dev.ringpool.executor.swap;

import static dev.ringpool.executor.support.Waits.resultOf;
import static dev.ringpool.executor.swap.Cases.each;
import static dev.ringpool.executor.swap.Cases.inside;
import static dev.ringpool.executor.swap.Cases.unchecked;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.WhenFull;
import dev.ringpool.executor.support.Gate;
import dev.ringpool.executor.support.Pools;
import dev.ringpool.executor.support.Waits;
import dev.ringpool.executor.swap.Cases.Action;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Timers beside a backlog, a full queue and a shutdown. */
class TimerFairnessTest {
    @RegisterExtension
    final Pools pools = new Pools();

    enum Timer {
        ONE_AFTER_ANOTHER,
        FIXED_RATE,
        FIXED_DELAY;

        /** Ticks every millisecond until the latch is open. */
        void start(ScheduledExecutorService pool, CountDownLatch ticks) {
            switch (this) {
                case FIXED_RATE -> pool.scheduleAtFixedRate(ticks::countDown, 1, 1, MILLISECONDS);
                case FIXED_DELAY -> pool.scheduleWithFixedDelay(ticks::countDown, 1, 1, MILLISECONDS);
                case ONE_AFTER_ANOTHER ->
                    pool.schedule(
                            () -> {
                                if (ticks.getCount() > 1) {
                                    start(pool, ticks);
                                }
                                ticks.countDown();
                            },
                            1,
                            MILLISECONDS);
            }
        }
    }

    enum Origin {
        OUTSIDE,
        NESTED
    }

    @Test
    void aDueTimerGoesAheadOfTheBacklog() throws Exception {
        each(pools, Timer.values(), Origin.values(), (timer, origin) -> {
            RingPool pool = History.AFTER_TINY_TASKS.applyTo(pools.create(2));
            CountDownLatch ticks = new CountDownLatch(10);
            CountDownLatch backlog = new CountDownLatch(2_000);
            Action fill = () -> pool.executeAll(Collections.nCopies(2_000, unchecked(() -> {
                if (!ticks.await(2, MILLISECONDS)) {
                    backlog.countDown();
                }
            })));
            if (origin == Origin.NESTED) {
                inside(pool, fill);
            } else {
                fill.run();
            }
            timer.start(pool, ticks);
            Waits.await(ticks);
            assertThat(backlog.getCount())
                    .as("the backlog left after ten ticks")
                    .isGreaterThan(500);
        });
    }

    @Test
    void timersThatAreAlwaysDueDoNotStarveTheBacklog() throws Exception {
        each(pools, List.of(Kind.RING_POOL, Kind.STRICT_ORDER), Origin.values(), (kind, origin) -> {
            RingPool pool =
                    History.AFTER_TINY_TASKS.applyTo(pools.build(kind.builder().workers(2)));
            for (int timer = 0; timer < 4; timer++) {
                pool.scheduleAtFixedRate(unchecked(() -> Thread.sleep(1)), 0, 1, NANOSECONDS);
            }
            CountDownLatch done = new CountDownLatch(20);
            Runnable fill = () -> pool.executeAll(Collections.<Runnable>nCopies(20, done::countDown));
            if (origin == Origin.NESTED) {
                pool.execute(fill);
            } else {
                fill.run();
            }
            Waits.await(done);
        });
    }

    @ParameterizedTest
    @EnumSource
    void discardingTheOldestNeverPutsADueTimerBehindNewerTasks(Timer timer) throws Exception {
        each(pools, List.of(15, 20, 33, 100), overload -> {
            RingPool pool = discardingOldest();
            Gate gate = pools.hold(pool, 1);
            CountDownLatch tick = new CountDownLatch(1);
            timer.start(pool, tick);
            Waits.until("the timer is due", () -> pool.stats().queued() == 1);
            Submission.EXECUTE.submit(pool, Collections.nCopies(overload, pools.gate()));
            gate.open();
            Waits.await(tick);
        });
    }

    @ParameterizedTest
    @EnumSource
    void dueTimersDoNotMakeASubmitDiscardMoreThanOneTask(Submission submission) throws Exception {
        RingPool pool = discardingOldest();
        Gate gate = pools.hold(pool, 1);
        List<Future<?>> queued = new ArrayList<>();
        CountDownLatch timersAndNewest = new CountDownLatch(11);
        for (int i = 0; i < 10; i++) {
            queued.add(pool.submit(() -> {}));
        }
        for (int i = 0; i < 10; i++) {
            pool.schedule(timersAndNewest::countDown, i % 2, MILLISECONDS);
        }
        Waits.until("the timers are due", () -> pool.stats().queued() == 20);

        submission.submit(pool, timersAndNewest::countDown);

        assertThat(queued).filteredOn(Future::isCancelled).containsExactly(queued.get(0));
        gate.open();
        Waits.await(timersAndNewest);
    }

    private RingPool discardingOldest() {
        return pools.build(RingPool.builder().workers(1).queueCapacity(10).whenFull(WhenFull.DISCARD_OLDEST));
    }

    @Test
    void shutdownCancelsADuePeriodicTaskAtOnceAndKeepsADueDelayedOne() throws Exception {
        each(pools, Kind.values(), new Integer[] {0, 1}, (kind, delay) -> {
            ScheduledExecutorService pool = kind.openScheduled(pools, 1, pools.threadFactory());
            Gate gate = pools.hold(pool, 1);
            AtomicInteger ticks = new AtomicInteger();
            Future<?> rate = pool.scheduleAtFixedRate(ticks::incrementAndGet, delay, 1, MILLISECONDS);
            Future<?> pause = pool.scheduleWithFixedDelay(ticks::incrementAndGet, delay, 1, MILLISECONDS);
            Future<String> delayed = pool.schedule(() -> "ran", delay, MILLISECONDS);
            if (pool instanceof RingPool ring) {
                Waits.until("the timers are due", () -> ring.stats().queued() == 3);
            }

            pool.shutdown();

            assertThat(List.of(rate, pause)).allMatch(Future::isCancelled);
            gate.open();
            assertThat(resultOf(delayed)).isEqualTo("ran");
            assertThat(ticks).hasValue(0);
        });
    }
}
