package dev.ringpool.checks.schedules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.ringpool.checks.jvm.StressScale;
import dev.ringpool.executor.scheduler.queue.ChainScenarios;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SchedulesTest {
    @BeforeEach
    void needsFray() {
        assumeTrue(FrayJvm.isSupported(), FrayJvm.UNSUPPORTED);
    }

    /** In two halves, which can run side by side. */
    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    @Timeout(600)
    void everyProtocolHoldsInAQuickSearch(int half) throws InterruptedException {
        List<Scenario> all = Scenario.all();
        explore(1, 2, 20, all.subList(half * all.size() / 2, (half + 1) * all.size() / 2), Duration.ofMinutes(5));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3, 4})
    @Timeout(600)
    void theChainsHoldAtTheOtherRingSizes(int ringSlots) throws InterruptedException {
        explore(1, ringSlots, 20, Scenario.in(ChainScenarios.class), Duration.ofMinutes(5));
    }

    @Tag("stress")
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    @Timeout(value = 1, unit = TimeUnit.DAYS) // The forked JVM has its own limit, which grows with the scale.
    void everyProtocolHoldsInALongSearch(int ringSlots) throws InterruptedException {
        int scale = StressScale.FACTOR;
        explore(1L + ringSlots, ringSlots, 60 * scale, Scenario.all(), Duration.ofMinutes(10L * scale));
    }

    private static void explore(long seed, int ringSlots, int schedules, List<Scenario> scenarios, Duration limit)
            throws InterruptedException {
        String output = FrayJvm.withRingSlots(ringSlots)
                .limit(limit)
                .run(Explorer.class, Explorer.arguments(seed, schedules, scenarios))
                .requireSuccess()
                .output();
        for (Scenario scenario : scenarios) {
            assertThat(output).contains(scenario.name() + ": " + schedules + " schedules passed");
        }
    }
}
