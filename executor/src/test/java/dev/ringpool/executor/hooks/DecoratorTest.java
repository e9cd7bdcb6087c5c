package dev.ringpool.executor.hooks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.RingPoolBuilder;
import dev.ringpool.executor.TaskDecorator;
import dev.ringpool.executor.monitoring.Warnings;
import dev.ringpool.executor.support.Pools;
import dev.ringpool.executor.support.Waits;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.slf4j.MDC;

class DecoratorTest {
    @RegisterExtension
    final Pools pools = new Pools();

    @RegisterExtension
    final Warnings warnings = new Warnings();

    private static RingPoolBuilder withMdc() {
        return RingPool.builder().workers(1).taskDecorator(TaskDecorator.mdc());
    }

    private static String request() {
        return String.valueOf(MDC.get("request"));
    }

    @ParameterizedTest
    @EnumSource
    void aTaskAndItsHooksSeeTheSubmittersMdc(Entrance entrance) throws Exception {
        List<String> seen = new CopyOnWriteArrayList<>();
        RingPool pool = pools.build(withMdc()
                .uncaughtExceptionHandler((thread, failure) -> {})
                .beforeTask(task -> seen.add(request()))
                .onFailure((task, failure) -> seen.add(request()))
                .afterTask((task, failure) -> seen.add(request())));
        try (MDC.MDCCloseable unused = MDC.putCloseable("request", "42")) {
            entrance.send(pool, new Entrance.Task(() -> {
                seen.add(request());
                throw new IllegalStateException("on purpose");
            }));
        }
        assertThat(seen).containsExactly("42", "42", "42", "42");
        assertThat(warnings.of(pool)).isEmpty();
    }

    @Test
    void theMdcIsCopiedAtTheSubmitAndLeaksNeitherToTheNextTaskNorToTheWorker() throws Exception {
        AtomicReference<Map<String, String>> workersOwn = new AtomicReference<>();
        RingPool pool = pools.build(withMdc()
                .onWorkerStart(() -> MDC.put("worker", "1"))
                .onWorkerStop(() -> workersOwn.set(MDC.getCopyOfContextMap())));
        pool.pause();
        MDC.put("request", "42");
        Future<?> first = pool.submit(MDC::getCopyOfContextMap);
        pool.submit(() -> {
            MDC.put("request", "left behind");
            throw new IOException("on purpose");
        });
        MDC.clear();
        Future<String> last = pool.submit(() -> request() + " " + MDC.get("worker"));
        Waits.drain(pool);

        assertThat((Object) first.get()).isEqualTo(Map.of("request", "42"));
        assertThat(last.get()).isEqualTo("null null");
        assertThat(workersOwn).hasValue(Map.of("worker", "1"));
    }

    @Test
    void aWaiterHasItsOwnMdcBackAfterItHasRunItsChild() throws Exception {
        RingPool pool = pools.build(withMdc());
        Future<String> parent = pool.submit(() -> {
            MDC.put("request", "child");
            Future<String> child = pool.submit(DecoratorTest::request);
            MDC.put("request", "parent");
            return child.get() + " " + request();
        });
        assertThat(Waits.resultOf(parent)).isEqualTo("child parent");
    }

    @Test
    void aPeriodicTaskIsDecoratedOnceAndEachRunStartsFromThatContext() {
        AtomicInteger decorations = new AtomicInteger();
        RingPool pool = pools.build(RingPool.builder().taskDecorator(task -> {
            decorations.incrementAndGet();
            return TaskDecorator.mdc().decorate(task);
        }));
        List<String> seen = new CopyOnWriteArrayList<>();
        Runnable task = () -> {
            seen.add(request());
            MDC.put("request", "changed");
        };
        try (MDC.MDCCloseable unused = MDC.putCloseable("request", "42")) {
            pool.scheduleAtFixedRate(task, 0, 1, TimeUnit.MILLISECONDS);
        }
        Waits.until("the task has run three times", () -> seen.size() >= 3);
        assertThat(seen).containsOnly("42");
        assertThat(decorations).hasValue(1);
    }

    @Test
    void aCheckedExceptionPassesThroughTheDecoratorAsItIs() {
        AtomicReference<Throwable> caught = new AtomicReference<>();
        RingPool pool =
                pools.build(RingPool.builder().taskDecorator(task -> () -> caught.set(catchThrowable(task::run))));
        IOException failure = new IOException("on purpose");
        Future<?> future = pool.submit(() -> {
            throw failure;
        });
        assertThatThrownBy(() -> Waits.resultOf(future)).cause().isSameAs(failure);
        assertThat(caught).hasValue(failure);
    }

    /** The ways to get a decorator wrong. */
    enum Fault implements TaskDecorator {
        THROWS_AT_THE_SUBMIT,
        RETURNS_NULL,
        THROWS_BEFORE,
        THROWS_AFTER,
        SKIPS_THE_TASK,
        RUNS_IT_AT_THE_SUBMIT,
        RUNS_IT_ON_ANOTHER_THREAD,
        RUNS_IT_TWICE;

        @Override
        public Runnable decorate(Runnable task) {
            return switch (this) {
                case THROWS_AT_THE_SUBMIT -> throw new AssertionError("faulty");
                case RETURNS_NULL -> null;
                case THROWS_BEFORE -> Fault::fail;
                case THROWS_AFTER ->
                    () -> {
                        var unused = catchThrowable(task::run);
                        fail();
                    };
                case SKIPS_THE_TASK -> () -> {};
                case RUNS_IT_AT_THE_SUBMIT -> {
                    task.run();
                    yield task;
                }
                case RUNS_IT_ON_ANOTHER_THREAD ->
                    () -> CompletableFuture.runAsync(task, body -> new Thread(body).start())
                            .join();
                case RUNS_IT_TWICE ->
                    () -> {
                        var unused = catchThrowable(task::run);
                        task.run();
                    };
            };
        }

        private static void fail() {
            throw new AssertionError("faulty");
        }
    }

    @ParameterizedTest
    @EnumSource
    void aFaultyDecoratorChangesNoTasksFate(Fault fault) throws Exception {
        List<Throwable> reported = new CopyOnWriteArrayList<>();
        RingPool pool = pools.build(
                RingPool.builder().workers(1).taskDecorator(fault).onFailure((task, failure) -> reported.add(failure)));
        List<String> runners = new CopyOnWriteArrayList<>();
        Entrance.Task task =
                new Entrance.Task(() -> runners.add(Thread.currentThread().getName()));
        RuntimeException failure = new IllegalStateException("on purpose");

        assertThat(Entrance.EXECUTE.send(pool, task)).isNull();
        assertThat(Entrance.SUBMIT_CALLABLE.send(pool, task)).isNull();
        assertThat(Entrance.SUBMIT_CALLABLE.send(pool, new Entrance.Task(() -> {
                    throw failure;
                })))
                .isSameAs(failure);

        assertThat(runners).hasSize(2).containsOnly(pool.name() + "-worker-1");
        assertThat(reported).containsExactly(failure);
        assertThat(pool.stats().failed()).isOne();
        assertThat(warnings.of(pool))
                .hasSize(fault == Fault.RUNS_IT_TWICE ? 0 : 3)
                .allMatch(line -> line.contains("taskDecorator"));
    }
}
