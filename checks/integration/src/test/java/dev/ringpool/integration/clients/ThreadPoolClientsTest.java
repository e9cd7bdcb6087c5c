package dev.ringpool.integration.clients;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import com.codahale.metrics.InstrumentedExecutorService;
import com.codahale.metrics.MetricRegistry;
import com.google.common.util.concurrent.MoreExecutors;
import com.google.common.util.concurrent.Uninterruptibles;
import dev.ringpool.executor.RingPool;
import dev.ringpool.integration.support.Build;
import dev.ringpool.integration.support.Command;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.jvm.ExecutorServiceMetrics;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Libraries that need the class ThreadPoolExecutor get the same from a real one and from a pool's view. */
@ParameterizedClass(name = "{0}")
@EnumSource(ThreadPoolClientsTest.Kind.class)
class ThreadPoolClientsTest {
    enum Kind {
        THREAD_POOL_EXECUTOR,
        VIEW;

        ThreadPoolExecutor twoWorkersAndFivePlaces() {
            return this == VIEW
                    ? RingPool.builder().workers(2).queueCapacity(5).build().asThreadPoolExecutor()
                    : new ThreadPoolExecutor(2, 2, 0, SECONDS, new LinkedBlockingQueue<>(5));
        }
    }

    /** Returns from {@code main} with a task that can end only once Guava's hook has shut the executor down. */
    static final class ExitingProgram {
        private ExitingProgram() {}

        public static void main(String[] args) {
            ExecutorService exiting = MoreExecutors.getExitingExecutorService(
                    Kind.valueOf(args[0]).twoWorkersAndFivePlaces());
            exiting.execute(() -> {
                while (!exiting.isShutdown()) {
                    LockSupport.parkNanos(1_000_000);
                }
                System.out.print("finished, daemon=" + Thread.currentThread().isDaemon());
            });
        }
    }

    @Parameter
    Kind kind;

    private final CountDownLatch release = new CountDownLatch(1);
    private ThreadPoolExecutor executor;

    @BeforeEach
    void create() {
        executor = kind.twoWorkersAndFivePlaces();
    }

    @AfterEach
    void finish() throws InterruptedException {
        release.countDown();
        executor.shutdown();
        assertThat(executor.awaitTermination(30, SECONDS)).isTrue();
    }

    private void runTwoAndQueueThree(ExecutorService through) throws InterruptedException {
        CountDownLatch running = new CountDownLatch(2);
        for (int i = 0; i < 5; i++) {
            through.execute(() -> {
                running.countDown();
                Uninterruptibles.awaitUninterruptibly(release);
            });
        }
        running.await();
    }

    @Test
    void guavasExitingExecutorLetsTheJvmExitAfterItsTasks(@TempDir Path folder) throws Exception {
        Command.Output output = Command.run(
                folder,
                Build.jdkTool("java"),
                "-cp",
                System.getProperty("java.class.path"),
                ExitingProgram.class.getName(),
                kind.name());

        assertThat(output.out()).isEqualTo("finished, daemon=true");
    }

    @Test
    void micrometersGaugesFollowTheExecutor() throws Exception {
        MeterRegistry registry = new SimpleMeterRegistry();

        runTwoAndQueueThree(ExecutorServiceMetrics.monitor(registry, executor, "render"));
        // The registry holds the executor weakly.
        System.gc();

        Map.of("active", 2, "queued", 3, "queue.remaining", 2, "pool.size", 2, "pool.core", 2, "pool.max", 2)
                .forEach((name, value) -> assertThat(
                                registry.get("executor." + name).gauge().value())
                        .as(name)
                        .isEqualTo(value.doubleValue()));
        finish();
        assertThat(registry.get("executor.completed").functionCounter().count()).isEqualTo(5);
        assertThat(registry.get("executor").timer().count()).isEqualTo(5);
    }

    @Test
    void dropwizardsGaugesAndRejectionsFollowTheExecutor() throws Exception {
        MetricRegistry registry = new MetricRegistry();
        ExecutorService instrumented = new InstrumentedExecutorService(executor, registry, "render");

        runTwoAndQueueThree(instrumented);

        Map.of("tasks.active", 2, "tasks.queued", 3, "tasks.capacity", 2, "pool.size", 2, "pool.core", 2, "pool.max", 2)
                .forEach((name, value) -> assertThat(
                                registry.getGauges().get("render." + name).getValue())
                        .as(name)
                        .isEqualTo(value));
        instrumented.execute(() -> {});
        instrumented.execute(() -> {});
        assertThatExceptionOfType(RejectedExecutionException.class).isThrownBy(() -> instrumented.execute(() -> {}));
        finish();
        assertThat(registry.counter("render.rejected").getCount()).isEqualTo(1);
        assertThat(registry.getGauges().get("render.tasks.completed").getValue())
                .isEqualTo(7L);
    }
}
