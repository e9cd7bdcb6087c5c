package dev.ringpool.executor.monitoring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.RingPoolBuilder;
import dev.ringpool.executor.RingPoolStats;
import dev.ringpool.executor.support.Pools;
import dev.ringpool.executor.support.Waits;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each time is checked against clock reads that enclose it, so a slow machine changes nothing. */
class TimesTest {
    private static final Duration SPAN = Duration.ofMillis(30);

    @RegisterExtension
    final Pools pools = new Pools();

    private static RingPoolBuilder timing() {
        return RingPool.builder().workers(1).recordTimes(true);
    }

    static void letPass(Duration span) {
        long start = System.nanoTime();
        Waits.until(span + " have passed", () -> System.nanoTime() - start >= span.toNanos());
    }

    private static Duration since(long start) {
        return Duration.ofNanos(System.nanoTime() - start);
    }

    @Test
    void timesAreOffByDefault() {
        RingPoolStats stats = pools.create(1).stats();
        assertThat(stats.queueWait()).isEmpty();
        assertThat(stats.runTime()).isEmpty();
    }

    @Test
    void aPoolThatHasRunNothingHasTimesOfZero() {
        RingPoolStats.Times times = pools.build(timing()).stats().runTime().orElseThrow();
        assertThat(times.count()).isZero();
        assertThat(List.of(times.total(), times.mean(), times.max())).containsOnly(Duration.ZERO);
    }

    @Test
    void theWaitEndsAndTheRunBeginsAtTheTasksStart() throws Exception {
        RingPool pool = pools.build(timing());
        pool.pause();
        long start = System.nanoTime();
        Future<?> task = pool.submit(() -> letPass(SPAN));
        letPass(SPAN);
        pool.resume();
        Waits.resultOf(task);
        Duration whole = since(start);

        Duration wait = pool.stats().queueWait().orElseThrow().total();
        Duration run = pool.stats().runTime().orElseThrow().total();
        assertThat(wait).isGreaterThanOrEqualTo(SPAN);
        assertThat(run).isGreaterThanOrEqualTo(SPAN);
        assertThat(wait.plus(run)).isLessThanOrEqualTo(whole);
    }

    @Test
    void aFailedRunIsTimedAndATaskThatNeverStartsIsNot() throws Exception {
        RingPool pool = pools.build(timing());
        pool.pause();
        pool.submit(() -> {}).cancel(false);
        pool.execute(() -> {});
        pool.submit(() -> {
            letPass(SPAN);
            throw new IOException("on purpose");
        });
        Waits.drain(pool);

        RingPoolStats.Times runs = pool.stats().runTime().orElseThrow();
        assertThat(runs.count()).isEqualTo(2);
        assertThat(runs.max()).isBetween(SPAN, runs.total());
        assertThat(runs.mean()).isEqualTo(runs.total().dividedBy(2));
    }

    @Test
    void aTimersDelayIsNoWait() throws Exception {
        RingPool pool = pools.build(timing());
        long start = System.nanoTime();
        Waits.resultOf(pool.schedule(() -> {}, SPAN.toNanos(), TimeUnit.NANOSECONDS));
        assertThat(pool.stats().queueWait().orElseThrow().max())
                .isLessThanOrEqualTo(since(start).minus(SPAN));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aTimersPeriodIsNoWait(boolean fixedRate) {
        RingPool pool = pools.build(timing());
        List<Duration> waitedSoFar = new CopyOnWriteArrayList<>();
        Runnable twice = () -> {
            waitedSoFar.add(pool.stats().queueWait().orElseThrow().total());
            assertThat(waitedSoFar).hasSize(1);
        };
        long start = System.nanoTime();
        Future<?> timer = fixedRate
                ? pool.scheduleAtFixedRate(twice, 0, SPAN.toNanos(), TimeUnit.NANOSECONDS)
                : pool.scheduleWithFixedDelay(twice, 0, SPAN.toNanos(), TimeUnit.NANOSECONDS);
        assertThatThrownBy(() -> Waits.resultOf(timer)).isInstanceOf(ExecutionException.class);
        Duration whole = since(start);

        RingPoolStats.Times waits = pool.stats().queueWait().orElseThrow();
        assertThat(waits.count()).isEqualTo(2);
        Duration secondWait = waits.total().minus(waitedSoFar.get(1));
        assertThat(secondWait).isLessThanOrEqualTo(whole.minus(SPAN));
    }

    @Test
    void aSumOfMoreThanALongOfNanosecondsStaysExact() {
        TaskTimes.Tally tally = new TaskTimes.Tally();
        tally.add(Long.MAX_VALUE);
        tally.add(Long.MAX_VALUE);
        assertThat(tally.total()).isEqualTo(Duration.ofNanos(Long.MAX_VALUE).multipliedBy(2));
    }
}
