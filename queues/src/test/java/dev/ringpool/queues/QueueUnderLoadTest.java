package dev.ringpool.queues;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What every queue and stack promises while as many threads as it allows work on it. */
class QueueUnderLoadTest {
    private static final int PER_PRODUCER = 6_000;
    private static final int CAPACITY = 100;
    private static final int BATCH = 6;

    @ParameterizedTest
    @EnumSource
    void deliversEachElementOnceAndInOrderWhileBeingWatched(QueueKind kind) throws Exception {
        new Traffic(kind, false).run();
    }

    @ParameterizedTest
    @MethodSource("dev.ringpool.queues.QueueKind#rings")
    void deliversBatchesOnceAndInOrderWhileBeingWatched(QueueKind kind) throws Exception {
        new Traffic(kind, true).run();
    }

    /** Producer p sends the numbers from p * PER_PRODUCER upwards. */
    private static final class Traffic {
        private final QueueKind kind;
        private final boolean batched;
        private final int producers;
        private final Queue<Integer> queue;
        private final AtomicIntegerArray deliveries;
        private final AtomicInteger outstanding;

        Traffic(QueueKind kind, boolean batched) {
            this.kind = kind;
            this.batched = batched;
            producers = kind.sharesProducing() ? 3 : 1;
            queue = kind.create(CAPACITY, (1L << 32) - PER_PRODUCER / 2);
            deliveries = new AtomicIntegerArray(producers * PER_PRODUCER);
            outstanding = new AtomicInteger(deliveries.length());
        }

        void run() throws Exception {
            try (TestThreads others = new TestThreads()) {
                others.run(this::watch);
                for (int i = 0; i < (kind.sharesConsuming() ? 3 : 1); i++) {
                    others.run(this::consume);
                }
                for (int i = 0; i < producers; i++) {
                    int first = i * PER_PRODUCER;
                    others.run(() -> produce(first));
                }
                others.finish();
            }
            assertThat(deliveries).containsOnly(1);
            assertThat(queue.size()).isZero();
        }

        private void produce(int first) {
            Integer[] numbers = new Integer[PER_PRODUCER];
            Arrays.setAll(numbers, i -> first + i);
            for (int sent = 0; sent < PER_PRODUCER; ) {
                int added = batched
                        ? Batches.offerAll(queue, numbers, sent, Math.min(BATCH, PER_PRODUCER - sent))
                        : (queue.offer(numbers[sent]) ? 1 : 0);
                sent += added;
                if (added == 0) {
                    TestThreads.pause();
                }
            }
        }

        private void consume() {
            int[] latest = noneYet();
            Integer[] taken = new Integer[BATCH];
            while (outstanding.get() > 0) {
                int count = batched ? Batches.drainTo(queue, taken, 0, BATCH) : pollInto(taken);
                for (int i = 0; i < count; i++) {
                    checkOrder(latest, taken[i]);
                    deliveries.incrementAndGet(taken[i]);
                    outstanding.decrementAndGet();
                }
                if (count == 0) {
                    TestThreads.pause();
                }
            }
        }

        private int pollInto(Integer[] taken) {
            taken[0] = queue.poll();
            return taken[0] == null ? 0 : 1;
        }

        private void watch() {
            int most = kind.isBounded() ? CAPACITY : deliveries.length();
            while (outstanding.get() > 0) {
                assertThat(queue.size()).isBetween(0, most);
                assertThat(queue.contains(-1)).isFalse();
                assertThat(queue.toString()).doesNotContain("null");
                assertThat(queue.toArray()).doesNotContainNull();
                List<Integer> seen = queue.stream().toList();
                int[] latest = noneYet();
                seen.forEach(number -> checkOrder(latest, number));
                TestThreads.pause();
            }
        }

        private int[] noneYet() {
            int[] latest = new int[producers];
            Arrays.fill(latest, -1);
            return latest;
        }

        private void checkOrder(int[] latest, int number) {
            int producer = number / PER_PRODUCER;
            if (!kind.isStack() && number <= latest[producer]) {
                throw new AssertionError(number + " came after " + latest[producer]);
            }
            latest[producer] = number;
        }
    }
}
