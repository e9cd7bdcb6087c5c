package dev.ringpool.queues;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** A new ring on the array of a spent one. Each test starts with "old" queued in the array's first slot. */
@ParameterizedClass
@EnumSource(names = {"MPMC_SPIN", "MPMC_YIELD", "SPMC"})
class RecycleTest {
    @AutoClose
    private final TestThreads others = new TestThreads();

    private final Ring<String> old;

    RecycleTest(QueueKind kind) {
        old = (Ring<String>) kind.<String>create(3, 1L << 32);
        old.add("old");
    }

    private Ring<String> recycle() {
        if (old instanceof MpmcRingQueue<String> ring) {
            ring.close();
            return ring.recycle();
        }
        return ((SpmcRingQueue<String>) old).recycle();
    }

    @Test
    void theOldRingNeitherShowsNorDisturbsTheNewOnesElements() {
        old.remove();
        Ring<String> next = recycle();
        next.addAll(List.of("a", "b", "c"));

        assertThat(next.slots).isSameAs(old.slots);
        assertThat(next.offer("full")).isFalse();
        assertThat(old.offer("late")).isFalse();
        assertThat(old.offerAll(new String[] {"late"}, 0, 1)).isZero();
        assertThat(old.poll()).isNull();
        assertThat(old.peek()).isNull();
        assertThat(old.toArray()).isEmpty();
        assertThat(next).containsExactly("a", "b", "c");
    }

    @Test
    void theNewProducerWaitsForASlowConsumerOfTheOldRing() throws Exception {
        // The state of a consumer that has claimed the element, and has yet to read and clear its slot.
        old.read = old.published();
        Ring<String> next = recycle();
        var producer = others.run(() -> next.add("new")).awaitParked();
        assertThat(next.poll()).isNull();
        assertThat(old.slots[0]).isEqualTo("old");
        old.slots[0] = null;
        producer.result();
        assertThat(next).containsExactly("new");
    }

    @Test
    void refusesARingThatIsNotEmptyOrWasRecycledBefore() {
        assertThatIllegalStateException().isThrownBy(this::recycle).withMessageContaining("empty");
        assertThat(old.poll()).isEqualTo("old");
        recycle();
        assertThatIllegalStateException().isThrownBy(this::recycle).withMessageContaining("only once");
    }
}
