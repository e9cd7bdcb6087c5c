package dev.ringpool.queues;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs {@link StackOverflowProbe} in a JVM of its own, since where the stack runs out depends on what is compiled. */
class StackOverflowTest {
    @ParameterizedTest
    @ValueSource(strings = {"-Xint", "-Xmixed"})
    void aCallThatOverflowsTheStackHappensWhollyOrNotAtAll(String mode, @TempDir Path folder) throws Exception {
        Path output = folder.resolve("output");
        Process probe = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        mode,
                        "-cp",
                        System.getProperty("java.class.path"),
                        StackOverflowProbe.class.getName())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            boolean ended = probe.waitFor(45, TimeUnit.SECONDS);
            assertThat(ended && probe.exitValue() == 0)
                    .as(Files.readString(output))
                    .isTrue();
        } finally {
            probe.destroyForcibly();
        }
    }
}
