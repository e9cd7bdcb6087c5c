package dev.ringpool.queues;

import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BackoffTest {
    @ParameterizedTest(name = "round {0}")
    @ValueSource(ints = {0, Backoff.SPIN_ROUNDS, 1_000})
    void aWaitLeavesAWakeUpForTheParkThatItWasMeantFor(int round) {
        assertTimeoutPreemptively(Duration.ofSeconds(10), () -> {
            LockSupport.unpark(Thread.currentThread());
            Backoff.awaitOther(round);
            LockSupport.park();
        });
    }
}
