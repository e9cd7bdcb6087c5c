package dev.ringpool.executor.hooks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.RingPoolBuilder;
import dev.ringpool.executor.monitoring.Warnings;
import dev.ringpool.executor.support.Gate;
import dev.ringpool.executor.support.Pools;
import dev.ringpool.executor.support.Waits;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class LifeHooksTest {
    @RegisterExtension
    final Pools pools = new Pools();

    @RegisterExtension
    final Warnings warnings = new Warnings();

    private final List<String> events = new CopyOnWriteArrayList<>();

    private Runnable note(String event) {
        return () -> events.add(event + " on " + Thread.currentThread().getName());
    }

    private RingPoolBuilder hooked() {
        return RingPool.builder()
                .name("p")
                .workers(1)
                .onWorkerStart(note("start"))
                .onWorkerStop(note("stop"))
                .onTermination(() -> events.add("end"));
    }

    @Test
    void aWorkersHooksSurroundItsTasksAndTerminationComesLast() {
        try (RingPool pool = pools.build(hooked())) {
            pool.execute(note("task"));
        }
        assertThat(events).containsExactly("start on p-worker-1", "task on p-worker-1", "stop on p-worker-1", "end");
    }

    @Test
    void aPoolThatNeverHadAThreadTerminatesOnce() {
        RingPool pool = pools.build(hooked());
        pool.shutdown();
        pool.shutdownNow();
        pool.close();
        assertThat(events).containsExactly("end");
    }

    @Test
    void theHooksRunForAThreadThatOutlastsItsKeepAliveAndForItsSuccessor() {
        RingPool pool = pools.build(hooked().keepAlive(Duration.ofMillis(1)));
        for (int round = 1; round <= 2; round++) {
            pool.prestart();
            String stop = "stop on p-worker-" + round;
            Waits.until(stop, () -> events.contains(stop));
        }
        assertThat(events)
                .containsExactly(
                        "start on p-worker-1", "stop on p-worker-1", "start on p-worker-2", "stop on p-worker-2");
    }

    @Test
    void theHooksRunForASpare() throws Exception {
        RingPool pool = pools.build(hooked());
        Waits.resultOf(pool.submit(() -> pool.blocking(() -> Waits.resultOf(pool.submit(() -> 1)))));
        Waits.drain(pool);
        assertThat(events)
                .hasSize(5)
                .contains("start on p-worker-2", "stop on p-worker-2")
                .endsWith("end");
    }

    @Test
    void theStopHookIsNotInterruptedByShutdownNow() throws Exception {
        RingPool pool = pools.build(hooked().onWorkerStop(() -> events.add("interrupted " + Thread.interrupted())));
        pools.hold(pool, 1);
        pool.shutdownNow();
        Waits.drain(pool);
        assertThat(events).contains("interrupted false");
    }

    @Test
    void thePoolIsNotTerminatedUntilItsHooksHaveReturned() throws Exception {
        Gate stop = pools.gate();
        Gate end = pools.gate();
        RingPool pool = pools.build(hooked().onWorkerStop(stop).onTermination(end));
        pool.prestart();
        pool.shutdown();
        stop.awaitArrivals(1);
        assertThat(end.arrivals()).isZero();
        stop.open();
        end.awaitArrivals(1);
        assertThat(pool.isTerminated()).isFalse();
        end.open();
        Waits.drain(pool);
    }

    @Test
    void hooksThatThrowAreLoggedAndCostNoTaskAndNoWorker() throws Exception {
        Runnable faulty = () -> {
            throw new AssertionError("faulty");
        };
        RingPool pool =
                pools.build(hooked().onWorkerStart(faulty).onWorkerStop(faulty).onTermination(faulty));
        Waits.resultOf(pool.submit(note("task")));
        Waits.drain(pool);

        assertThat(events).containsExactly("task on p-worker-1");
        assertThat(String.join("\n", warnings.of(pool)))
                .hasLineCount(3)
                .containsSubsequence("worker start", "faulty", "worker stop", "faulty", "termination", "faulty");
    }

    @Test
    void aStartHookMaySubmit() throws Exception {
        AtomicReference<RingPool> self = new AtomicReference<>();
        CountDownLatch ran = new CountDownLatch(2);
        self.set(pools.build(hooked().workers(2).onWorkerStart(() -> self.get().execute(ran::countDown))));
        self.get().prestart();
        Waits.await(ran);
        Waits.drain(self.get());
        assertThat(self.get().stats().completed()).isEqualTo(2);
    }

    @Test
    void theBuilderRefusesABadHookOrLimitByName() {
        RingPoolBuilder builder = RingPool.builder();
        Map.<String, Runnable>of(
                        "taskDecorator", () -> builder.taskDecorator(null),
                        "beforeTask", () -> builder.beforeTask(null),
                        "afterTask", () -> builder.afterTask(null),
                        "onFailure", () -> builder.onFailure(null),
                        "onWorkerStart", () -> builder.onWorkerStart(null),
                        "onWorkerStop", () -> builder.onWorkerStop(null),
                        "onTermination", () -> builder.onTermination(null),
                        "watchdog", () -> builder.watchdog(null))
                .forEach((name, call) -> assertThatNullPointerException()
                        .isThrownBy(call::run)
                        .withMessage(name + " must not be null."));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> builder.watchdog(Duration.ZERO))
                .withMessage("watchdog is PT0S, but must be more than zero.");
    }

    @Test
    void aPoolKeepsItsHooksWhenItsBuilderChanges() throws Exception {
        RingPoolBuilder builder = hooked().taskDecorator(task -> task);
        RingPool pool = pools.build(builder);
        builder.onTermination(() -> events.add("other")).taskDecorator(task -> note("other"));
        pool.execute(() -> {});
        Waits.drain(pool);
        assertThat(events).containsExactly("start on p-worker-1", "stop on p-worker-1", "end");
    }
}
