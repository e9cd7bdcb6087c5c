package dev.ringpool.executor.monitoring;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.RingPoolBuilder;
import dev.ringpool.executor.RingPoolMetrics;
import dev.ringpool.executor.support.Pools;
import dev.ringpool.executor.support.Waits;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.util.Collections;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SampledTimesTest {
    private static final int TASKS = 4_000;

    @RegisterExtension
    final Pools pools = new Pools();

    private final AtomicInteger runs = new AtomicInteger();
    private final Runnable task = runs::incrementAndGet;

    enum Way {
        EXECUTE,
        EXECUTE_ALL,
        SUBMIT_RUNNABLE,
        SUBMIT_CALLABLE,
        INVOKE_ALL,
        SCHEDULE,
        PERIODIC
    }

    private void runTasks(RingPool pool, Way way) throws InterruptedException {
        Callable<Object> call = Executors.callable(task);
        switch (way) {
            case EXECUTE -> repeat(() -> pool.execute(task));
            case EXECUTE_ALL -> pool.executeAll(Collections.nCopies(TASKS, task));
            case SUBMIT_RUNNABLE -> repeat(() -> pool.submit(task));
            case SUBMIT_CALLABLE -> repeat(() -> pool.submit(call));
            case INVOKE_ALL -> pool.invokeAll(Collections.nCopies(TASKS, call));
            case SCHEDULE -> repeat(() -> pool.schedule(task, 1, NANOSECONDS));
            case PERIODIC -> {
                Runnable untilEnough = () -> {
                    if (runs.incrementAndGet() == TASKS) {
                        pool.shutdown();
                    }
                };
                pool.scheduleAtFixedRate(untilEnough, 0, 1, NANOSECONDS);
            }
        }
        Waits.until("all have run", () -> runs.get() == TASKS);
        Waits.drain(pool);
    }

    private static void repeat(Runnable action) {
        for (int i = 0; i < TASKS; i++) {
            action.run();
        }
    }

    /** The bounds are nine standard deviations from a quarter. */
    private static void assertAQuarterIsTimed(RingPool pool) {
        assertThat(pool.stats().runTime().orElseThrow().count())
                .isBetween(750L, 1_250L)
                .isEqualTo(pool.stats().queueWait().orElseThrow().count());
        assertThat(pool.stats().completed()).isEqualTo(TASKS);
    }

    @ParameterizedTest
    @EnumSource
    void aShareOfTheTasksIsTimedAndAllAreCounted(Way way) throws Exception {
        RingPool pool = pools.build(RingPool.builder().sampleTimes(4));

        runTasks(pool, way);

        assertAQuarterIsTimed(pool);
    }

    @ParameterizedTest
    @EnumSource
    void hooksStillSeeEveryTask(Way way) throws Exception {
        AtomicInteger hooked = new AtomicInteger();
        RingPool pool = pools.build(RingPool.builder().sampleTimes(4).beforeTask(any -> hooked.incrementAndGet()));

        runTasks(pool, way);

        assertThat(hooked).hasValue(TASKS);
        assertAQuarterIsTimed(pool);
    }

    @Test
    void oneInOneTimesEveryTask() throws Exception {
        RingPool pool = pools.build(RingPool.builder().sampleTimes(1));

        runTasks(pool, Way.EXECUTE);

        assertThat(pool.stats().runTime().orElseThrow().count()).isEqualTo(TASKS);
    }

    @Test
    void theTimersGetTheSample() throws Exception {
        RingPool pool = pools.build(RingPool.builder().sampleTimes(4));
        MeterRegistry registry = new SimpleMeterRegistry();
        new RingPoolMetrics(pool).bindTo(registry);

        runTasks(pool, Way.EXECUTE);

        assertThat(registry.get("executor").timer().count())
                .isPositive()
                .isEqualTo(pool.stats().runTime().orElseThrow().count());
    }

    @Test
    void aSampledWaitBeginsAtTheSubmit() throws Exception {
        RingPool pool = pools.build(RingPool.builder().sampleTimes(4));
        long start = System.nanoTime();
        pool.pause();
        repeat(() -> pool.execute(task));
        long submitted = System.nanoTime();
        Thread.sleep(5);
        Duration held = Duration.ofNanos(System.nanoTime() - submitted);

        Waits.drain(pool);

        assertThat(pool.stats().queueWait().orElseThrow().mean())
                .isBetween(held, Duration.ofNanos(System.nanoTime() - start));
    }

    @Test
    void badInputIsRefused() {
        RingPoolBuilder both = RingPool.builder().recordTimes(true).sampleTimes(10);
        RingPool pool = pools.build(RingPool.builder().sampleTimes(Integer.MAX_VALUE));

        assertThatIllegalArgumentException()
                .isThrownBy(() -> RingPool.builder().sampleTimes(0))
                .withMessageContaining("sampleTimes is 0");
        assertThatIllegalStateException().isThrownBy(both::build).withMessageContaining("recordTimes");
        assertThatNullPointerException().isThrownBy(() -> pool.submit((Callable<?>) null));
        assertThatNullPointerException().isThrownBy(() -> pool.invokeAll(Collections.singletonList(null)));
    }
}
