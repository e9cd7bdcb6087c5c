package dev.ringpool.integration.docs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.RingPoolMetrics;
import dev.ringpool.executor.TaskDecorator;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.jvm.ExecutorServiceMetrics;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.ContextKey;
import io.opentelemetry.context.Scope;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.Test;

class ServiceExamplesTest {
    @Test
    void theSwappedPoolHasEveryMeterOfTheFixedOne() throws Exception {
        MeterRegistry before = new SimpleMeterRegistry();
        ExecutorService fixed = ExecutorServiceMetrics.monitor(before, Executors.newFixedThreadPool(8), "render");
        MeterRegistry registry = new SimpleMeterRegistry();

        // was: ExecutorServiceMetrics.monitor(registry, Executors.newFixedThreadPool(8), "render")
        RingPool pool =
                RingPool.builder().name("render").workers(8).recordTimes(true).build();
        new RingPoolMetrics(pool).bindTo(registry);

        try (pool) {
            pool.submit(() -> {}).get();
            pool.awaitIdle(Duration.ofMinutes(1));
            assertThat(namesIn(registry)).containsAll(namesIn(before));
            assertThat(registry.get("executor").timer().count()).isEqualTo(1);
        } finally {
            fixed.shutdown();
        }
    }

    @Test
    void withoutAnAgentTwoDecoratorsCarryTheContext() throws Exception {
        TaskDecorator trace = task -> Context.current().wrap(task);
        RingPool pool =
                RingPool.builder().taskDecorator(trace).parallelDecorator(trace).build();

        ContextKey<String> request = ContextKey.named("request");
        try (pool;
                Scope ignored = Context.current().with(request, "42").makeCurrent()) {
            assertThat(pool.submit(() -> Context.current().get(request)).get()).isEqualTo("42");
            assertThat(pool.map(List.of(1, 2), item -> Context.current().get(request)))
                    .containsExactly("42", "42");
        }
    }

    private static List<String> namesIn(MeterRegistry registry) {
        return registry.getMeters().stream()
                .map(meter -> meter.getId() + " " + meter.getId().getType() + " "
                        + meter.getId().getBaseUnit())
                .toList();
    }
}
