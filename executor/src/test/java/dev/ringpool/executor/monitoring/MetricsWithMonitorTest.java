package dev.ringpool.executor.monitoring;

import static dev.ringpool.executor.monitoring.Prometheus.scrape;
import static java.util.concurrent.TimeUnit.HOURS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.RingPoolMetrics;
import dev.ringpool.executor.support.Pools;
import dev.ringpool.executor.support.Waits;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.binder.jvm.ExecutorServiceMetrics;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.List;
import java.util.concurrent.ScheduledExecutorService;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code RingPoolMetrics} and the wrapper of {@code ExecutorServiceMetrics.monitor} on one pool. */
@Tag("micrometer")
class MetricsWithMonitorTest {
    @RegisterExtension
    final Pools pools = new Pools();

    private final MeterRegistry registry = Prometheus.newRegistry();

    /** Runs three tasks, one of them delayed, and sets one periodic timer that never falls due. */
    private static void use(ScheduledExecutorService executor) throws Exception {
        Waits.resultOf(executor.submit(() -> {}));
        Waits.resultOf(executor.submit(() -> 1));
        Waits.resultOf(executor.schedule(() -> 1, 0, HOURS));
        executor.scheduleAtFixedRate(() -> {}, 1, 1, HOURS);
    }

    @ParameterizedTest
    @CsvSource({"true, true", "true, false", "false, true", "false, false"})
    void underOneNameEachTaskCountsOnceInEitherOrder(boolean oursFirst, boolean recordTimes) throws Exception {
        registry.config().commonTags("zone", "a");
        RingPool pool = pools.build(RingPool.builder().name("p").workers(2).recordTimes(recordTimes));
        if (oursFirst) {
            new RingPoolMetrics(pool).bindTo(registry);
        }
        ScheduledExecutorService wrapper = ExecutorServiceMetrics.monitor(registry, pool, "p");
        if (!oursFirst) {
            new RingPoolMetrics(pool).bindTo(registry);
        }

        use(wrapper);
        use(pool);
        Waits.drain(pool);

        String labels = "{name=\"p\",zone=\"a\"}";
        assertThat(scrape(registry))
                .containsEntry("executor_scheduled_once_total" + labels, 2.0)
                .containsEntry("executor_scheduled_repetitively_total" + labels, 2.0)
                .containsEntry("executor_seconds_count" + labels, recordTimes ? 6.0 : 3.0)
                .containsEntry("executor_idle_seconds_count" + labels, recordTimes ? 6.0 : 2.0)
                .containsEntry("executor_completed_tasks_total" + labels, 6.0)
                .containsEntry("executor_pool_core_threads" + labels, 2.0);
    }

    @Test
    void aWrapperThatFeedsOtherMetersTakesNothingFromOurs() throws Exception {
        RingPool pool = pools.build(RingPool.builder().name("p").recordTimes(true));
        new RingPoolMetrics(pool).bindTo(registry);

        for (ScheduledExecutorService wrapper : List.of(
                ExecutorServiceMetrics.monitor(registry, pool, "other"),
                ExecutorServiceMetrics.monitor(registry, pool, "p", "prefix", Tags.empty()),
                ExecutorServiceMetrics.monitor(new SimpleMeterRegistry(), pool, "p"))) {
            use(wrapper);
        }

        assertThat(scrape(registry))
                .containsEntry("executor_scheduled_once_total{name=\"p\"}", 3.0)
                .containsEntry("executor_seconds_count{name=\"p\"}", 9.0);
    }

    @Test
    void timersSetBeforeTheBindingCountOnceHoweverOftenItIsBound() throws Exception {
        RingPool pool = pools.build(RingPool.builder().name("p"));
        use(ExecutorServiceMetrics.monitor(registry, pool, "p"));
        use(pool);

        new RingPoolMetrics(pool).bindTo(registry);
        new RingPoolMetrics(pool).bindTo(registry);
        use(pool);

        assertThat(scrape(registry))
                .containsEntry("executor_scheduled_once_total{name=\"p\"}", 3.0)
                .containsEntry("executor_scheduled_repetitively_total{name=\"p\"}", 3.0);
    }
}
