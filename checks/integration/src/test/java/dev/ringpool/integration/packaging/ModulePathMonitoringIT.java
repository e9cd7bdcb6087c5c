package dev.ringpool.integration.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringpool.executor.RingPool;
import dev.ringpool.integration.support.Build;
import dev.ringpool.integration.support.Command;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import javax.management.ObjectName;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** JMX and Flight Recorder reach the pool by reflection, which its module could shut out unseen by other tests. */
class ModulePathMonitoringIT {
    public static final class Program {
        private Program() {}

        public static void main(String[] args) throws Exception {
            try (RingPool pool =
                    RingPool.builder().name("seen").workers(1).jmx(true).build()) {
                pool.resize(3);
                ObjectName bean = new ObjectName("dev.ringpool:type=RingPool,name=seen");
                Object workers = ManagementFactory.getPlatformMBeanServer().getAttribute(bean, "Workers");
                System.out.println(RingPool.class.getModule() + " has " + workers + " workers");
            }
        }
    }

    @Test
    void theBeanAndTheEventsWorkFromANamedModule(@TempDir Path folder) throws Exception {
        Command.Output run = Command.run(
                folder,
                Build.jdkTool("java"),
                "-XX:StartFlightRecording=filename=run.jfr",
                "--module-path=" + Build.runtimePath(),
                "--add-modules=dev.ringpool.executor",
                "--class-path=" + Build.testClasses(),
                Program.class.getName());

        assertThat(run.out().lines()).contains("module dev.ringpool.executor has 3 workers");
        assertThat(run.err()).isEmpty();
        assertThat(RecordingFile.readAllEvents(folder.resolve("run.jfr")))
                .map(event -> event.getEventType().getName())
                .containsOnlyOnce("dev.ringpool.Resize");
    }
}
