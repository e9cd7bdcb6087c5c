package dev.ringpool.integration.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.RingPoolMetrics;
import dev.ringpool.executor.RingPoolTaskExecutor;
import dev.ringpool.integration.support.Build;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import io.micrometer.core.instrument.binder.jvm.ExecutorServiceMetrics;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.SpringBootVersion;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.task.ThreadPoolTaskExecutorBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.core.task.TaskDecorator;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** Whole applications. Boot's own executor is the control, and the build runs this on the oldest and the newest Boot. */
class BootTest {
    private static final ThreadLocal<String> DECORATED = new ThreadLocal<>();

    @Configuration(proxyBeanMethods = false)
    static class BootsOwn {}

    @Configuration(proxyBeanMethods = false)
    static class Swapped {
        @Bean({"applicationTaskExecutor", "taskExecutor"})
        RingPoolTaskExecutor applicationTaskExecutor(ThreadPoolTaskExecutorBuilder builder) {
            return builder.configure(new RingPoolTaskExecutor());
        }
    }

    @Configuration(proxyBeanMethods = false)
    static class Timed {
        @Bean({"applicationTaskExecutor", "taskExecutor"})
        RingPoolTaskExecutor applicationTaskExecutor(ThreadPoolTaskExecutorBuilder builder) {
            return builder.configure(new RingPoolTaskExecutor(pool -> pool.recordTimes(true)));
        }

        @Bean
        MeterBinder poolMetrics(RingPoolTaskExecutor executor) {
            return new RingPoolMetrics(executor.pool());
        }
    }

    @Configuration(proxyBeanMethods = false)
    static class UnrelatedPool {
        @Bean
        ExecutorService renderPool() {
            return RingPool.builder().name("render").workers(4).build().asExecutorService();
        }
    }

    @Configuration(proxyBeanMethods = false)
    @EnableAutoConfiguration
    @EnableAsync
    @EnableScheduling
    @Import({Service.class, Jobs.class, Pages.class, Database.class})
    static class Application {
        @Bean
        TaskDecorator marking() {
            return task -> () -> {
                DECORATED.set("decorated");
                try {
                    task.run();
                } finally {
                    DECORATED.remove();
                }
            };
        }
    }

    static class Service {
        @Async
        <T> CompletableFuture<T> call(Callable<T> work) throws Exception {
            return CompletableFuture.completedFuture(work.call());
        }
    }

    static class Jobs {
        final CompletableFuture<String> thread = new CompletableFuture<>();

        @Scheduled(fixedDelay = 3_600_000)
        void tick() {
            thread.complete(Thread.currentThread().getName());
        }
    }

    @RestController
    static class Pages {
        @GetMapping("/where")
        Callable<String> page() {
            return BootTest::where;
        }
    }

    static class Database implements AutoCloseable {
        volatile boolean open = true;

        @Override
        public void close() {
            open = false;
        }
    }

    private ConfigurableApplicationContext context;

    @AfterEach
    void closeTheContext() {
        if (context != null) {
            context.close();
        }
    }

    private static String where() {
        boolean onRingPool = StackWalker.getInstance()
                .walk(frames -> frames.anyMatch(frame -> frame.getClassName().startsWith("dev.ringpool.executor.")));
        String prefix = Thread.currentThread().getName().replaceAll("\\d+$", "");
        return prefix + " " + DECORATED.get() + (onRingPool ? " on RingPool" : "");
    }

    private void start(WebApplicationType type, Class<?> executor, String... properties) {
        context = new SpringApplicationBuilder(executor, Application.class)
                .web(type)
                .registerShutdownHook(false)
                .properties(
                        "server.address=127.0.0.1",
                        "server.port=0",
                        "spring.main.banner-mode=off",
                        "logging.level.root=error",
                        "management.endpoints.web.exposure.include=metrics",
                        "spring.task.execution.pool.core-size=3",
                        "spring.task.execution.thread-name-prefix=app-")
                .properties(properties)
                .run();
    }

    private String get(String path) throws Exception {
        String port = context.getEnvironment().getProperty("local.server.port");
        HttpRequest request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
                .build();
        HttpResponse<String> response = HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.ofString());
        assertThat(response.statusCode()).as(path).isEqualTo(200);
        return response.body();
    }

    private <T> Future<T> async(Callable<T> work) throws Exception {
        return context.getBean(Service.class).call(work);
    }

    private ThreadPoolTaskExecutor executor() {
        return context.getBean("applicationTaskExecutor", ThreadPoolTaskExecutor.class);
    }

    @Test
    void runsOnTheVersionThatTheBuildNames() {
        assertThat(SpringBootVersion.getVersion()).isEqualTo(Build.property("boot.version"));
    }

    @ParameterizedTest
    @ValueSource(classes = {BootsOwn.class, Swapped.class})
    void asyncMethodsPagesJobsAndMetersWork(Class<?> executor) throws Exception {
        start(WebApplicationType.SERVLET, executor);
        String expected = "app- decorated" + (executor == Swapped.class ? " on RingPool" : "");

        assertThat(async(BootTest::where).get()).isEqualTo(expected);
        assertThat(get("/where")).isEqualTo(expected);
        assertThat(context.getBean(Jobs.class).thread.get()).isEqualTo("scheduling-1");

        assertThat(context.getBean(MeterRegistry.class).getMeters())
                .filteredOn(
                        meter -> "applicationTaskExecutor".equals(meter.getId().getTag("name")))
                .map(meter -> meter.getId().getName())
                .containsExactlyInAnyOrder(
                        "executor.active",
                        "executor.completed",
                        "executor.pool.core",
                        "executor.pool.max",
                        "executor.pool.size",
                        "executor.queue.remaining",
                        "executor.queued");
        String ofExecutor = "?tag=name:applicationTaskExecutor";
        assertThat(get("/actuator/metrics/executor.pool.core" + ofExecutor)).contains("\"value\":3.0");
        assertThat(get("/actuator/metrics/executor.pool.max" + ofExecutor)).contains("\"value\":2.147483647E9");
        await().pollDelay(Duration.ZERO)
                .untilAsserted(() -> assertThat(get("/actuator/metrics/executor.completed" + ofExecutor))
                        .contains("\"value\":2.0"));
    }

    @ParameterizedTest
    @ValueSource(classes = {BootsOwn.class, Swapped.class})
    void aRunningTaskEndsBeforeTheBeansThatItUses(Class<?> executor) throws Exception {
        start(WebApplicationType.NONE, executor, "spring.lifecycle.timeout-per-shutdown-phase=1h");
        Database database = context.getBean(Database.class);
        ThreadPoolTaskExecutor tasks = executor();
        Thread closer = Thread.currentThread();
        CountDownLatch started = new CountDownLatch(1);
        Future<Boolean> foundItOpen = async(() -> {
            started.countDown();
            await().until(() -> !tasks.isRunning() && closer.getState() == Thread.State.TIMED_WAITING);
            return database.open;
        });
        started.await();

        context.close();

        assertThat(foundItOpen.get()).isTrue();
        assertThat(database.open).isFalse();
        await().until(tasks.getThreadPoolExecutor()::isTerminated);
    }

    @ParameterizedTest
    @ValueSource(classes = {BootsOwn.class, Swapped.class})
    void aTaskThatOutlastsTheShutdownPhaseIsInterruptedAndQueuedOnesAreCancelled(Class<?> executor) throws Exception {
        start(
                WebApplicationType.NONE,
                executor,
                "spring.lifecycle.timeout-per-shutdown-phase=50ms",
                "spring.task.execution.pool.core-size=1");
        CountDownLatch started = new CountDownLatch(1);
        Future<?> endless = async(() -> {
            started.countDown();
            new CountDownLatch(1).await();
            return null;
        });
        started.await();
        Future<?> queued = executor().submit(() -> {});

        context.close();

        assertThat(endless)
                .failsWithin(Duration.ofSeconds(30))
                .withThrowableThat()
                .withRootCauseInstanceOf(InterruptedException.class);
        assertThat(queued).isCancelled();
    }

    @Test
    void thePoolsOwnMetersJoinTheActuators() throws Exception {
        start(WebApplicationType.NONE, Timed.class);

        async(() -> 1).get();

        MeterRegistry registry = context.getBean(MeterRegistry.class);
        for (String name : List.of("executor", "executor.idle")) {
            await().until(() -> registry.get(name)
                            .tag("name", "applicationTaskExecutor")
                            .timer()
                            .count()
                    == 1);
        }
        assertThat(registry.get("executor.submitted").functionCounter().count()).isEqualTo(1);
    }

    /** Here, because this class also runs on the Micrometer of the oldest Boot. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void timersAreSharedWithMicrometersWrapperInEitherOrder(boolean oursFirst) throws Exception {
        MeterRegistry registry = new SimpleMeterRegistry();
        try (RingPool pool = RingPool.builder().name("p").recordTimes(true).build()) {
            if (oursFirst) {
                new RingPoolMetrics(pool).bindTo(registry);
            }
            ScheduledExecutorService wrapper = ExecutorServiceMetrics.monitor(registry, pool, "p");
            if (!oursFirst) {
                new RingPoolMetrics(pool).bindTo(registry);
            }
            wrapper.schedule(() -> 1, 0, TimeUnit.SECONDS).get();
            pool.schedule(() -> 1, 0, TimeUnit.SECONDS).get();
        }

        assertThat(registry.get("executor").timer().count()).isEqualTo(2);
        assertThat(registry.get("executor.scheduled.once").counter().count()).isEqualTo(2);
    }

    @Test
    void aPlainExecutorServiceTakesNoScheduledMethodsAndIsShutDownWithTheContext() throws Exception {
        start(WebApplicationType.NONE, UnrelatedPool.class);
        ExecutorService render = context.getBean(ExecutorService.class);

        assertThat(context.getBean(Jobs.class).thread.get()).isEqualTo("scheduling-1");
        assertThat(render.submit(BootTest::where).get()).isEqualTo("render-worker- null on RingPool");
        context.close();
        await().until(render::isTerminated);
    }
}
