package dev.ringpool.executor.tasks;

import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.WhenFull;
import dev.ringpool.executor.support.Gate;
import dev.ringpool.executor.support.Outsider;
import dev.ringpool.executor.support.Pools;
import dev.ringpool.executor.support.Waits;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What RingPool's timers promise beyond {@link TimerContractTest}. */
class TimersTest {
    @SuppressWarnings("UnnecessaryLambda") // Its type chooses between the overloads.
    private static final Runnable NOTHING = () -> {};

    @RegisterExtension
    final Pools pools = new Pools();

    private static List<Thread> timerThreads(RingPool pool) {
        return Pools.threadsOf(pool).stream()
                .filter(thread -> thread.getName().endsWith("-timer"))
                .toList();
    }

    @Test
    void theTimerThreadStartsOnFirstUseAndRunsNoTask() throws Exception {
        RingPool pool = pools.create(1);
        Thread worker = Waits.resultOf(pool.submit(Thread::currentThread));
        assertThat(timerThreads(pool)).isEmpty();
        assertThat(Waits.resultOf(pool.schedule(Thread::currentThread, 1, MILLISECONDS)))
                .isSameAs(worker);
        assertThat(timerThreads(pool)).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aPendingTimerKeepsTheJvmAliveOnlyIfTheWorkersWould(boolean daemon) {
        RingPool pool = pools.track(RingPool.create(1, body -> {
            Thread thread = pools.threadFactory().newThread(body);
            thread.setDaemon(daemon);
            return thread;
        }));
        pool.scheduleAtFixedRate(NOTHING, 1, 1, HOURS);
        assertThat(timerThreads(pool)).extracting(Thread::isDaemon).containsExactly(daemon);
    }

    @Test
    void theTimerThreadOutlivesInterrupts() throws Exception {
        RingPool pool = pools.create(1);
        for (int round = 0; round < 50; round++) {
            Future<String> future = pool.schedule(() -> "ran", 200, MICROSECONDS);
            timerThreads(pool).get(0).interrupt();
            assertThat(Waits.resultOf(future)).isEqualTo("ran");
        }
    }

    @Test
    void aDueTaskIsNotLostToAFullQueue() throws Exception {
        for (WhenFull policy : List.of(
                WhenFull.REJECT, WhenFull.BLOCK, WhenFull.CALLER_RUNS, WhenFull.DISCARD, WhenFull.DISCARD_OLDEST)) {
            RingPool pool =
                    pools.build(RingPool.builder().workers(1).queueCapacity(1).whenFull(policy));
            Thread worker = Waits.resultOf(pool.submit(Thread::currentThread));
            Gate gate = pools.hold(pool, 1);
            pool.execute(NOTHING);
            Future<Thread> delayed = pool.schedule(Thread::currentThread, 1, MILLISECONDS);
            // One that is due at once takes all that were due before it along.
            Waits.until("the timer is due", () -> ((ScheduledFuture<?>) delayed).getDelay(NANOSECONDS) < 0);
            Future<Thread> immediate = pool.schedule(Thread::currentThread, 0, MILLISECONDS);
            if (policy == WhenFull.DISCARD_OLDEST) {
                pool.execute(NOTHING);
            }
            gate.open();
            assertThat(Waits.resultOf(delayed)).isSameAs(worker);
            assertThat(Waits.resultOf(immediate)).isSameAs(worker);
        }
    }

    @Test
    void timersGiveBackThePlacesTheyTook() throws Exception {
        RingPool pool = pools.build(RingPool.builder().workers(1).queueCapacity(1));
        Gate gate = pools.hold(pool, 1);
        for (int timer = 0; timer < 10; timer++) {
            Future<?> future = pool.schedule(NOTHING, 0, DAYS);
            if (timer % 2 == 0) {
                future.cancel(false);
            }
        }
        gate.open();
        assertThat(pool.awaitIdle(Waits.PATIENCE)).isTrue();
        pools.hold(pool, 1);
        pool.execute(NOTHING);
        assertThatThrownBy(() -> pool.execute(NOTHING)).isInstanceOf(RejectedExecutionException.class);
    }

    @Test
    void aPeriodicTaskSurvivesAFactoryThatFailsForAWhile() {
        AtomicInteger calls = new AtomicInteger();
        RingPool pool = pools.build(RingPool.builder()
                .workers(1)
                .keepAlive(Duration.ofNanos(1))
                .threadFactory(body ->
                        calls.incrementAndGet() % 4 == 1 ? pools.threadFactory().newThread(body) : null));
        AtomicInteger runs = new AtomicInteger();
        pool.scheduleWithFixedDelay(runs::incrementAndGet, 2, 2, MILLISECONDS);
        Waits.until("it has run on three threads", () -> runs.get() >= 3 && calls.get() > 8);
    }

    @Test
    void aFactoryThatThrowsFailsTheFirstSchedule() {
        RuntimeException failure = new IllegalStateException("no threads");
        RingPool pool = pools.track(RingPool.create(1, body -> {
            throw failure;
        }));
        assertThatThrownBy(() -> pool.schedule(NOTHING, 1, HOURS)).isSameAs(failure);
    }

    @Test
    void withAKeepAliveTheTimerThreadComesAndGoesAndLosesNothing() throws Exception {
        RingPool pool = pools.build(RingPool.builder().workers(2).keepAlive(Duration.ofNanos(100_000)));
        for (int round = 0; round < 200; round++) {
            assertThat(Waits.resultOf(pool.schedule(() -> "ran", round % 7 * 40L, MICROSECONDS)))
                    .isEqualTo("ran");
            LockSupport.parkNanos(round % 5 * 40_000L);
        }
        pool.schedule(NOTHING, 1, HOURS).cancel(false);
        Waits.until("all threads have ended", () -> Pools.threadsOf(pool).isEmpty());
    }

    @Test
    void cancelSparesTheChildThatATimerIsRunning() throws Exception {
        RingPool pool = pools.create(1);
        Gate child = pools.gate();
        Gate afterChild = pools.gate();
        Future<?> timer = pool.schedule(
                () -> {
                    pool.submit(child).get();
                    afterChild.run();
                    return null;
                },
                0,
                DAYS);
        child.awaitArrivals(1);
        timer.cancel(true);
        child.open();
        afterChild.awaitInterrupts(1);
        assertThat(child.interrupts()).isZero();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aTimerThatRacesWithShutdownIsRejectedOrRunOrReturned(boolean now) throws Exception {
        for (int round = 0; round < 100; round++) {
            RingPool pool = pools.create(1 + round % 2);
            CountDownLatch accepted = new CountDownLatch(round % 20);
            Outsider<List<Future<?>>> user = pools.outside(() -> {
                List<Future<?>> futures = new ArrayList<>();
                try {
                    for (int id = 0; id < 200; id++) {
                        futures.add(
                                id % 5 == 0
                                        ? pool.scheduleAtFixedRate(NOTHING, 0, 50, MICROSECONDS)
                                        : pool.schedule(NOTHING, id % 3 * 100L, MICROSECONDS));
                        accepted.countDown();
                    }
                } catch (RejectedExecutionException e) {
                    assertThat(pool.isShutdown()).isTrue();
                }
                return futures;
            });
            Waits.await(accepted);
            List<Runnable> returned = now ? pool.shutdownNow() : List.of();
            Waits.drain(pool);
            List<Future<?>> unfinished = Waits.resultOf(user).stream()
                    .filter(future -> !future.isDone())
                    .toList();
            assertThat(List.<Object>copyOf(returned)).containsExactlyInAnyOrderElementsOf(unfinished);
        }
    }
}
