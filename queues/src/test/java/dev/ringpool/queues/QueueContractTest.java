package dev.ringpool.queues;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.ref.WeakReference;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What every queue and stack promises to a single thread. */
class QueueContractTest {
    @ParameterizedTest
    @MethodSource("dev.ringpool.queues.QueueKind#bounded")
    void holdsExactlyItsCapacityLapAfterLap(QueueKind kind) {
        for (int capacity : new int[] {1, 2, 3, 4, 1000, 1024}) {
            Queue<Integer> queue = kind.create(capacity);
            for (int lap = 0; lap < 3; lap++) {
                fillAndEmpty(queue, capacity);
            }
        }
    }

    @ParameterizedTest
    @MethodSource("dev.ringpool.queues.QueueKind#rings")
    void countersPassTwoToThe31And32Unharmed(QueueKind kind) {
        for (long boundary : new long[] {1L << 31, 1L << 32}) {
            for (int before = 0; before <= 7; before++) {
                Queue<Integer> queue = kind.create(3, boundary - before);
                for (int lap = 0; lap < 5; lap++) {
                    fillAndEmpty(queue, 3);
                }
            }
        }
    }

    private static void fillAndEmpty(Queue<Integer> queue, int capacity) {
        for (int i = 0; i < capacity; i++) {
            assertThat(queue.offer(i)).isTrue();
            assertThat(queue.size()).isEqualTo(i + 1);
        }
        assertThat(queue.offer(-1)).isFalse();
        assertThat(queue.toArray()).hasSize(capacity);
        for (int i = 0; i < capacity; i++) {
            assertThat(queue.peek()).isEqualTo(i);
            assertThat(queue.poll()).isEqualTo(i);
        }
        assertThat(queue.poll()).isNull();
        assertThat(queue.isEmpty()).isTrue();
    }

    @ParameterizedTest
    @MethodSource("dev.ringpool.queues.QueueKind#bounded")
    void refusesACapacityBelowOneByName(QueueKind kind) {
        for (int capacity : new int[] {0, -1, Integer.MIN_VALUE}) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> kind.create(capacity))
                    .withMessageContaining("capacity is " + capacity);
        }
    }

    @ParameterizedTest
    @EnumSource
    void refusesNullAndStaysUsable(QueueKind kind) {
        Queue<String> queue = kind.create(1);
        assertThatNullPointerException().isThrownBy(() -> queue.offer(null)).withMessageContaining("poll()");
        assertThat(queue.offer("a")).isTrue();
        assertThat(queue.contains(null)).isFalse();
        assertThat(queue.remove(null)).isFalse();
        assertThat(queue).containsExactly("a");
    }

    @ParameterizedTest
    @EnumSource
    void doesNotRetainAConsumedElement(QueueKind kind) {
        Queue<Object> queue = kind.create(4);
        queue.add(new Object());
        WeakReference<Object> polled = new WeakReference<>(queue.poll());
        queue.add(new Object());
        WeakReference<Object> second = new WeakReference<>(queue.peek());
        if (kind.isRing()) {
            Batches.drainTo(queue, new Object[1], 0, 1);
        } else {
            queue.clear();
        }
        TestThreads.awaitThat(() -> {
            System.gc();
            return polled.get() == null && second.get() == null;
        });
        assertThat(queue).isEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void removesTheVeryOccurrenceAnIteratorReturnedOrSaysItCannot(QueueKind kind) {
        Queue<String> queue = kind.create(3);
        queue.addAll(List.of("a", "b", "a"));
        Iterator<String> iterator = queue.iterator();
        for (int i = 0; i < 3; i++) {
            iterator.next();
        }
        if (kind.removesFromMiddle()) {
            iterator.remove();
            assertThat(queue).containsExactly("a", "b");
        } else {
            assertThatThrownBy(iterator::remove).isInstanceOf(UnsupportedOperationException.class);
            assertThat(queue).containsExactly("a", "b", "a");
        }
    }
}
