package dev.ringpool.integration.tracing;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.ringpool.integration.support.Build;
import dev.ringpool.integration.support.Command;
import io.opentelemetry.sdk.autoconfigure.spi.AutoConfigurationCustomizerProvider;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Runs {@link TracedProgram} under the real agents. Nothing is sent anywhere but to sockets that the test has opened. */
@Timeout(180)
class AgentsIT {
    /** Fourteen paths on the JDK's pool, and thirteen more on each of two RingPools. */
    private static final int PATHS = 14 + 2 * (14 + 13);

    @TempDir
    Path folder;

    @Test
    void openTelemetryKeepsTheTraceOnEveryPathWithNoSetting() throws Exception {
        checkOpenTelemetry();
    }

    @Test
    void datadogKeepsTheTraceOnEveryPathWithNoSetting() throws Exception {
        checkDatadog();
    }

    @Test
    @Tag("stress")
    void namingThePoolToTheAgentsDoesNoHarm() throws Exception {
        checkOpenTelemetry("-Dotel.instrumentation.executors.include=dev.ringpool.executor.RingPool");
        checkDatadog("-Ddd.trace.executors=dev.ringpool.executor.RingPool");
    }

    private void checkOpenTelemetry(String... settings) throws Exception {
        List<String> lines = run(
                "opentelemetry-javaagent.jar",
                settings,
                "-Dotel.javaagent.extensions=" + exporterJar(),
                "-Dotel.traces.exporter=none",
                "-Dotel.metrics.exporter=none",
                "-Dotel.logs.exporter=none",
                // Some of the others ask a cloud's metadata service.
                "-Dotel.java.enabled.resource.providers=io.opentelemetry.instrumentation.resources.OsResourceProvider",
                "-Dotel.resource.providers.aws.enabled=false",
                "-Dotel.resource.providers.azure.enabled=false",
                "-Dotel.resource.providers.gcp.enabled=false");

        Map<String, String> found = checkResults(lines);
        found.keySet().removeIf(path -> path.endsWith("afterwards"));
        assertThat(table(lines, "exported work of ")).isEqualTo(found);
    }

    @SuppressWarnings("AddressSelection") // A literal, and the one that the agent is given.
    private void checkDatadog(String... settings) throws Exception {
        HttpServer collector = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
        collector.start();
        try (DatagramSocket statsd = new DatagramSocket(new InetSocketAddress("127.0.0.1", 0))) {
            checkResults(run(
                    "dd-java-agent.jar",
                    settings,
                    // Only so that one program serves both agents.
                    "-Ddd.trace.otel.enabled=true",
                    "-Ddd.writer.type=LoggingWriter",
                    "-Ddd.trace.agent.url=http://127.0.0.1:"
                            + collector.getAddress().getPort(),
                    "-Ddd.dogstatsd.host=127.0.0.1",
                    "-Ddd.dogstatsd.port=" + statsd.getLocalPort(),
                    "-Ddd.instrumentation.telemetry.enabled=false",
                    "-Ddd.remote_configuration.enabled=false",
                    "-Ddd.crashtracking.enabled=false",
                    "-Ddd.crashtracking.errors-intake.enabled=false",
                    "-Ddd.jmxfetch.enabled=false",
                    "-Ddd.trace.health.metrics.enabled=false",
                    "-Ddd.trace.stats.computation.enabled=false",
                    "-Ddd.trace.startup.logs=false"));
        } finally {
            collector.stop(0);
        }
    }

    private static Map<String, String> checkResults(List<String> lines) {
        Map<String, String> found = table(lines, "result ");
        assertThat(found).hasSize(PATHS).allSatisfy((path, parents) -> {
            // A timer that repeats would otherwise make the trace of one request endless.
            boolean untraced = path.endsWith("afterwards") || path.endsWith("periodic");
            assertThat(parents).as(path).isEqualTo(untraced ? "none" : path);
        });
        assertThat(lines)
                .filteredOn(line -> line.startsWith("outcome "))
                .containsExactly("outcome 42", "outcome 3", "outcome java.io.IOException: disk", "outcome true");
        return found;
    }

    /** Reads lines of the form {@code PREFIX KEY: VALUE}, and joins the values of a key. */
    private static Map<String, String> table(List<String> lines, String prefix) {
        return lines.stream()
                .filter(line -> line.startsWith(prefix))
                .distinct()
                .map(line -> line.substring(prefix.length()).split(": ", 2))
                .collect(Collectors.toMap(row -> row[0], row -> row[1], (one, other) -> one + ", " + other));
    }

    private List<String> run(String agent, String[] settings, String... options) throws Exception {
        List<String> command =
                new ArrayList<>(List.of(Build.jdkTool("java"), "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"));
        command.add("-javaagent:" + Build.checkout().resolve("checks/integration/target/agents/" + agent));
        command.addAll(List.of(options));
        command.addAll(List.of(settings));
        command.addAll(List.of("-cp", classPath(), TracedProgram.class.getName()));
        return Command.run(folder, command.toArray(String[]::new)).out().lines().toList();
    }

    private static String classPath() throws IOException {
        Stream<String> api = Build.entriesOf(System.getProperty("java.class.path")).stream()
                .filter(jar -> jar.getFileName().toString().matches("opentelemetry-(api|context|common)-\\d.*"))
                .map(Path::toString);
        return Stream.concat(Stream.of(Build.testClasses(), Build.runtimePath()), api)
                .collect(Collectors.joining(File.pathSeparator));
    }

    private Path exporterJar() throws IOException {
        Path jar = folder.resolve("exporter.jar");
        String classFile = MemoryExporter.class.getName().replace('.', '/') + ".class";
        try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(jar));
                InputStream bytes = MemoryExporter.class.getResourceAsStream("/" + classFile)) {
            out.putNextEntry(new ZipEntry(classFile));
            bytes.transferTo(out);
            out.putNextEntry(new ZipEntry("META-INF/services/" + AutoConfigurationCustomizerProvider.class.getName()));
            out.write(MemoryExporter.class.getName().getBytes(StandardCharsets.UTF_8));
        }
        return jar;
    }
}
