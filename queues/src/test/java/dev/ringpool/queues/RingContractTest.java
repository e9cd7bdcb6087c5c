package dev.ringpool.queues;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatIndexOutOfBoundsException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** What the rings promise beyond {@link Queue}. Each test starts with a and b queued, just before the array's end. */
@ParameterizedClass
@MethodSource("dev.ringpool.queues.QueueKind#rings")
class RingContractTest {
    private final QueueKind kind;
    private final Queue<Object> queue;

    RingContractTest(QueueKind kind) {
        this.kind = kind;
        queue = kind.create(5, 5);
        queue.addAll(List.of("a", "b"));
    }

    @Test
    void refusesACapacityThatNoArrayCanHold() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> kind.create((1 << 30) + 1))
                .withMessageContaining("between 1 and 1073741824");
    }

    @Test
    void addsAsMuchOfABatchAsFits() {
        Object[] source = {"skipped", "c", "d", "e", "f"};
        assertThat(Batches.offerAll(queue, source, 1, 0)).isZero();
        assertThat(Batches.offerAll(queue, source, 1, 4)).isEqualTo(3);
        assertThat(Batches.offerAll(queue, source, 4, 1)).isZero();
        Object[] target = new Object[7];
        assertThat(Batches.drainTo(queue, target, 1, 6)).isEqualTo(5);
        assertThat(target).containsExactly(null, "a", "b", "c", "d", "e", null);
    }

    @Test
    void addsNothingOfABatchThatHoldsNull() {
        assertThatNullPointerException().isThrownBy(() -> Batches.offerAll(queue, new Object[] {"c", null}, 0, 2));
        queue.add("d");
        assertThat(queue).containsExactly("a", "b", "d");
    }

    @Test
    void losesNothingToABadRange() {
        Object[] array = {"c", "d"};
        for (int[] range : new int[][] {{-1, 1}, {0, -1}, {1, 2}, {1, Integer.MAX_VALUE}}) {
            assertThatIndexOutOfBoundsException().isThrownBy(() -> Batches.offerAll(queue, array, range[0], range[1]));
            assertThatIndexOutOfBoundsException().isThrownBy(() -> Batches.drainTo(queue, array, range[0], range[1]));
        }
        assertThatIllegalArgumentException().isThrownBy(() -> Batches.drain(queue, element -> {}, -1));
        assertThatNullPointerException().isThrownBy(() -> Batches.drain(queue, null, 1));
        assertThat(queue).containsExactly("a", "b");
    }

    @Test
    void losesNothingToAnArrayOfTheWrongType() {
        queue.add(3);
        assertThatThrownBy(() -> Batches.drainTo(queue, new String[3], 0, 3)).isInstanceOf(ArrayStoreException.class);
        assertThat(queue).containsExactly("a", "b", 3);
    }

    @Test
    void keepsTheLaterElementsWhenADrainActionThrows() {
        assertThatIllegalStateException()
                .isThrownBy(() -> Batches.drain(
                        queue,
                        element -> {
                            throw new IllegalStateException();
                        },
                        2));
        queue.addAll(List.of("c", "d", "e", "f"));
        assertThat(queue).containsExactly("b", "c", "d", "e", "f");
    }

    @Test
    void letsADrainActionAddToTheSameQueue() {
        assertThat(Batches.drain(queue, queue::add, 7)).isEqualTo(7);
        assertThat(queue).containsExactly("b", "a");
    }

    @Test
    void anOvertakenIteratorShowsNothingOfALaterLap() {
        Iterator<Object> iterator = queue.iterator();
        for (int i = 0; i < 16; i++) {
            queue.add(i);
            queue.remove();
        }
        List<Object> seen = new ArrayList<>();
        iterator.forEachRemaining(seen::add);
        assertThat(seen).isSubsetOf("a", "b");
    }

    @Test
    void allocatesNothingPerElement() {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        Object[] batch = {"c", "d"};
        int rounds = 100_000;
        long before = 0;
        for (int round = -1_000; round < rounds; round++) {
            if (round == 0) {
                before = threads.getCurrentThreadAllocatedBytes();
            }
            queue.add(queue.remove());
            Batches.offerAll(queue, batch, 0, 2);
            Batches.drainTo(queue, batch, 0, 2);
        }
        assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(rounds);
    }
}
