package dev.ringpool.executor.tasks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.RingPoolStats;
import dev.ringpool.executor.WhenFull;
import dev.ringpool.executor.support.Gate;
import dev.ringpool.executor.support.Heap;
import dev.ringpool.executor.support.Outsider;
import dev.ringpool.executor.support.Pools;
import dev.ringpool.executor.support.Waits;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class MapInOrderTest {
    @RegisterExtension
    final Pools pools = new Pools();

    private final AtomicInteger read = new AtomicInteger();

    private Stream<Integer> endless() {
        return Stream.generate(read::getAndIncrement);
    }

    private static Stream<Integer> upTo(int end) {
        return IntStream.range(0, end).boxed();
    }

    private static Function<Integer, Integer> heldBy(Gate gate) {
        return item -> {
            gate.run();
            return item;
        };
    }

    /** Consumes a stream that is expected to be cancelled, and tells whether the thread is then interrupted. */
    private static boolean isInterruptedAfterCancel(Stream<Integer> results, String reason) {
        assertThatThrownBy(results::toList)
                .isInstanceOf(CancellationException.class)
                .hasMessageContaining(reason);
        return Thread.interrupted();
    }

    @Test
    void resultsComeInOrderThoughItemsEndInReverse() {
        List<CountDownLatch> ended =
                Stream.generate(() -> new CountDownLatch(1)).limit(4).toList();

        Stream<Integer> results = pools.create(4).mapInOrder(upTo(4), 4, item -> {
            if (item < 3) {
                Waits.await(ended.get(item + 1));
            }
            ended.get(item).countDown();
            return -item;
        });

        assertThat(results.toList()).containsExactly(0, -1, -2, -3);
    }

    @Test
    void nothingIsReadBeforeTheFirstResultIsAskedFor() {
        RingPool pool = pools.create(2);

        try (Stream<Integer> results = pool.mapInOrder(endless(), 8, item -> item)) {
            Iterator<Integer> each = results.iterator();
            assertThat(read).hasValue(0);
            assertThat(each.next()).isZero();
            assertThat(read.get()).isBetween(1, 8);
        }
    }

    @Test
    void aFullWindowCountsInTheStatisticsAndStopsTheReading() throws Exception {
        RingPool pool = pools.create(2);
        Gate gate = pools.gate();
        Outsider<List<Integer>> consumer = pools.outside(
                () -> pool.mapInOrder(endless().limit(9), 5, heldBy(gate)).toList());

        gate.awaitArrivals(2);
        Waits.until("the window is full", () -> pool.stats().queued() == 3);
        consumer.awaitParked();
        assertThat(read).hasValue(5);

        gate.open();
        assertThat(Waits.resultOf(consumer)).isEqualTo(upTo(9).toList());
        assertThat(pool.awaitIdle(Waits.PATIENCE)).isTrue();
        assertThat(pool.stats()).returns(9L, RingPoolStats::submitted).returns(9L, RingPoolStats::completed);
    }

    @ParameterizedTest
    @ValueSource(ints = {8, 256})
    void aResultDoesNotWaitForLaterItems(int window) {
        Gate gate = pools.gate();
        Function<Integer, Integer> function = item -> {
            if (item == 0) {
                Waits.until("the window is full", () -> read.get() == window);
                return item;
            }
            return heldBy(gate).apply(item);
        };

        try (Stream<Integer> results = pools.create(2).mapInOrder(endless(), window, function)) {
            assertThat(results.findFirst()).contains(0);
        }
    }

    @Test
    void theSourceMayWaitForWhatTheFunctionReleases() {
        Semaphore buffers = new Semaphore(1);
        Stream<Integer> source = upTo(100).peek(item -> buffers.acquireUninterruptibly());

        Stream<Integer> results = pools.create(2).mapInOrder(source, 16, item -> {
            buffers.release();
            return item;
        });

        assertThat(results.toList()).isEqualTo(upTo(100).toList());
    }

    @Test
    void aParallelConsumerKeepsTheWindowAndTheOrder() {
        Stream<Integer> results = pools.create(2).mapInOrder(endless(), 4, item -> item);

        assertThat(results.parallel().limit(50).toList()).isEqualTo(upTo(50).toList());
        assertThat(read.get()).isLessThanOrEqualTo(54);
    }

    @Test
    void itemsAndResultsThatWereHandedOutAreNotKept() {
        List<WeakReference<Object>> seen = new ArrayList<>();
        Stream<Object> source = Stream.generate(Object::new).peek(item -> seen.add(new WeakReference<>(item)));

        try (Stream<Object> results = pools.create(2).mapInOrder(source, 4, item -> item)) {
            Iterator<Object> each = results.iterator();
            for (int count = 0; count < 100; count++) {
                each.next();
            }
            Heap.awaitCollected("what was handed out", seen.subList(0, 90));
        }
    }

    @Test
    void aFailureWaitsForEarlierResultsAndCancelsLaterItems() {
        RingPool pool = pools.create(3);
        Error broken = new StackOverflowError("broken");
        Gate later = pools.gate();
        Iterator<Integer> each = pool.<Integer, Integer>mapInOrder(upTo(9), 3, item -> {
                    if (item == 0) {
                        Waits.until(
                                "the next item has failed", () -> pool.stats().failed() == 1);
                        later.awaitArrivals(1);
                        return item;
                    }
                    if (item == 1) {
                        throw broken;
                    }
                    return heldBy(later).apply(item);
                })
                .iterator();

        assertThat(each.next()).isZero();
        assertThatThrownBy(each::hasNext).isSameAs(broken);
        later.awaitInterrupts(1);
        assertThatThrownBy(each::hasNext).as("it never looks complete").isSameAs(broken);
    }

    @Test
    void closingFromAnotherThreadCancelsTheItemsAndReleasesTheConsumer() throws Exception {
        RingPool pool = pools.create(2);
        Gate gate = pools.gate();
        AtomicBoolean sourceClosed = new AtomicBoolean();
        Stream<Integer> results = pool.mapInOrder(endless().onClose(() -> sourceClosed.set(true)), 8, heldBy(gate));
        Outsider<Boolean> consumer = pools.outside(() -> isInterruptedAfterCancel(results, "is closed"));
        gate.awaitArrivals(2);
        Waits.until("the window is full", () -> pool.stats().queued() == 6);
        consumer.awaitParked();

        results.close();

        assertThat(Waits.resultOf(consumer)).isFalse();
        assertThat(sourceClosed).isTrue();
        Waits.drain(pool);
        assertThat(gate.arrivals()).isEqualTo(2);
        assertThat(gate.interrupts()).isEqualTo(2);
    }

    @Test
    void anInterruptCancelsTheItemsAndStaysSet() throws Exception {
        RingPool pool = pools.create(2);
        Gate gate = pools.gate();
        Outsider<Boolean> consumer = pools.outside(
                () -> isInterruptedAfterCancel(pool.mapInOrder(endless(), 8, heldBy(gate)), "was interrupted"));
        gate.awaitArrivals(2);

        consumer.thread().interrupt();

        assertThat(Waits.resultOf(consumer)).isTrue();
        Waits.drain(pool);
        assertThat(gate.arrivals()).isEqualTo(2);
        assertThat(gate.interrupts()).isEqualTo(2);
    }

    @Test
    void anInterruptEndsAStreamThatNeverHasToWait() {
        Stream<Integer> results = pools.create(1).mapInOrder(endless(), Integer.MAX_VALUE, item -> item);
        Thread.currentThread().interrupt();

        assertThat(isInterruptedAfterCancel(results, "was interrupted")).isTrue();
        assertThat(read).hasValue(0);
    }

    @Test
    void anInterruptOfATaskReachesTheItemThatRunsInsideIt() throws Exception {
        RingPool pool = pools.create(1);
        Gate gate = pools.gate();
        AtomicBoolean interrupted = new AtomicBoolean();
        Future<?> task = pool.submit(() -> interrupted.set(
                isInterruptedAfterCancel(pool.mapInOrder(endless(), 8, heldBy(gate)), "was interrupted")));
        gate.awaitArrivals(1);

        task.cancel(true);

        Waits.drain(pool);
        assertThat(interrupted).isTrue();
        assertThat(gate.arrivals()).isOne();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void everyWorkerMayConsumeAStreamWhoseFunctionConsumesAnother(int workers) throws Exception {
        RingPool pool = pools.create(workers);
        Function<Integer, Long> inner =
                end -> pool.mapInOrder(upTo(end), 3, item -> item).count();
        List<Future<List<Long>>> tasks = Stream.generate(() ->
                        pool.submit(() -> pool.mapInOrder(upTo(20), 4, inner).toList()))
                .limit(3)
                .toList();

        for (Future<List<Long>> task : tasks) {
            assertThat(Waits.resultOf(task))
                    .isEqualTo(upTo(20).map(Long::valueOf).toList());
        }
    }

    @Test
    void aLongStreamInsideTheOnlyWorkerLeavesNothingInTheQueue() throws Exception {
        RingPool pool = pools.create(1);
        long before = Heap.used();

        long after = Waits.resultOf(pool.submit(() -> {
            pool.mapInOrder(upTo(500_000), 8, item -> item).forEach(result -> {});
            return Heap.used();
        }));

        assertThat(after - before).as("20 MB of tasks went through").isLessThan(8_000_000);
    }

    @Test
    void aTaskThatConsumesInsideBlockingLeavesEveryWorkerToTheItems() throws Exception {
        RingPool pool = pools.create(2);
        Gate gate = pools.gate();
        Future<Long> task = pool.submit(() ->
                pool.blocking(() -> pool.mapInOrder(upTo(50), 4, heldBy(gate)).count()));

        gate.awaitArrivals(2);
        gate.open();

        assertThat(Waits.resultOf(task)).isEqualTo(50);
    }

    @Test
    void shutdownFinishesTheWindowAndRejectsTheNextItemInItsPlace() throws Exception {
        RingPool pool = pools.create(1);
        Gate gate = pools.gate();
        List<Integer> results = new ArrayList<>();
        Outsider<?> consumer = pools.outside(() -> {
            pool.mapInOrder(endless(), 4, heldBy(gate)).forEach(results::add);
            return null;
        });
        gate.awaitArrivals(1);
        Waits.until("the window is full", () -> pool.stats().queued() == 3);

        pool.shutdown();
        gate.open();

        assertThatThrownBy(() -> Waits.resultOf(consumer)).hasCauseInstanceOf(RejectedExecutionException.class);
        assertThat(results).containsExactly(0, 1, 2, 3);
    }

    @Test
    void shutdownNowReturnsTheWaitingItemsAndReleasesTheConsumer() throws Exception {
        RingPool pool = pools.create(1);
        pools.hold(pool, 1);
        Outsider<Boolean> consumer = pools.outside(
                () -> isInterruptedAfterCancel(pool.mapInOrder(endless(), 4, item -> item), "shutdownNow"));
        Waits.until("the window is full", () -> pool.stats().queued() == 4);

        assertThat(pool.shutdownNow()).hasSize(4).allMatch(task -> ((Future<?>) task).isCancelled());
        assertThat(Waits.resultOf(consumer)).isFalse();
    }

    static Stream<WhenFull> policies() {
        return Stream.of(
                WhenFull.REJECT, WhenFull.BLOCK, WhenFull.CALLER_RUNS, WhenFull.DISCARD, WhenFull.DISCARD_OLDEST);
    }

    private RingPool bounded(int capacity, WhenFull policy) {
        return pools.build(RingPool.builder().workers(1).queueCapacity(capacity).whenFull(policy));
    }

    @ParameterizedTest
    @MethodSource("policies")
    void aBoundNarrowsTheWindowAndLosesNoItem(WhenFull policy) throws Exception {
        RingPool pool = bounded(2, policy);
        Gate gate = pools.hold(pool, 1);
        Outsider<List<Integer>> consumer = pools.outside(
                () -> pool.mapInOrder(endless().limit(200), 50, item -> item).toList());
        Waits.until("an item has found no room", () -> read.get() == 3);
        consumer.awaitParked();
        assertThat(pool.stats().queued()).isEqualTo(2);

        gate.open();

        assertThat(Waits.resultOf(consumer)).isEqualTo(upTo(200).toList());
        assertThat(pool.stats().rejected()).isZero();
    }

    private RingPool filledByOthers(WhenFull policy) {
        RingPool pool = bounded(1, policy);
        pools.hold(pool, 1);
        pool.execute(() -> {});
        return pool;
    }

    @Test
    void thePolicyAppliesWhenOthersHaveFilledThePool() throws Exception {
        Function<WhenFull, Stream<Thread>> threads =
                policy -> filledByOthers(policy).mapInOrder(upTo(2), 4, item -> Thread.currentThread());

        assertThat(threads.apply(WhenFull.CALLER_RUNS).toList()).hasSize(2).containsOnly(Thread.currentThread());
        assertThatThrownBy(threads.apply(WhenFull.REJECT)::toList).isInstanceOf(RejectedExecutionException.class);
        assertThatThrownBy(threads.apply(WhenFull.block(Duration.ofMillis(1)))::toList)
                .hasMessageContaining("ran out");
        assertThatThrownBy(threads.apply(WhenFull.DISCARD)::toList)
                .isInstanceOf(CancellationException.class)
                .hasMessageContaining("WhenFull");
    }

    @Test
    void hooksSeeTheFunctionAndTheDecoratorCarriesTheConsumersContext() throws Exception {
        ThreadLocal<String> context = new ThreadLocal<>();
        Queue<Object> before = new ConcurrentLinkedQueue<>();
        Queue<Object> failed = new ConcurrentLinkedQueue<>();
        RingPool pool = pools.build(RingPool.builder()
                .workers(2)
                .beforeTask(before::add)
                .onFailure((task, thrown) -> failed.add(task))
                .taskDecorator(task -> {
                    String captured = context.get();
                    return () -> {
                        context.set(captured);
                        task.run();
                    };
                }));
        Function<Integer, String> function = item -> context.get() + 6 / (2 - item);
        List<String> results = new ArrayList<>();
        context.set("request ");

        assertThatThrownBy(() -> pool.mapInOrder(upTo(3), 2, function).forEach(results::add))
                .isInstanceOf(ArithmeticException.class);

        assertThat(results).containsExactly("request 3", "request 6");
        assertThat(before).containsExactly(function, function, function);
        assertThat(failed).containsExactly(function);
    }

    @Test
    void badArgumentsAreNamedAtOnce() {
        RingPool pool = pools.create(1);

        assertThatNullPointerException()
                .isThrownBy(() -> pool.mapInOrder((Stream<Integer>) null, 1, item -> item))
                .withMessage("source must not be null.");
        assertThatNullPointerException()
                .isThrownBy(() -> pool.mapInOrder((Iterator<Integer>) null, 1, item -> item))
                .withMessage("source must not be null.");
        assertThatNullPointerException()
                .isThrownBy(() -> pool.mapInOrder(endless(), 1, null))
                .withMessage("function must not be null.");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> pool.mapInOrder(endless(), 0, item -> item))
                .withMessageStartingWith("window is 0, but must be 1 or more.");
    }
}
