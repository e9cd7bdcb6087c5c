package dev.ringpool.integration.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Runs a program to its end. The calling test's timeout bounds the wait. */
public final class Command {
    /** The JVM announces each of these on standard error. */
    private static final List<String> NOISY_VARIABLES =
            List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS");

    /** What a program wrote. */
    public record Output(String out, String err) {}

    private Command() {}

    /** Fails unless the program exits with 0. */
    public static Output run(Path folder, String... command) throws IOException, InterruptedException {
        return run(folder, Map.of(), command);
    }

    public static Output run(Path folder, Map<String, String> environment, String... command)
            throws IOException, InterruptedException {
        Path out = Files.createTempFile(folder, "out", ".txt");
        Path err = Files.createTempFile(folder, "err", ".txt");
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile());
        builder.environment().keySet().removeAll(NOISY_VARIABLES);
        // A developer's settings for a tracing agent could send a test's spans to a real collector.
        builder.environment().keySet().removeIf(name -> name.startsWith("OTEL_") || name.startsWith("DD_"));
        builder.environment().putAll(environment);
        Process process = builder.start();
        try {
            process.getOutputStream().close();
            int status = process.waitFor();
            Output output = new Output(Files.readString(out), Files.readString(err));
            assertThat(status)
                    .as("exit status of %s%n%s%s", List.of(command), output.out(), output.err())
                    .isZero();
            return output;
        } finally {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly();
        }
    }
}
