package dev.ringpool.queues;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Drives the races of parking exactly, by acting from inside the sleeper's last look at its condition. */
class SleepersTest {
    private static final int PARKING_ROUND = 1_000;

    @AutoClose
    private final TestThreads others = new TestThreads();

    private final AtomicReference<Runnable> duringNextLook = new AtomicReference<>(() -> {});
    private final AtomicBoolean condition = new AtomicBoolean();
    private final Sleepers sleepers = new Sleepers(() -> {
        boolean seen = condition.get();
        duringNextLook.getAndSet(() -> {}).run();
        return seen;
    });

    private void sleep() throws InterruptedException {
        sleepers.await(PARKING_ROUND, Long.MAX_VALUE);
    }

    @Test
    void aChangeJustBeforeEnlistingIsNoticed() throws Exception {
        condition.set(true);
        sleepers.wake(1);
        assertThat(others.run(this::sleep).result()).isNull();
    }

    @Test
    void aWakeUpBetweenTheLastLookAndTheParkIsKept() throws Exception {
        duringNextLook.set(() -> sleepers.wake(1));
        assertThat(others.run(this::sleep).result()).isNull();
    }

    @Test
    void aThreadThatHasStoppedWaitingUsesUpNoWakeUp() throws Exception {
        sleepers.await(PARKING_ROUND, 1);
        var second = others.run(this::sleep).awaitParked();
        sleepers.wake(1);
        assertThat(second.result()).isNull();
    }

    @Test
    void threadsAreWokenInOrderAfterOneHasLeftFromTheMiddle() throws Exception {
        var first = others.run(this::sleep).awaitParked();
        var leaver = others.run(this::sleep).awaitParked();
        var last = others.run(this::sleep).awaitParked();
        leaver.thread().interrupt();
        assertThatThrownBy(leaver::result).hasCauseInstanceOf(InterruptedException.class);
        var newcomer = others.run(this::sleep).awaitParked();
        for (var next : List.of(first, last, newcomer)) {
            assertThat(sleepers.wake(1)).isTrue();
            next.result();
        }
        assertThat(sleepers.wake(1)).isFalse();
    }

    @Test
    void aWokenThreadThatIsInterruptedHandsItsWakeUpOn() throws Exception {
        CompletableFuture<Void> resume = new CompletableFuture<>();
        duringNextLook.set(resume::join);
        var first = others.run(this::sleep).awaitParked();
        var second = others.run(this::sleep).awaitParked();
        sleepers.wake(1);
        first.thread().interrupt();
        resume.complete(null);
        assertThatThrownBy(first::result).hasCauseInstanceOf(InterruptedException.class);
        assertThat(second.result()).isNull();
    }
}
