package dev.ringpool.queues;

import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Named.named;

import dev.ringpool.queues.classic.ConditionQueue;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** The {@link BlockingQueue} contract. The JDK's queue runs too, to show that the behaviour is the same. */
@ParameterizedClass
@MethodSource("queues")
class BlockingContractTest {
    @AutoClose
    private final TestThreads others = new TestThreads();

    private final IntFunction<BlockingQueue<?>> factory;
    private final BlockingQueue<String> empty;
    private final BlockingQueue<String> full;

    BlockingContractTest(IntFunction<BlockingQueue<?>> factory) {
        this.factory = factory;
        empty = create(3);
        full = create(3);
        full.addAll(List.of("a", "b", "c"));
    }

    static Stream<Named<IntFunction<BlockingQueue<?>>>> queues() {
        return Stream.of(
                named("BlockingRingQueue", BlockingRingQueue::new),
                named("ConditionQueue", ConditionQueue::new),
                named("ArrayBlockingQueue", ArrayBlockingQueue::new));
    }

    @SuppressWarnings("unchecked")
    private <E> BlockingQueue<E> create(int capacity) {
        return (BlockingQueue<E>) factory.apply(capacity);
    }

    @Test
    void consumersParkUntilElementsArrive() throws Exception {
        var untimed = others.call(empty::take).awaitParked();
        var timed = others.call(() -> empty.poll(1, DAYS)).awaitParked();
        var endless = others.call(() -> empty.poll(Long.MAX_VALUE, DAYS)).awaitParked();
        empty.addAll(full);
        assertThat(List.of(untimed.result(), timed.result(), endless.result()))
                .containsExactlyInAnyOrder("a", "b", "c");
    }

    @Test
    void everyWayOfMakingRoomReleasesAParkedProducer() throws Exception {
        List<TestThreads.Job> ways = List.of(
                full::poll,
                full::take,
                () -> full.remove("b"),
                () -> full.remove(full.peek()),
                () -> full.drainTo(new ArrayList<>(), 1),
                full::clear);
        for (TestThreads.Job way : ways) {
            full.clear();
            full.addAll(List.of("a", "b", "c"));
            var producer = others.run(() -> full.put("x")).awaitParked();
            way.run();
            producer.result();
            assertThat(full).last().isEqualTo("x");
        }
    }

    @Test
    void clearKeepsWhatTheProducersThatItReleasesAdd() throws Exception {
        // Long enough for the producer to wake while the call is still at work.
        int capacity = 50_000;
        BlockingQueue<String> queue = create(capacity);
        queue.addAll(Collections.nCopies(capacity, "old"));
        var producer = others.run(() -> queue.put("new")).awaitParked();
        queue.clear();
        producer.result();
        assertThat(queue).containsExactly("new");
    }

    @Test
    void aDrainReleasesAsManyProducersAsItMadeRoomFor() throws Exception {
        for (int i = 0; i < 3; i++) {
            others.call(() -> full.offer("x", 1, DAYS)).awaitParked();
        }
        List<String> drained = new ArrayList<>();
        assertThat(full.drainTo(drained)).isEqualTo(3);
        others.finish();
        assertThat(drained).containsExactly("a", "b", "c");
        assertThat(full).containsExactly("x", "x", "x");
        assertThat(full.remainingCapacity()).isZero();
    }

    @Test
    void anElementThatTheTargetOfADrainRefusesStaysTheOldest() {
        BlockingQueue<String> target = new ArrayBlockingQueue<>(1);
        assertThatThrownBy(() -> full.drainTo(target)).isInstanceOf(IllegalStateException.class);
        assertThatThrownBy(() -> full.drainTo(List.of(), 1)).isInstanceOf(UnsupportedOperationException.class);
        assertThat(target).containsExactly("a");
        assertThat(full).containsExactly("b", "c");
        assertThat(full.peek()).isEqualTo("b");
        assertThat(full.remainingCapacity()).isEqualTo(1);
    }

    @Test
    void aTimedCallNeverGivesUpEarlyEvenWhenUnparked() throws Exception {
        var elapsed = others.call(() -> {
            long start = System.nanoTime();
            assertThat(empty.poll(30, MILLISECONDS)).isNull();
            long middle = System.nanoTime();
            assertThat(full.offer("x", 30, MILLISECONDS)).isFalse();
            return Math.min(middle - start, System.nanoTime() - middle);
        });
        TestThreads.awaitThat(() -> {
            LockSupport.unpark(elapsed.thread());
            return elapsed.task().isDone();
        });
        assertThat(elapsed.result()).isGreaterThanOrEqualTo(MILLISECONDS.toNanos(30));
    }

    @Test
    void aTimeoutOfZeroOrLessTriesOnce() throws Exception {
        for (long timeout : new long[] {0, -1, Long.MIN_VALUE}) {
            assertThat(empty.poll(timeout, NANOSECONDS)).isNull();
            assertThat(full.offer("x", timeout, NANOSECONDS)).isFalse();
            assertThat(empty.offer("x", timeout, NANOSECONDS)).isTrue();
            assertThat(empty.poll(timeout, NANOSECONDS)).isEqualTo("x");
        }
    }

    @Test
    void anInterruptEndsAWaitAndChangesNothing() throws Exception {
        for (TestThreads.Job call : blockingCalls(full, empty)) {
            var waiter = others.run(() -> assertInterrupted(call)).awaitParked();
            waiter.thread().interrupt();
            waiter.result();
        }
        assertThat(full).containsExactly("a", "b", "c");
        assertThat(empty).isEmpty();
    }

    @Test
    void aPendingInterruptIsThrownEvenIfNoWaitIsNeeded() {
        for (TestThreads.Job call : blockingCalls(empty, full)) {
            Thread.currentThread().interrupt();
            assertInterrupted(call);
        }
        assertThat(full).hasSize(3);
        assertThat(empty).isEmpty();
    }

    private static List<TestThreads.Job> blockingCalls(BlockingQueue<String> addTo, BlockingQueue<String> takeFrom) {
        return List.of(
                () -> addTo.put("x"), () -> addTo.offer("x", 1, DAYS), takeFrom::take, () -> takeFrom.poll(1, DAYS));
    }

    private static void assertInterrupted(TestThreads.Job call) {
        assertThatThrownBy(call::run).isInstanceOf(InterruptedException.class);
        assertThat(Thread.interrupted()).isFalse();
    }

    @Test
    void refusesBadArgumentsWithoutWaiting() {
        assertThatNullPointerException().isThrownBy(() -> full.put(null));
        assertThatNullPointerException().isThrownBy(() -> full.offer(null, 1, DAYS));
        assertThatNullPointerException().isThrownBy(() -> full.poll(1, null));
        assertThatNullPointerException().isThrownBy(() -> full.drainTo(null));
        assertThatIllegalArgumentException().isThrownBy(() -> full.drainTo(full));
        assertThat(full.drainTo(new ArrayList<>(), -1)).isZero();
        assertThat(full).containsExactly("a", "b", "c");
    }

    @Test
    void noWakeUpIsLostOnOneSlot() throws Exception {
        passNumbers(create(1), 1_000);
    }

    @Test
    void noWakeUpIsLostInAStream() throws Exception {
        passNumbers(create(ContentionDelay.MIN_CAPACITY), 100_000);
    }

    private void passNumbers(BlockingQueue<Integer> queue, int count) throws Exception {
        LongAdder sum = new LongAdder();
        for (int pair = 0; pair < 3; pair++) {
            others.run(() -> {
                for (int i = 1; i <= count; i++) {
                    queue.put(i);
                }
            });
            others.run(() -> {
                for (int i = 1; i <= count; i++) {
                    sum.add(queue.take());
                }
            });
        }
        others.finish();
        assertThat(sum.sum()).isEqualTo(3L * count * (count + 1) / 2);
    }

    @Test
    void servesAStockThreadPoolExecutorsRemovePurgeAndShutdownNow() throws Exception {
        ThreadPoolExecutor pool = new ThreadPoolExecutor(1, 1, 0, DAYS, create(4));
        try {
            pool.submit(() -> new CountDownLatch(1).await(1, DAYS));
            List<Future<?>> tasks = new ArrayList<>();
            for (int i = 0; i < 4; i++) {
                tasks.add(pool.submit(() -> {}));
            }
            assertThatThrownBy(() -> pool.execute(() -> {})).isInstanceOf(RejectedExecutionException.class);
            assertThat(pool.remove((Runnable) tasks.remove(1))).isTrue();
            tasks.remove(1).cancel(false);
            pool.purge();
            tasks.add(pool.submit(() -> {}));
            tasks.add(pool.submit(() -> {}));
            assertThat(pool.shutdownNow()).isEqualTo(tasks);
            assertThat(pool.awaitTermination(1, DAYS)).isTrue();
        } finally {
            pool.shutdownNow();
        }
    }

    @Test
    void aStockThreadPoolExecutorRunsOrRemovesEachTaskButNeverBoth() throws Exception {
        ThreadPoolExecutor pool =
                new ThreadPoolExecutor(2, 4, 1, MILLISECONDS, create(16), new ThreadPoolExecutor.CallerRunsPolicy());
        LongAdder settled = new LongAdder();
        try {
            for (int submitter = 0; submitter < 2; submitter++) {
                others.run(() -> {
                    for (int i = 0; i < 5_000; i++) {
                        Runnable task = settled::increment;
                        pool.execute(task);
                        if (i % 3 == 0 && pool.remove(task)) {
                            settled.increment();
                        }
                    }
                });
            }
            others.finish();
        } finally {
            pool.shutdown();
        }
        assertThat(pool.awaitTermination(1, DAYS)).isTrue();
        assertThat(settled.sum()).isEqualTo(10_000);
    }
}
