package dev.ringpool.executor.monitoring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.probes.OptionalModulesProbe;
import dev.ringpool.queues.CommitWait;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.LoggerFactory;

/** Runs {@link OptionalModulesProbe} in a JVM of its own, without Micrometer, and reads which classes it loads. */
class OptionalModulesTest {
    private static final String OUTCOME = "completed=1, failed=0, rejected=1]";

    @TempDir
    Path directory;

    private static String pathOf(Class<?>... types) throws Exception {
        List<String> entries = new ArrayList<>();
        for (Class<?> type : types) {
            entries.add(Path.of(type.getProtectionDomain()
                            .getCodeSource()
                            .getLocation()
                            .toURI())
                    .toString());
        }
        return String.join(File.pathSeparator, entries);
    }

    private String runProbe(boolean jmx, String... options) throws Exception {
        String classPath = pathOf(getClass(), RingPool.class, CommitWait.class, LoggerFactory.class);
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(List.of(options));
        command.addAll(List.of("-verbose:class", "-cp", classPath));
        command.addAll(List.of(OptionalModulesProbe.class.getName(), String.valueOf(jmx)));
        Path output = directory.resolve("output.txt");
        Process probe = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            assertThat(probe.waitFor()).as(Files.readString(output)).isZero();
        } finally {
            probe.destroyForcibly();
        }
        return Files.readString(output);
    }

    @Test
    void aPoolWithEverythingOnRunsOnTheBaseModuleAlone() throws Exception {
        assertThat(runProbe(true, "--limit-modules", "java.base"))
                .contains(OUTCOME)
                .doesNotContain("FlightEvents", "JmxRegistration");
    }

    @Test
    void aPoolStartsNeitherFlightRecorderNorJmxUnasked() throws Exception {
        assertThat(runProbe(false))
                .contains(OUTCOME, " jdk.jfr.FlightRecorder ")
                .doesNotContain("FlightEvents", " jdk.jfr.internal.", " javax.management.", " java.lang.management.");
    }

    @Test
    void aPoolLoadsNothingOfItsThreadPoolExecutorViewUnasked() throws Exception {
        assertThat(runProbe(false))
                .contains(OUTCOME)
                .doesNotContain("ThreadPoolView", "ViewQueue", "ViewRejections", "WaitingTasks");
    }

    @Test
    void eventsAndTheBeanWorkOnTheModulePath() throws Exception {
        Path recording = directory.resolve("probe.jfr");
        String output = runProbe(
                true,
                "--module-path=" + pathOf(RingPool.class, CommitWait.class, LoggerFactory.class),
                "--add-modules=dev.ringpool.executor",
                "-XX:StartFlightRecording=settings=none,filename=" + recording);

        assertThat(output).contains(OUTCOME, "JmxRegistration");
        assertThat(RecordingFile.readAllEvents(recording))
                .map(event -> event.getEventType().getName())
                .contains("dev.ringpool.Resize", "dev.ringpool.Rejection", "dev.ringpool.Saturation");
    }
}
