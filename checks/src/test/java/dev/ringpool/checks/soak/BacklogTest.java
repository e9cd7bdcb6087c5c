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

        // At least the reference itself; at most two of them, should references be 8 bytes.
        assertThat(atOneMillion).isBetween(4.0, 16.0);
        assertThat(atTenMillion).isBetween(4.0, 1.1 * atOneMillion);
    }
}
