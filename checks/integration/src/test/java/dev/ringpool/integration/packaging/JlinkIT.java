package dev.ringpool.integration.packaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.ringpool.integration.support.Build;
import dev.ringpool.integration.support.Command;
import java.nio.file.Path;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class JlinkIT {
    @Test
    @Timeout(180)
    void thePoolRunsInAnImageWithoutManagementOrFlightRecorder(@TempDir Path folder) throws Exception {
        assumeTrue(ToolProvider.findFirst("jlink").isPresent(), "This JDK has no jlink.");
        Command.run(
                folder,
                Build.jdkTool("jlink"),
                "-J-XX:TieredStopAtLevel=1",
                "--module-path=" + Build.runtimePath(),
                "--add-modules=dev.ringpool.executor",
                "--output=image");
        String java = folder.resolve("image/bin/java").toString();

        Command.Output modules = Command.run(folder, java, "--list-modules");
        Command.Output run = Command.run(folder, java, "-cp", Build.testClasses(), SmallImageProgram.class.getName());

        assertThat(modules.out().lines())
                .map(line -> line.replaceFirst("@.*", ""))
                .containsExactlyInAnyOrder("java.base", "org.slf4j", "dev.ringpool.queues", "dev.ringpool.executor");
        assertThat(run.out().lines())
                .containsExactly("rejected", "submitted 42", "reduced 4950", "timed 7", "counted 1", "terminated true");
        // The warning that there is no JMX makes SLF4J say that it has no provider.
        assertThat(run.err().lines()).allMatch(line -> line.startsWith("SLF4J"));
    }
}
