package dev.ringpool.queues;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;

/** Runs a probe in a JVM of its own. */
final class FreshJvm {
    private FreshJvm() {}

    static void assertSucceeds(Class<?> main, String mode, Path folder) throws Exception {
        Path output = folder.resolve("output");
        Process probe = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        mode,
                        "-cp",
                        System.getProperty("java.class.path"),
                        main.getName())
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
