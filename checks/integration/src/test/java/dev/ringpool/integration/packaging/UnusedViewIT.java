package dev.ringpool.integration.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringpool.executor.RingPool;
import dev.ringpool.integration.support.Build;
import dev.ringpool.integration.support.Command;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A pool that is never asked for its ThreadPoolExecutor does not even load the classes behind it. */
class UnusedViewIT {
    private static final List<String> VIEW_CLASSES =
            List.of("ThreadPoolView", "ViewQueue", "ViewRejections", "WaitingTasks");

    static final class Program {
        private Program() {}

        public static void main(String[] args) throws Exception {
            try (RingPool pool = RingPool.builder().workers(2).queueCapacity(10).build()) {
                (Boolean.parseBoolean(args[0]) ? pool.asThreadPoolExecutor() : pool)
                        .submit(pool::stats)
                        .get();
            }
        }
    }

    @TempDir
    Path folder;

    @Test
    void onlyAPoolThatUsesTheViewLoadsIt() throws Exception {
        assertThat(viewClassesLoaded(false)).isEmpty();
        assertThat(viewClassesLoaded(true)).isEqualTo(VIEW_CLASSES);
    }

    private Stream<String> viewClassesLoaded(boolean usesView) throws Exception {
        String log = Command.run(
                        folder,
                        Build.jdkTool("java"),
                        "-verbose:class",
                        "-cp",
                        Build.testClasses() + File.pathSeparator + Build.runtimePath(),
                        Program.class.getName(),
                        String.valueOf(usesView))
                .out();
        return VIEW_CLASSES.stream().filter(name -> log.contains("." + name + " "));
    }
}
