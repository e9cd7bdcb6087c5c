package dev.ringpool.checks.schedules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.ringpool.executor.scheduler.queue.ChainScenarios;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SchedulesTest {
    private static final long SEED = 1;

    @BeforeEach
    void needsFray() {
        assumeTrue(FrayJvm.isSupported(), FrayJvm.UNSUPPORTED);
    }

    @Test
    @Timeout(600)
    void everyProtocolHoldsInAQuickSearch() throws InterruptedException {
        explore(2, 40, Scenario.all(), Duration.ofMinutes(5));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3, 4})
    @Timeout(600)
    void theChainsHoldAtTheOtherRingSizes(int ringSlots) throws InterruptedException {
        explore(ringSlots, 20, Scenario.in(ChainScenarios.class), Duration.ofMinutes(5));
    }

    @Tag("stress")
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    @Timeout(3600)
    void everyProtocolHoldsInALongSearch(int ringSlots) throws InterruptedException {
        explore(ringSlots, 1_000, Scenario.all(), Duration.ofMinutes(50));
    }

    private static void explore(int ringSlots, int schedules, List<Scenario> scenarios, Duration limit)
            throws InterruptedException {
        String output = FrayJvm.withRingSlots(ringSlots)
                .limit(limit)
                .run(Explorer.class, Explorer.arguments(SEED, schedules, scenarios))
                .requireSuccess()
                .output();
        for (Scenario scenario : scenarios) {
            assertThat(output).contains(scenario.name() + ": " + schedules + " schedules passed");
        }
    }
}
