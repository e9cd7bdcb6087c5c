package dev.ringpool.checks.soak;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringpool.checks.jvm.Jvm;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BacklogTest {
    /** Runs in a JVM of its own, in which nothing else changes the live heap. */
    static final class Probe {
        private Probe() {}

        public static void main(String[] arguments) throws InterruptedException {
            boolean fromWorker = Boolean.parseBoolean(arguments[0]);
            double atOneMillion = Backlog.measure(1_000_000, fromWorker).bytes();
            double atTenMillion = Backlog.measure(10_000_000, fromWorker).bytes();

            // About the reference itself, which is 4 or 8 bytes.
            assertThat(atOneMillion).isBetween(3.9, 16.0);
            assertThat(atTenMillion).isBetween(3.9, 1.1 * atOneMillion);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void memoryPerTaskStaysLevelFromOneToTenMillion(boolean fromWorker) throws InterruptedException {
        new Jvm().run(Probe.class, Boolean.toString(fromWorker)).requireSuccess();
    }
}
