package dev.ringpool.checks.soak;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.ringpool.checks.jvm.Jvm;
import dev.ringpool.checks.jvm.StressScale;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(600)
class SoakTest {
    private static final Path TASKSET = Path.of("/usr/bin/taskset");

    @Test
    void everyTaskIsAccountedFor() throws InterruptedException {
        soak(new Jvm(), 1, 2, Duration.ofSeconds(3), 6);
    }

    @Test
    void everyTaskIsAccountedForWith64WorkersOnOneCore() throws IOException, InterruptedException {
        assumeTrue(Files.isExecutable(TASKSET), "Pinning a JVM to one core needs " + TASKSET + ".");
        soak(new Jvm().under(TASKSET.toString(), "-c", firstAllowedCore()), 2, 4, Duration.ofSeconds(2), 64);
    }

    @Test
    void everyTaskIsAccountedForWhenTheJvmReports32Cores() throws InterruptedException {
        soak(new Jvm().options("-XX:ActiveProcessorCount=32"), 3, 4, Duration.ofSeconds(2), 32);
    }

    @Tag("stress")
    @ParameterizedTest
    @ValueSource(ints = {1, 1024})
    @Timeout(value = 1, unit = TimeUnit.DAYS) // The forked JVM has its own limit, which grows with the scale.
    void everyTaskIsAccountedForInALongRun(int ringSlots) throws InterruptedException {
        soak(new Jvm(), ringSlots, ringSlots, Duration.ofSeconds(30L * StressScale.FACTOR), 8);
    }

    private static void soak(Jvm jvm, long seed, int ringSlots, Duration duration, int workers)
            throws InterruptedException {
        String output = jvm.options("-D" + Jvm.RING_SLOTS + "=" + ringSlots)
                .limit(duration.plus(Round.PATIENCE.multipliedBy(3)))
                .run(Soak.class, Soak.arguments(seed, duration, 1_000_000, workers))
                .requireSuccess()
                .output();
        assertThat(output).contains("each accounted for once");
    }

    private static String firstAllowedCore() throws IOException {
        return Files.readString(Path.of("/proc/self/status")).replaceAll("(?s).*Cpus_allowed_list:\\s*(\\d+).*", "$1");
    }
}
