package dev.ringpool.checks.swap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import dev.ringpool.checks.jvm.StressScale;
import dev.ringpool.checks.swap.Program.Route;
import dev.ringpool.checks.swap.Program.Venue;
import dev.ringpool.checks.swap.Program.Way;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Isolated
@Execution(ExecutionMode.SAME_THREAD)
class DifferentialTest {
    private static final int QUICK_PROGRAMS = 150;
    private static final int LONG_PROGRAMS = 2_000 * StressScale.FACTOR;

    @Timeout(180)
    @ParameterizedTest
    @EnumSource
    void whatFinishesFirstInFirstOutFinishes(PoolKind kind) throws Exception {
        check(kind, 1, QUICK_PROGRAMS);
    }

    @Tag("stress")
    @Timeout(value = 1, unit = TimeUnit.DAYS) // A program that hangs is given up after seconds.
    @ParameterizedTest
    @EnumSource
    void whatFinishesFirstInFirstOutFinishesInALongRun(PoolKind kind) throws Exception {
        check(kind, 1 + QUICK_PROGRAMS, LONG_PROGRAMS);
    }

    @Test
    void aSeedFixesItsProgram() {
        assertThat(Generator.generate(7)).isEqualTo(Generator.generate(7));
        assertThat(Generator.generate(7).rounds())
                .isNotEqualTo(Generator.generate(8).rounds());
    }

    @Test
    void theQuickProgramsUseEveryKindOfStep() {
        String programs = LongStream.rangeClosed(1, QUICK_PROGRAMS)
                .mapToObj(seed -> Generator.generate(seed).toString())
                .collect(Collectors.joining("\n"));

        assertThat(programs)
                .contains(Arrays.stream(Route.values())
                        .map(route -> " " + route + " task")
                        .toList())
                .contains(Arrays.stream(Way.values()).map(way -> "way=" + way).toList())
                .contains(Arrays.stream(Venue.values())
                        .map(venue -> "venue=" + venue)
                        .toList())
                .contains("any=true", "any=false", "interrupt=true", "interrupt=false", "blocking=true")
                .contains("\n  Burst", "\n      Burst", "Resize", "heartbeat true", "ends interrupted");
    }

    private static void check(PoolKind kind, long firstSeed, int count) throws Exception {
        Differential.Report report = Differential.run(kind, firstSeed, count);
        if (!report.faults().isEmpty()) {
            fail(report.summary() + "\n" + String.join("\n\n", report.faults()));
        }
        assertThat(report.programs()).isEqualTo(count);
    }
}
