package dev.ringpool.executor.hooks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.TaskDecorator;
import dev.ringpool.executor.support.Pools;
import dev.ringpool.executor.support.Waits;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.slf4j.MDC;

class ParallelDecoratorTest {
    private static final int SIZE = 1_000;

    @RegisterExtension
    final Pools pools = new Pools();

    private final AtomicInteger captures = new AtomicInteger();

    /** Keeps the first thread that runs a part until a second has come, so that the call has to move. */
    private static final class Witness implements Runnable {
        final Set<String> requests = ConcurrentHashMap.newKeySet();
        final AtomicInteger runs = new AtomicInteger();
        private final Set<Thread> threads = ConcurrentHashMap.newKeySet();
        private final CountDownLatch twoThreads = new CountDownLatch(2);

        @Override
        public void run() {
            if (threads.add(Thread.currentThread())) {
                twoThreads.countDown();
            }
            Waits.await(twoThreads);
            requests.add(String.valueOf(MDC.get("request")));
            runs.incrementAndGet();
        }
    }

    static Stream<Named<BiConsumer<RingPool, Runnable>>> calls() {
        List<Integer> items = IntStream.range(0, SIZE).boxed().toList();
        return Stream.of(
                Named.of("join", (pool, work) -> pool.join(work, work)),
                Named.of("join of values", (pool, work) -> pool.join(() -> ran(work), () -> ran(work), Integer::sum)),
                Named.of("parallelFor", (pool, work) -> pool.parallelFor(0, SIZE, index -> work.run())),
                Named.of("ranges", (pool, work) -> pool.parallelForRanges(0, SIZE, (from, to) -> work.run())),
                Named.of("map", (pool, work) -> pool.map(items, item -> ran(work))),
                Named.of("reduce", (pool, work) -> pool.reduce(0, SIZE, 0, index -> ran(work), Integer::sum)),
                Named.of("reduceLong", (pool, work) -> pool.reduceLong(0, SIZE, 0, index -> ran(work), Long::sum)),
                Named.of(
                        "reduceDouble",
                        (pool, work) -> pool.reduceDouble(0, SIZE, 0, index -> ran(work), Double::sum)));
    }

    static Stream<Named<TaskDecorator>> faultyDecorators() {
        return Stream.of(
                Named.of("throws", task -> {
                    throw new IllegalStateException();
                }),
                Named.of("returns null", task -> null),
                Named.of("skips", task -> () -> {}),
                Named.of("runs at once", task -> {
                    task.run();
                    return task;
                }),
                Named.of("repeats", task -> () -> {
                    task.run();
                    task.run();
                }),
                Named.of("swallows and throws", task -> () -> {
                    try {
                        task.run();
                    } catch (NumberFormatException swallowed) {
                        // The call has to throw it all the same.
                    }
                    throw new IllegalStateException();
                }));
    }

    private static int ran(Runnable work) {
        work.run();
        return 1;
    }

    private static void inRequest(String request, Runnable work) {
        try (MDC.MDCCloseable ignored = MDC.putCloseable("request", request)) {
            work.run();
        }
    }

    private RingPool counting() {
        return pools.build(RingPool.builder().workers(3).parallelDecorator(task -> {
            captures.incrementAndGet();
            return TaskDecorator.mdc().decorate(task);
        }));
    }

    @ParameterizedTest
    @MethodSource("calls")
    void aCallFromOutsideCapturesOnceAndEveryPartHasTheContext(BiConsumer<RingPool, Runnable> call) {
        RingPool pool = counting();
        Witness witness = new Witness();

        inRequest("42", () -> call.accept(pool, witness));

        assertThat(witness.requests).containsExactly("42");
        assertThat(captures).hasValue(1);
    }

    @ParameterizedTest
    @MethodSource("calls")
    void aCallFromATaskDoesTheSame(BiConsumer<RingPool, Runnable> call) throws Exception {
        RingPool pool = counting();
        Witness witness = new Witness();

        Waits.resultOf(pool.submit(() -> inRequest("42", () -> call.accept(pool, witness))));

        assertThat(witness.requests).containsExactly("42");
        assertThat(captures).hasValue(1);
    }

    @Test
    void aNestedCallCarriesItsOwnCallersContextAndNoneStaysBehind() {
        RingPool pool = counting();
        Witness inner = new Witness();
        Witness later = new Witness();

        inRequest("outer", () -> pool.join(() -> inRequest("inner", () -> pool.join(inner, inner)), () -> {}));
        pool.executeAll(List.of(later, later));
        Waits.until("both tasks have run", () -> later.runs.get() == 2);

        assertThat(inner.requests).containsExactly("inner");
        assertThat(later.requests).containsExactly("null");
    }

    @Test
    void eachDecoratorKeepsToItsOwnKindOfWork() throws Exception {
        RingPool tasksOnly = pools.build(RingPool.builder().workers(2).taskDecorator(TaskDecorator.mdc()));
        Witness witness = new Witness();

        inRequest("42", () -> tasksOnly.join(witness, witness));
        Waits.resultOf(counting().submit(() -> {}));

        assertThat(witness.requests).containsExactly("null");
        assertThat(captures).hasValue(0);
    }

    @ParameterizedTest
    @MethodSource("faultyDecorators")
    void aFaultyDecoratorChangesNoOutcome(TaskDecorator decorator) {
        RingPool pool = pools.build(RingPool.builder().workers(2).parallelDecorator(decorator));
        Witness witness = new Witness();
        Witness failing = new Witness();

        assertThat(pool.reduceLong(0, SIZE, 0, index -> ran(witness), Long::sum))
                .isEqualTo(SIZE);
        assertThat(witness.runs).hasValue(SIZE);
        assertThatThrownBy(() -> pool.join(failing, () -> Integer.parseInt("no number " + ran(failing))))
                .isInstanceOf(NumberFormatException.class)
                .hasNoSuppressedExceptions();
    }

    @Test
    void carriesTheMdcAsTheDocsShow() {
        RingPool pool = RingPool.builder()
                .taskDecorator(TaskDecorator.mdc())
                .parallelDecorator(TaskDecorator.mdc())
                .build();
        pools.track(pool);

        inRequest(
                "42",
                () -> assertThat(pool.map(List.of(1, 2), item -> MDC.get("request")))
                        .containsExactly("42", "42"));
    }
}
