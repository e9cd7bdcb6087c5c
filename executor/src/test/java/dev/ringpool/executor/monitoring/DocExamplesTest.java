package dev.ringpool.executor.monitoring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.RingPoolBuilder;
import dev.ringpool.executor.RingPoolMetrics;
import dev.ringpool.executor.RingPoolStats;
import dev.ringpool.executor.TaskDecorator;
import dev.ringpool.executor.WhenFull;
import dev.ringpool.executor.WorkerStats;
import dev.ringpool.executor.support.Pools;
import dev.ringpool.executor.support.Waits;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;

/** Runs the examples of docs/monitoring.md and docs/configuration.md, and checks their tables against the code. */
class DocExamplesTest {
    private static final Logger log = LoggerFactory.getLogger(DocExamplesTest.class);

    @RegisterExtension
    final Pools pools = new Pools();

    private static String page(String name) throws IOException {
        return Files.readString(Path.of("..", "docs", name));
    }

    private static List<String> methodsOf(Class<?> type) {
        return Stream.of(type.getDeclaredMethods())
                .filter(method -> Modifier.isPublic(method.getModifiers()))
                .map(Method::getName)
                .filter(name -> !name.equals("toString"))
                .toList();
    }

    @Test
    void thePagesNameEverySettingFigureAndMeter() throws IOException {
        assertThat(page("configuration.md"))
                .contains(methodsOf(RingPoolBuilder.class).stream()
                        .map(name -> "`" + name + "(")
                        .toList());
        MeterRegistry registry = new SimpleMeterRegistry();
        new RingPoolMetrics(pools.build(RingPool.builder().recordTimes(true))).bindTo(registry);
        assertThat(page("monitoring.md"))
                .contains(methodsOf(RingPoolStats.class).stream()
                        .map(name -> "`" + name + "`")
                        .toList())
                .contains(methodsOf(WorkerStats.class).stream()
                        .map(name -> "`" + name + "`")
                        .toList())
                .contains(registry.getMeters().stream()
                        .map(meter -> "`" + meter.getId().getName() + "`")
                        .toList());
    }

    @Test
    void aConfiguredPool() {
        RingPool pool = RingPool.builder()
                .name("render")
                .workers(8)
                .queueCapacity(10_000)
                .whenFull(WhenFull.block(Duration.ofSeconds(5)))
                .keepAlive(Duration.ofMinutes(1))
                .build();

        assertThat(pools.track(pool).stats().remainingCapacity()).isEqualTo(10_000);
    }

    @Test
    void aHandlerThatSpillsOver() throws Exception {
        ExecutorService overflow = pools.build(RingPool.builder().name("overflow"));

        RingPool pool = RingPool.builder()
                .queueCapacity(100)
                .whenFull(WhenFull.handler((task, fullPool) -> overflow.execute(task)))
                .build();

        pools.track(pool).pause();
        pool.executeAll(Collections.nCopies(100, (Runnable) () -> {}));
        assertThat(Waits.resultOf(pool.submit(() -> Thread.currentThread().getName())))
                .startsWith("overflow");
    }

    @Test
    void logContextAndFailures() throws Exception {
        RingPool pool = RingPool.builder()
                .taskDecorator(TaskDecorator.mdc())
                .onFailure((task, failure) -> log.error("{} failed", task, failure))
                .build();

        MDC.put("request", "42");
        Future<String> seen = pool.submit(() -> MDC.get("request")); // "42"

        MDC.clear();
        pools.track(pool);
        assertThat(Waits.resultOf(seen)).isEqualTo("42");
    }

    @Test
    void aDecoratorOfYourOwn() throws Exception {
        TaskDecorator classLoader = task -> {
            ClassLoader submitters = Thread.currentThread().getContextClassLoader();
            return () -> {
                Thread thread = Thread.currentThread();
                ClassLoader own = thread.getContextClassLoader();
                thread.setContextClassLoader(submitters);
                try {
                    task.run();
                } finally {
                    thread.setContextClassLoader(own);
                }
            };
        };
        TaskDecorator both = task -> TaskDecorator.mdc().decorate(classLoader.decorate(task));

        RingPool pool = pools.build(RingPool.builder().taskDecorator(both));
        Future<ClassLoader> seen = pools.outside(() -> {
            Thread.currentThread().setContextClassLoader(ClassLoader.getPlatformClassLoader());
            return pool.submit(() -> Thread.currentThread().getContextClassLoader())
                    .get();
        });
        assertThat(Waits.resultOf(seen)).isSameAs(ClassLoader.getPlatformClassLoader());
    }

    @Test
    void aWatchedPool() throws Exception {
        MeterRegistry registry = new SimpleMeterRegistry();

        RingPool pool = RingPool.builder()
                .name("render")
                .recordTimes(true)
                .jmx(true)
                .watchdog(Duration.ofSeconds(30))
                .build();
        new RingPoolMetrics(pool).bindTo(registry);

        Waits.resultOf(pools.track(pool).submit(() -> 1));

        RingPoolStats stats = pool.stats();
        long waiting = stats.queued();
        Duration longestWait = stats.queueWait().orElseThrow().max();

        assertThat(waiting).isZero();
        assertThat(registry.get("executor.idle").timer().totalTime(TimeUnit.NANOSECONDS))
                .isEqualTo((double) longestWait.toNanos());
    }
}
