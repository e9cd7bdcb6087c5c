package dev.ringpool.executor.contract;

import static dev.ringpool.executor.support.Waits.resultOf;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.ringpool.executor.support.Gate;
import dev.ringpool.executor.support.Outsider;
import dev.ringpool.executor.support.Waits;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** RingPool has close() on Java 17 too; ThreadPoolExecutor joins in from Java 19. */
class CloseContractTest extends SharedContract {
    private AutoCloseable closer(ExecutorService pool) {
        assumeTrue(kind == Kind.RING_POOL || pool instanceof AutoCloseable);
        return (AutoCloseable) pool;
    }

    @Test
    void closeWaitsForRunningAndQueuedTasks() throws Exception {
        ExecutorService pool = fixed(1);
        AutoCloseable closer = closer(pool);
        Gate gate = pools.hold(pool, 1);
        Future<String> queued = pool.submit(() -> "ran");
        Outsider<Boolean> closing = pools.outside(() -> {
            closer.close();
            return pool.isTerminated();
        });
        Waits.until("the pool is shut down", pool::isShutdown);
        closing.awaitParked();

        gate.open();

        assertThat(resultOf(closing)).isTrue();
        assertThat(queued.get(0, SECONDS)).isEqualTo("ran");
        assertThat(gate.interrupts()).isZero();
        closer.close();
    }

    @Test
    void anInterruptStopsTheTasksButCloseStillWaitsAndKeepsTheInterrupt() throws Exception {
        ExecutorService pool = fixed(1);
        AutoCloseable closer = closer(pool);
        Gate gate = pools.gate();
        pool.execute(gate::passUninterruptibly);
        gate.awaitArrivals(1);
        AtomicInteger runs = new AtomicInteger();
        pool.execute(runs::incrementAndGet);
        Outsider<Boolean> closing = pools.outside(() -> {
            closer.close();
            return pool.isTerminated() && Thread.interrupted();
        });
        closing.awaitParked().thread().interrupt();

        gate.awaitInterrupts(1);
        closing.awaitParked();
        gate.open();

        assertThat(resultOf(closing)).isTrue();
        assertThat(runs).hasValue(0);
    }
}
