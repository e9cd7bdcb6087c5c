package dev.ringpool.executor.tasks;

import static java.util.concurrent.TimeUnit.HOURS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.RingPoolBuilder;
import dev.ringpool.executor.support.Gate;
import dev.ringpool.executor.support.Outsider;
import dev.ringpool.executor.support.Pools;
import dev.ringpool.executor.support.Waits;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AwaitIdleTest {
    @RegisterExtension
    final Pools pools = new Pools();

    @Test
    void aNewPoolAndATerminatedOneAreIdle() throws Exception {
        RingPool pool = pools.create(2);
        assertThat(pool.awaitIdle(Duration.ZERO)).isTrue();
        pool.prestart();
        Waits.drain(pool);
        assertThat(pool.awaitIdle(Duration.ZERO)).isTrue();
    }

    @Test
    void aRunningOrBlockedOrQueuedTaskKeepsThePoolBusy() throws Exception {
        RingPool running = pools.create(2);
        pools.hold(running, 1);
        RingPool blocked = pools.create(2);
        Gate gate = pools.gate();
        blocked.submit(() -> blocked.blocking(Executors.callable(gate)));
        RingPool paused = pools.create(2);
        paused.pause();
        paused.execute(() -> {});
        for (RingPool pool : List.of(running, blocked, paused)) {
            assertThat(pool.awaitIdle(Duration.ofMillis(5))).isFalse();
        }
    }

    @Test
    void aTimerThatIsNotDueDoesNotCount() throws Exception {
        RingPool pool = pools.create(1);
        pool.scheduleAtFixedRate(() -> {}, 1, 1, HOURS);
        assertThat(pool.awaitIdle(Waits.PATIENCE)).isTrue();
    }

    @ParameterizedTest
    @CsvSource({"1, false", "4, false", "1, true", "4, true"})
    void returnsOnlyWhenAllDescendantsHaveRun(int workers, boolean keepAlive) throws Exception {
        RingPoolBuilder builder = RingPool.builder().workers(workers);
        RingPool pool = pools.build(keepAlive ? builder.keepAlive(Duration.ofNanos(1)) : builder);
        for (int round = 0; round < 200; round++) {
            AtomicInteger leaves = new AtomicInteger();
            int depth = round % 8;
            spread(pool, depth, leaves);
            assertThat(pool.awaitIdle(Waits.PATIENCE)).isTrue();
            assertThat(leaves).hasValue(1 << depth);
        }
    }

    private static void spread(RingPool pool, int depth, AtomicInteger leaves) {
        pool.execute(() -> {
            if (depth == 0) {
                leaves.incrementAndGet();
            } else {
                spread(pool, depth - 1, leaves);
                spread(pool, depth - 1, leaves);
            }
        });
    }

    @Test
    void releasesEveryWaiterAndLetsOneBeInterrupted() throws Exception {
        RingPool pool = pools.create(1);
        Gate gate = pools.hold(pool, 1);
        Callable<Boolean> wait = () -> pool.awaitIdle(Duration.ofSeconds(Long.MAX_VALUE));
        Outsider<Boolean> first = pools.outside(wait).awaitParked();
        Outsider<Boolean> interrupted = pools.outside(wait).awaitParked();
        Outsider<Boolean> last = pools.outside(wait).awaitParked();
        interrupted.thread().interrupt();
        assertThatThrownBy(() -> Waits.resultOf(interrupted)).hasCauseInstanceOf(InterruptedException.class);
        gate.open();
        assertThat(Waits.resultOf(first)).isTrue();
        assertThat(Waits.resultOf(last)).isTrue();
    }

    @Test
    void aTaskCannotWaitForItsOwnPool() {
        RingPool pool = pools.create(2);
        assertThatThrownBy(() -> Waits.resultOf(pool.submit(() -> pool.awaitIdle(Waits.PATIENCE))))
                .hasCauseInstanceOf(IllegalStateException.class)
                .hasMessageContaining("from outside the pool");
    }
}
