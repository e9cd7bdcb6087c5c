package dev.ringpool.executor.contract;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringpool.executor.Priority;
import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.support.Gate;
import dev.ringpool.executor.support.Pools;
import dev.ringpool.executor.support.Waits;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Every kind of future prints its state and outcome as a fixed pool's does. */
class FutureTextTest {
    enum Source {
        FIXED_POOL,
        SUBMIT,
        WITH_HOOKS,
        DEADLINE,
        TIMER,
        PRIORITY,
        KEYED
    }

    private record Named(String name, Callable<?> work) implements Callable<Object> {
        @Override
        public Object call() throws Exception {
            return work.call();
        }

        @Override
        public String toString() {
            return name;
        }
    }

    @RegisterExtension
    final Pools pools = new Pools();

    private ExecutorService oneWorker(Source source) {
        return switch (source) {
            case FIXED_POOL -> pools.track(Executors.newFixedThreadPool(1));
            case WITH_HOOKS -> pools.build(RingPool.builder().workers(1).beforeTask(task -> {}));
            default -> pools.create(1);
        };
    }

    private static Future<?> submit(Source source, ExecutorService pool, Named task) {
        return switch (source) {
            case FIXED_POOL, SUBMIT, WITH_HOOKS -> pool.submit(task);
            case DEADLINE -> ((RingPool) pool).submitWithDeadline(task, Duration.ofHours(1));
            case TIMER -> ((RingPool) pool).schedule(task, 0, SECONDS);
            case PRIORITY -> ((RingPool) pool).withPriority(Priority.LOW).submit(task);
            case KEYED -> ((RingPool) pool).keyed().submit("key", task);
        };
    }

    @ParameterizedTest
    @EnumSource
    void aFutureNamesItsTaskAndThenItsOutcome(Source source) {
        ExecutorService pool = oneWorker(source);
        Gate gate = pools.gate();
        Future<?> succeeds = submit(source, pool, new Named("render", Executors.callable(gate)));
        gate.awaitArrivals(1);
        Future<?> fails = submit(source, pool, new Named("save", Tasks.throwing(new IOException("disk"))));
        Future<?> cancelled = submit(source, pool, new Named("send", () -> 1));

        assertThat(succeeds.toString()).endsWith("[Not completed, task = render]");
        assertThat(fails.toString()).endsWith("[Not completed, task = save]");

        cancelled.cancel(true);
        gate.open();
        Waits.until("both have ended", () -> succeeds.isDone() && fails.isDone());

        assertThat(succeeds.toString()).endsWith("[Completed normally]");
        assertThat(fails.toString()).endsWith("[Completed exceptionally: java.io.IOException: disk]");
        assertThat(cancelled.toString()).endsWith("[Cancelled]");
    }
}
