package dev.ringpool.checks.soak;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BacklogTest {
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void memoryPerTaskStaysLevelFromOneToTenMillion(boolean fromWorker) throws InterruptedException {
        double atOneMillion = Backlog.measure(1_000_000, fromWorker).bytes();
        double atTenMillion = Backlog.measure(10_000_000, fromWorker).bytes();

        // About the reference itself, which is 4 or 8 bytes.
        assertThat(atOneMillion).isBetween(3.9, 16.0);
        assertThat(atTenMillion).isBetween(3.9, 1.1 * atOneMillion);
    }
}
