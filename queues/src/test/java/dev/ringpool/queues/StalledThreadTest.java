package dev.ringpool.queues;

import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Timed and interruptible calls of the blocking ring, while another thread is stopped in the middle of a step. */
@ParameterizedClass
@EnumSource(CommitWait.class)
class StalledThreadTest {
    @AutoClose
    private final TestThreads others = new TestThreads();

    private final MpmcRingQueue<String> ring;
    private final BlockingRingQueue<String> queue;

    StalledThreadTest(CommitWait wait) {
        ring = new MpmcRingQueue<>(4, wait, 1);
        queue = new BlockingRingQueue<>(ring);
    }

    @Test
    void callsBehindAStalledProducerHonourTheirLimits() throws Exception {
        MpmcRingQueueTest.reserveFirstSlot(ring);
        assertAddsGiveUp();
        assertTakesGiveUp();
        var patient = others.call(() -> queue.offer("patient", 1, DAYS)).awaitParked();
        MpmcRingQueueTest.fillFirstSlot(ring);
        assertThat(patient.result()).isTrue();
        assertThat(queue).containsExactly("stalled", "patient");
    }

    @Test
    void callsBehindAStalledConsumerHonourTheirLimits() throws Exception {
        queue.addAll(List.of("a", "b", "c", "d"));
        // The state of a consumer that has claimed a, and has yet to clear its slot.
        ring.read = 1;
        assertAddsGiveUp();
        var patient = others.run(() -> queue.put("patient")).awaitParked();
        ring.slots[0] = null;
        patient.result();
        assertThat(queue).containsExactly("b", "c", "d", "patient");
    }

    @Test
    void callsBehindARemovalThatWaitsForAStalledProducerHonourTheirLimits() throws Exception {
        queue.addAll(List.of("a", "b"));
        ring.write = 3;
        var remover = others.call(() -> queue.remove("b")).awaitParked();
        assertAddsGiveUp();
        assertThat(List.of(queue.take(), queue.take())).containsExactly("a", "b");
        assertTakesGiveUp();
        var patient = others.call(queue::take).awaitParked();
        ring.slots[2] = "stalled";
        assertThat(remover.result()).isFalse();
        assertThat(patient.result()).isEqualTo("stalled");
        assertThat(queue).isEmpty();
    }

    private void assertAddsGiveUp() throws Exception {
        assertThat(others.call(() -> queue.offer("x", 1, MILLISECONDS)).result())
                .isFalse();
        assertInterruptible(() -> queue.put("x"));
        assertInterruptible(() -> queue.offer("x", 1, DAYS));
    }

    private void assertTakesGiveUp() throws Exception {
        assertThat(others.call(() -> queue.poll(1, MILLISECONDS)).result()).isNull();
        assertInterruptible(queue::take);
        assertInterruptible(() -> queue.poll(1, DAYS));
    }

    private void assertInterruptible(TestThreads.Job call) throws Exception {
        var waiter = others.run(() -> {
            assertThatThrownBy(call::run).isInstanceOf(InterruptedException.class);
            assertThat(Thread.interrupted()).isFalse();
        });
        waiter.awaitParked().thread().interrupt();
        waiter.result();
    }
}
