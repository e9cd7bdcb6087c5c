package dev.ringpool.executor.monitoring;

import static dev.ringpool.executor.monitoring.Prometheus.scrape;
import static dev.ringpool.executor.monitoring.Prometheus.types;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.RingPoolMetrics;
import dev.ringpool.executor.WhenFull;
import dev.ringpool.executor.support.Gate;
import dev.ringpool.executor.support.Heap;
import dev.ringpool.executor.support.Pools;
import dev.ringpool.executor.support.Waits;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.binder.jvm.ExecutorServiceMetrics;
import io.micrometer.core.instrument.config.MeterFilter;
import io.micrometer.core.instrument.distribution.DistributionStatisticConfig;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The build runs this on the oldest Micrometer that we support, and on the newest. */
@Tag("micrometer")
class MetricsTest {
    private static final Tags TAGS = Tags.of("zone", "a");

    /** Meters with no counterpart, and two that have no unit there, whereas a ThreadPoolExecutor's have one. */
    private static final String FORK_JOIN_ONLY = ".*executor_(running|delayed|active[{ ]|queued[{ ]).*";

    @RegisterExtension
    final Pools pools = new Pools();

    private final MeterRegistry registry = Prometheus.newRegistry();

    /** Leaves an executor of two workers with five tasks done, two running and three waiting. */
    private void load(ExecutorService executor) {
        for (int i = 0; i < 5; i++) {
            assertThat(catchThrowable(() -> Waits.resultOf(executor.submit(() -> {}))))
                    .isNull();
        }
        Gate gate = pools.hold(executor, 2);
        for (int i = 0; i < 3; i++) {
            executor.execute(gate);
        }
    }

    private ThreadPoolExecutor stockPool() {
        return pools.track(new ThreadPoolExecutor(2, 2, 0, TimeUnit.SECONDS, new ArrayBlockingQueue<>(10)));
    }

    @Test
    void runsOnTheVersionThatTheBuildNames() {
        assertThat(MeterRegistry.class.getPackage().getImplementationVersion())
                .isEqualTo(System.getProperty("micrometer.version"));
    }

    @Test
    void aScrapeHasEverySampleThatAThreadPoolExecutorGivesUnderTheSameLoad() {
        MeterRegistry stock = Prometheus.newRegistry();
        ThreadPoolExecutor executor = stockPool();
        new ExecutorServiceMetrics(executor, "render", TAGS).bindTo(stock);
        RingPool pool = pools.build(RingPool.builder().workers(2).queueCapacity(10));
        new RingPoolMetrics(pool, "render", TAGS).bindTo(registry);

        load(executor);
        load(pool);

        assertThat(scrape(stock)).containsEntry("executor_queued_tasks{name=\"render\",zone=\"a\"}", 3.0);
        assertThat(scrape(registry)).containsAllEntriesOf(scrape(stock));
        assertThat(types(registry)).containsAll(types(stock));
    }

    @Test
    void theTimersAndTheForkJoinMetersHaveTheStockNamesAndTypes() throws Exception {
        MeterRegistry stock = Prometheus.newRegistry();
        Waits.resultOf(ExecutorServiceMetrics.monitor(stock, pools.track(new ForkJoinPool(1)), "render")
                .submit(() -> {}));
        RingPool pool = pools.build(RingPool.builder().name("render").recordTimes(true));
        new RingPoolMetrics(pool).bindTo(registry);
        Waits.resultOf(pool.submit(() -> {}));

        List<String> shared = scrape(stock).keySet().stream()
                .filter(name -> !name.matches(FORK_JOIN_ONLY))
                .toList();
        assertThat(shared).hasSizeGreaterThanOrEqualTo(7);
        assertThat(scrape(registry).keySet()).containsAll(shared);
        assertThat(types(registry))
                .containsAll(types(stock).stream()
                        .filter(type -> !type.matches(FORK_JOIN_ONLY))
                        .toList());
    }

    @Test
    void sharesARegistryWithAStockPool() {
        ExecutorServiceMetrics.monitor(registry, stockPool(), "old");
        RingPool pool = pools.build(RingPool.builder().name("new").workers(3).recordTimes(true));
        new RingPoolMetrics(pool).bindTo(registry);
        assertThat(scrape(registry))
                .containsEntry("executor_pool_core_threads{name=\"old\"}", 2.0)
                .containsEntry("executor_pool_core_threads{name=\"new\"}", 3.0)
                .containsKeys("executor_seconds_count{name=\"old\"}", "executor_seconds_count{name=\"new\"}");
    }

    @Test
    void countsTimersAsTheStockWrapperDoesInOneRegistry() {
        RingPool pool = pools.build(RingPool.builder().name("new"));
        new RingPoolMetrics(pool).bindTo(registry);
        ScheduledExecutorService stock =
                ExecutorServiceMetrics.monitor(registry, pools.track(Executors.newScheduledThreadPool(1)), "old");
        for (ScheduledExecutorService executor : List.of(pool, stock)) {
            executor.schedule(() -> 1, 0, TimeUnit.SECONDS);
            executor.scheduleAtFixedRate(() -> {}, 1, 1, TimeUnit.HOURS);
            executor.scheduleWithFixedDelay(() -> {}, 1, 1, TimeUnit.HOURS);
        }
        for (String name : List.of("old", "new")) {
            assertThat(scrape(registry))
                    .containsEntry("executor_scheduled_once_total{name=\"" + name + "\"}", 1.0)
                    .containsEntry("executor_scheduled_repetitively_total{name=\"" + name + "\"}", 2.0);
        }
    }

    @Test
    void publishesWhatTheStockBinderLacks() throws Exception {
        RingPool pool = pools.build(
                RingPool.builder().name("p").workers(1).queueCapacity(3).whenFull(WhenFull.DISCARD_OLDEST));
        new RingPoolMetrics(pool).bindTo(registry);
        pool.pause();
        for (int i = 0; i < 5; i++) {
            pool.submit(() -> Integer.parseInt("no number"));
        }
        Waits.drain(pool);
        assertThatThrownBy(() -> pool.execute(() -> {})).isInstanceOf(RejectedExecutionException.class);

        assertThat(scrape(registry))
                .containsEntry("executor_submitted_tasks_total{name=\"p\"}", 5.0)
                .containsEntry("executor_failed_tasks_total{name=\"p\"}", 3.0)
                .containsEntry("executor_removed_tasks_total{name=\"p\"}", 2.0)
                .containsEntry("executor_rejected_tasks_total{name=\"p\"}", 1.0)
                .containsEntry("executor_parks_total{name=\"p\"}", (double)
                        pool.stats().parks())
                .containsEntry("executor_commit_waits_total{name=\"p\"}", 0.0)
                .doesNotContainKey("executor_seconds_count{name=\"p\"}");
    }

    @Test
    void eachRegistryTimesEachTaskOnceAndCanMakeAHistogram() throws Exception {
        registry.config().meterFilter(new MeterFilter() {
            @Override
            public DistributionStatisticConfig configure(Meter.Id id, DistributionStatisticConfig config) {
                return DistributionStatisticConfig.builder()
                        .percentilesHistogram(true)
                        .build()
                        .merge(config);
            }
        });
        RingPool pool = pools.build(RingPool.builder().name("p").recordTimes(true));
        MeterRegistry second = new SimpleMeterRegistry();
        List.of(registry, registry, second).forEach(new RingPoolMetrics(pool)::bindTo);
        Waits.resultOf(pool.submit(() -> TimesTest.letPass(Duration.ofMillis(2))));

        assertThat(scrape(registry)).containsEntry("executor_seconds_bucket{name=\"p\",le=\"+Inf\"}", 1.0);
        assertThat(second.get("executor").timer().totalTime(TimeUnit.NANOSECONDS))
                .isEqualTo((double) pool.stats().runTime().orElseThrow().total().toNanos());
        assertThat(second.get("executor.idle").timer().totalTime(TimeUnit.NANOSECONDS))
                .isEqualTo(
                        (double) pool.stats().queueWait().orElseThrow().total().toNanos());
    }

    @Test
    void aPoolsNameStaysOneLabel() {
        RingPool pool = pools.build(RingPool.builder().name("a\"} 1\nb").workers(3));
        new RingPoolMetrics(pool).bindTo(registry);
        assertThat(scrape(registry)).containsEntry("executor_pool_max_threads{name=\"a\\\"} 1\\nb\"}", 3.0);
    }

    @Test
    void theRegistryDoesNotKeepAPoolAlive() {
        RingPool pool = RingPool.builder().recordTimes(true).build();
        new RingPoolMetrics(pool).bindTo(registry);
        pool.close();
        WeakReference<RingPool> reference = new WeakReference<>(pool);
        pool = null;
        Heap.awaitCollected("the pool", reference);
        assertThat(registry.get("executor.queued").gauge().value()).isNaN();
    }
}
