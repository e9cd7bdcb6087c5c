package dev.ringpool.executor.tasks;

import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.support.Gate;
import dev.ringpool.executor.support.Outsider;
import dev.ringpool.executor.support.Pools;
import dev.ringpool.executor.support.Waits;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GracefulShutdownTest {
    @RegisterExtension
    final Pools pools = new Pools();

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void inTimeEverythingRunsAndThePoolHasTerminated(int workers) {
        RingPool pool = pools.create(workers);
        Visits visits = new Visits(1000);
        IntStream.range(1, 1000).forEach(index -> pool.execute(() -> visits.accept(index)));
        pool.schedule(() -> visits.accept(0), 5, MILLISECONDS);
        assertThat(pool.shutdownGracefully(Waits.PATIENCE)).isEmpty();
        assertThat(pool.isTerminated()).isTrue();
        visits.assertEachOnce();
    }

    @ParameterizedTest
    @ValueSource(longs = {-1, 0, 5})
    void pastTheDeadlineItInterruptsCancelsAndReturns(long millis) {
        RingPool pool = pools.create(1);
        Gate stubborn = pools.gate();
        pool.execute(stubborn::passUninterruptibly);
        stubborn.awaitArrivals(1);
        Runnable plain = () -> {};
        pool.execute(plain);
        Future<?> queued = pool.submit(plain);
        Future<?> timer = pool.schedule(plain, 1, HOURS);
        assertThat(List.<Object>copyOf(pool.shutdownGracefully(Duration.ofMillis(millis))))
                .containsExactly(plain, queued, timer);
        assertThat(queued).isCancelled();
        assertThat(timer.isCancelled()).isTrue();
        stubborn.awaitInterrupts(1);
        assertThat(pool.isTerminated()).isFalse();
    }

    @Test
    void anInterruptCutsTheWaitShortAndStaysSet() throws Exception {
        RingPool pool = pools.create(1);
        Gate gate = pools.hold(pool, 1);
        Outsider<Boolean> caller =
                pools.outside(() -> pool.shutdownGracefully(Duration.ofDays(1)).isEmpty() && Thread.interrupted());
        caller.awaitParked().thread().interrupt();
        assertThat(Waits.resultOf(caller)).isTrue();
        gate.awaitInterrupts(1);
    }

    @Test
    void eachTaskRunsOrIsReturnedWhereverTheDeadlineFalls() throws Exception {
        for (int round = 0; round < 100; round++) {
            RingPool pool = pools.create(1 + round % 3);
            Visits visits = new Visits(2000);
            IntStream.range(0, 2000).forEach(index -> pool.execute(() -> visits.accept(index)));
            pool.shutdownGracefully(Duration.ofNanos(round * 1000L)).forEach(Runnable::run);
            Waits.drain(pool);
            visits.assertEachOnce();
        }
    }

    @Test
    void aNullTimeoutLeavesThePoolRunning() {
        RingPool pool = pools.create(1);
        assertThatNullPointerException()
                .isThrownBy(() -> pool.shutdownGracefully(null))
                .withMessageContaining("timeout");
        assertThat(pool.isShutdown()).isFalse();
    }
}
