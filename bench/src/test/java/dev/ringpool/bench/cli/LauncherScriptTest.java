package dev.ringpool.bench.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Runs {@code bench/run} in a bare checkout, with stand-ins for Maven and Java that say how they were called. */
@DisabledOnOs(OS.WINDOWS)
class LauncherScriptTest {
    @TempDir
    Path folder;

    private Path checkout;

    @BeforeEach
    void makeCheckout() throws IOException {
        checkout = folder.resolve("my checkout");
        for (String module : List.of("queues", "executor", "bench")) {
            Files.createDirectories(checkout.resolve(module + "/src/main"));
            Files.createFile(checkout.resolve(module + "/pom.xml"));
        }
        Files.createFile(checkout.resolve("pom.xml"));
        Files.copy(Path.of("run"), checkout.resolve("bench/run"), StandardCopyOption.COPY_ATTRIBUTES);
        Files.createSymbolicLink(folder.resolve("link"), checkout.resolve("bench/run"));
        standIn("java", "printf '<%s>' \"$@\"");
        standIn("mvn", "mkdir -p {queues,executor,bench}/target/classes; echo a.jar > bench/target/libraries.txt");
    }

    @Test
    void buildsOnlyWhenASourceHasChanged() throws Exception {
        assertThat(run().succeeded().err()).contains("Building");
        assertThat(run().succeeded().err()).isEmpty();

        Files.setLastModifiedTime(
                checkout.resolve("executor/src/main"),
                FileTime.from(Instant.now().plusSeconds(60)));

        assertThat(run().succeeded().err()).contains("Building");
    }

    @Test
    void theLibrariesAreBuiltOnlyOncePoolsAreCompared() throws Exception {
        standIn("mvn", "mkdir -p {queues,executor,bench}/target/classes; echo \"$*\" > bench/target/libraries.txt");

        assertThat(run().succeeded().out()).contains("-Dlean");
        assertThat(run("pools").succeeded().out()).contains("compile").doesNotContain("-Dlean");
        assertThat(run("pools").succeeded().err()).isEmpty();
        assertThat(run().succeeded().err()).isEmpty();
    }

    @Test
    void passesArgumentsOnAsTheyAre() throws Exception {
        assertThat(run("two words", "*", "$HOME").succeeded().out()).endsWith("Main><two words><*><$HOME>");
    }

    @Test
    void aFailedBuildShowsMavensOutputAndRunsNothing() throws Exception {
        standIn("mvn", "echo 'does not compile'; exit 1");

        Outcome outcome = run();

        assertThat(outcome.exitCode()).isEqualTo(2);
        assertThat(outcome.err()).contains("does not compile", "the build failed");
        assertThat(outcome.out()).isEmpty();
    }

    @Test
    void aWrongJavaHomeIsNamed() throws Exception {
        Files.delete(folder.resolve("bin/java"));

        run().assertRefused("correct JAVA_HOME");
    }

    private void standIn(String name, String body) throws IOException {
        Path script = Files.createDirectories(folder.resolve("bin")).resolve(name);
        Files.writeString(script, "#!/usr/bin/env bash\n" + body + "\n");
        Files.setPosixFilePermissions(script, PosixFilePermissions.fromString("rwx------"));
    }

    private Outcome run(String... arguments) throws Exception {
        ProcessBuilder builder = new ProcessBuilder(
                        Stream.concat(Stream.of("./link"), Stream.of(arguments)).toList())
                .directory(folder.toFile());
        builder.environment().put("JAVA_HOME", folder.toString());
        builder.environment().put("PATH", folder.resolve("bin") + ":" + System.getenv("PATH"));
        Process process = builder.start();
        String out = new String(process.getInputStream().readAllBytes(), UTF_8);
        String err = new String(process.getErrorStream().readAllBytes(), UTF_8);
        return new Outcome(process.waitFor(), out, err);
    }
}
