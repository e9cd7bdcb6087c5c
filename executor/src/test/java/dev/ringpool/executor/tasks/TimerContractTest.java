package dev.ringpool.executor.tasks;

import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringpool.executor.support.Gate;
import dev.ringpool.executor.support.Heap;
import dev.ringpool.executor.support.Pools;
import dev.ringpool.executor.support.Waits;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.RunnableScheduledFuture;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One suite for both, so that what it asks of RingPool is what ScheduledThreadPoolExecutor does. */
@ParameterizedClass
@EnumSource(TimerContractTest.Kind.class)
class TimerContractTest {
    enum Kind {
        JDK,
        RING_POOL
    }

    @SuppressWarnings("UnnecessaryLambda") // Its type chooses between the overloads.
    private static final Runnable NOTHING = () -> {};

    @RegisterExtension
    final Pools pools = new Pools();

    @Parameter
    Kind kind;

    private ScheduledExecutorService create(int workers) {
        if (kind == Kind.RING_POOL) {
            return pools.create(workers);
        }
        ScheduledThreadPoolExecutor executor = new ScheduledThreadPoolExecutor(workers);
        executor.setRemoveOnCancelPolicy(true);
        return pools.track(executor);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void noTaskRunsBeforeItsDelay(int workers) throws Exception {
        ScheduledExecutorService timers = create(workers);
        List<Future<Long>> lateness = new ArrayList<>();
        for (int step = 20; step >= 0; step--) {
            long due = System.nanoTime() + MILLISECONDS.toNanos(step);
            lateness.add(timers.schedule(() -> System.nanoTime() - due, step, MILLISECONDS));
        }
        for (Future<Long> late : lateness) {
            assertThat(Waits.resultOf(late)).isNotNegative();
        }
    }

    @Test
    void tasksStartInTheOrderOfTheirFutures() throws Exception {
        ScheduledExecutorService timers = create(1);
        Gate gate = pools.hold(timers, 1);
        Random random = new Random(4);
        List<Integer> ran = new CopyOnWriteArrayList<>();
        List<ScheduledFuture<?>> futures = new ArrayList<>();
        for (int id = 0; id < 200; id++) {
            int own = id;
            futures.add(timers.schedule(() -> ran.add(own), random.nextInt(20_000), MICROSECONDS));
        }
        gate.open();
        Waits.drain(timers);
        assertThat(ran).hasSize(200).isSortedAccordingTo(Comparator.comparing(futures::get));
    }

    @Test
    void noDelayOrANegativeOneKeepsTheOrderOfSubmission() throws Exception {
        ScheduledExecutorService timers = create(1);
        List<Integer> ran = new CopyOnWriteArrayList<>();
        for (int id = 0; id < 300; id++) {
            int own = id;
            Runnable task = () -> ran.add(own);
            switch (id % 3) {
                case 0 -> timers.schedule(task, 0, DAYS);
                case 1 -> timers.execute(task);
                default -> timers.schedule(task, Long.MIN_VALUE, DAYS);
            }
        }
        Waits.drain(timers);
        assertThat(ran).hasSize(300).isSorted();
    }

    @Test
    void aSoonerTimerOvertakesOneThatIsAwaited() throws Exception {
        ScheduledExecutorService timers = create(1);
        ScheduledFuture<?> late = timers.schedule(NOTHING, 1, HOURS);
        for (int round = 0; round < 5; round++) {
            assertThat(Waits.resultOf(timers.schedule(() -> "soon", 1, MILLISECONDS)))
                    .isEqualTo("soon");
        }
        assertThat(late.getDelay(MINUTES)).isBetween(55L, 60L);
        assertThat(late.cancel(false)).isTrue();
    }

    @Test
    void hugeDelaysAndPeriodsDoNotOverflow() throws Exception {
        ScheduledExecutorService timers = create(1);
        AtomicInteger runs = new AtomicInteger();
        Runnable count = runs::incrementAndGet;
        List<ScheduledFuture<?>> distant = List.of(
                timers.schedule(count, Long.MAX_VALUE, DAYS),
                timers.schedule(count, Long.MAX_VALUE - 1, NANOSECONDS),
                timers.scheduleWithFixedDelay(count, 0, Long.MAX_VALUE, DAYS),
                timers.scheduleAtFixedRate(count, 0, Long.MAX_VALUE / 2, NANOSECONDS));
        Waits.resultOf(timers.schedule(NOTHING, 5, MILLISECONDS));
        assertThat(runs).hasValue(2);
        for (ScheduledFuture<?> future : distant) {
            assertThat(future.getDelay(DAYS)).isGreaterThan(100 * 365);
            assertThat(future.cancel(false)).isTrue();
        }
    }

    @Test
    void aFailureGoesToTheFutureAndEndsAPeriodicTask() throws Exception {
        ScheduledExecutorService timers = create(1);
        RuntimeException failure = new IllegalStateException();
        AtomicInteger runs = new AtomicInteger();
        Runnable failsFromThirdRun = () -> {
            if (runs.incrementAndGet() >= 3) {
                throw failure;
            }
        };
        Future<?> periodic = timers.scheduleAtFixedRate(failsFromThirdRun, 0, 100, MICROSECONDS);
        assertThatThrownBy(periodic::get)
                .isInstanceOf(ExecutionException.class)
                .cause()
                .isSameAs(failure);
        Future<?> once = timers.schedule(failsFromThirdRun, 5, MILLISECONDS);
        assertThatThrownBy(once::get)
                .isInstanceOf(ExecutionException.class)
                .cause()
                .isSameAs(failure);
        assertThat(runs).hasValue(4);
        assertThat(periodic).isDone().isNotCancelled();
    }

    @Test
    void aFixedRateCountsFromTheFirstDueTimeAndCatchesUp() {
        ScheduledExecutorService timers = create(1);
        Gate gate = pools.hold(timers, 1);
        Gate fifthRun = pools.gate();
        AtomicInteger runs = new AtomicInteger();
        long earliest = System.nanoTime();
        ScheduledFuture<?> future = timers.scheduleAtFixedRate(
                () -> {
                    if (runs.incrementAndGet() == 5) {
                        fifthRun.run();
                    }
                },
                0,
                2,
                MILLISECONDS);
        long latest = System.nanoTime();
        Waits.until("ten runs are overdue", () -> future.getDelay(MILLISECONDS) < -20);
        gate.open();
        fifthRun.awaitArrivals(1);
        long fourPeriods = MILLISECONDS.toNanos(8);
        assertThat(System.nanoTime() + future.getDelay(NANOSECONDS) - latest).isLessThanOrEqualTo(fourPeriods);
        assertThat(future.getDelay(NANOSECONDS) + System.nanoTime() - earliest).isGreaterThanOrEqualTo(fourPeriods);
    }

    @Test
    void aFixedDelayCountsFromTheEndOfEachRun() {
        List<long[]> runs = new CopyOnWriteArrayList<>();
        Runnable slow = () -> {
            long start = System.nanoTime();
            LockSupport.parkNanos(3_000_000);
            runs.add(new long[] {start, System.nanoTime()});
        };
        create(3).scheduleWithFixedDelay(slow, 0, 2, MILLISECONDS);
        Waits.until("it has run five times", () -> runs.size() >= 5);
        for (int run = 1; run < 5; run++) {
            assertThat(runs.get(run)[0] - runs.get(run - 1)[1]).isGreaterThanOrEqualTo(MILLISECONDS.toNanos(2));
        }
    }

    @Test
    void runsOfOneTaskNeverOverlap() {
        AtomicInteger running = new AtomicInteger();
        AtomicInteger overlaps = new AtomicInteger();
        CountDownLatch runs = new CountDownLatch(300);
        Runnable task = () -> {
            overlaps.addAndGet(running.getAndIncrement());
            LockSupport.parkNanos(1000);
            running.decrementAndGet();
            runs.countDown();
        };
        create(4).scheduleAtFixedRate(task, 0, 1, NANOSECONDS);
        Waits.await(runs);
        assertThat(overlaps).hasValue(0);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void cancelInterruptsARunningTaskOnlyIfAsked(boolean interrupt) throws Exception {
        ScheduledExecutorService timers = create(1);
        Gate gate = pools.gate();
        Future<?> future = timers.scheduleWithFixedDelay(gate, 0, 1, NANOSECONDS);
        gate.awaitArrivals(1);
        assertThat(future.cancel(interrupt)).isTrue();
        assertThatThrownBy(future::get).isInstanceOf(CancellationException.class);
        if (!interrupt) {
            gate.open();
        }
        assertThat(Waits.resultOf(timers.schedule(Thread::interrupted, 2, MILLISECONDS)))
                .isFalse();
        assertThat(gate.arrivals()).isOne();
        assertThat(gate.interrupts()).isEqualTo(interrupt ? 1 : 0);
    }

    @Test
    void aCancelledTimerIsFreedAtOnce() {
        ScheduledExecutorService timers = create(1);
        List<WeakReference<Future<?>>> cancelled = new ArrayList<>();
        for (int hours = 1; hours <= 50; hours++) {
            cancelled.add(cancel(timers.schedule(NOTHING, hours, HOURS)));
            cancelled.add(cancel(timers.scheduleAtFixedRate(NOTHING, hours, 1, HOURS)));
        }
        Heap.awaitCollected("each cancelled timer", cancelled);
    }

    private static WeakReference<Future<?>> cancel(Future<?> future) {
        assertThat(future.cancel(false)).isTrue();
        return new WeakReference<>(future);
    }

    @Test
    void shutdownCancelsPeriodicTasksAndRunsDelayedOnes() throws Exception {
        ScheduledExecutorService timers = create(2);
        Gate gate = pools.gate();
        Future<?> running = timers.scheduleAtFixedRate(gate, 0, 1, NANOSECONDS);
        gate.awaitArrivals(1);
        Future<?> waiting = timers.scheduleWithFixedDelay(NOTHING, 1, 1, HOURS);
        Future<String> delayed = timers.schedule(() -> "ran", 20, MILLISECONDS);
        timers.shutdown();
        assertThat(waiting).isCancelled();
        assertThatThrownBy(() -> timers.schedule(NOTHING, 0, DAYS)).isInstanceOf(RejectedExecutionException.class);
        assertThatThrownBy(() -> timers.scheduleAtFixedRate(NOTHING, 0, 1, DAYS))
                .isInstanceOf(RejectedExecutionException.class);
        gate.open();
        Waits.drain(timers);
        assertThat(delayed.get(0, SECONDS)).isEqualTo("ran");
        assertThat(running).isCancelled();
        assertThat(gate.arrivals()).isOne();
    }

    @Test
    void aDistantTimerHoldsOffTerminationUntilItIsCancelled() throws Exception {
        ScheduledExecutorService timers = create(1);
        Future<?> distant = timers.schedule(NOTHING, 1, HOURS);
        timers.shutdown();
        assertThat(timers.awaitTermination(20, MILLISECONDS)).isFalse();
        distant.cancel(false);
        Waits.drain(timers);
    }

    @Test
    void shutdownNowReturnsDueAndDistantTimersUncancelled() {
        ScheduledExecutorService timers = create(1);
        pools.hold(timers, 1);
        List<Future<?>> futures = List.of(
                timers.schedule(NOTHING, 0, HOURS),
                timers.schedule(NOTHING, 1, HOURS),
                timers.scheduleAtFixedRate(NOTHING, 2, 1, HOURS));
        assertThat(List.<Object>copyOf(timers.shutdownNow())).containsExactlyInAnyOrderElementsOf(futures);
        assertThat(futures).noneMatch(Future::isDone);
        assertThat(futures.stream().map(future -> ((RunnableScheduledFuture<?>) future).isPeriodic()))
                .containsExactly(false, false, true);
    }

    @Test
    void racingCancelsLoseNoOtherTimer() throws Exception {
        ScheduledExecutorService timers = create(3);
        Visits kept = new Visits(3000);
        List<Future<?>> users = new ArrayList<>();
        for (int user = 0; user < 3; user++) {
            int first = user * 1000;
            users.add(pools.outside(() -> {
                for (int id = first; id < first + 1000; id++) {
                    int own = id;
                    Future<?> doomed = timers.scheduleAtFixedRate(NOTHING, id % 3, 1, MICROSECONDS);
                    timers.schedule(() -> kept.accept(own), id % 500, MICROSECONDS);
                    assertThat(doomed.cancel(id % 2 == 0)).isTrue();
                }
                return null;
            }));
        }
        for (Future<?> user : users) {
            Waits.resultOf(user);
        }
        Waits.drain(timers);
        kept.assertEachOnce();
    }

    @Test
    void refusesBadArguments() {
        ScheduledExecutorService timers = create(1);
        assertThatNullPointerException().isThrownBy(() -> timers.schedule((Runnable) null, 1, DAYS));
        assertThatNullPointerException().isThrownBy(() -> timers.schedule((Callable<?>) null, 1, DAYS));
        assertThatNullPointerException().isThrownBy(() -> timers.schedule(NOTHING, 1, null));
        assertThatNullPointerException().isThrownBy(() -> timers.scheduleAtFixedRate(null, 1, 1, DAYS));
        assertThatNullPointerException().isThrownBy(() -> timers.scheduleWithFixedDelay(NOTHING, 1, 1, null));
        assertThatIllegalArgumentException().isThrownBy(() -> timers.scheduleAtFixedRate(NOTHING, 1, 0, DAYS));
        assertThatIllegalArgumentException().isThrownBy(() -> timers.scheduleWithFixedDelay(NOTHING, 1, -1, DAYS));
    }
}
