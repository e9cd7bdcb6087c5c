package dev.ringpool.bench.cli;

import dev.ringpool.bench.jmh.ForkRunner;
import dev.ringpool.bench.results.Effort;
import dev.ringpool.bench.run.MachineProbe;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The flags that say how long each row is measured, and on which JVM. */
final class RunOptions {
    private static final int MOST_FORKS = 100;
    private static final int MOST_FINALISTS = 100;
    private static final String EVERY_PEER = "all";
    private static final int MOST_ITERATIONS = 1000;

    /** Fewer could not show whether a fork has settled. */
    private static final int FEWEST_ITERATIONS = 3;

    private static final Duration SHORTEST_TIME = Duration.ofMillis(10);
    private static final Duration LONGEST_TIME = Duration.ofHours(1);

    @Option(
            names = "--forks",
            paramLabel = "N",
            description = "Fresh JVMs per row; errors are taken across them (default: ${DEFAULT-VALUE}).")
    private String forks = "3";

    @Option(
            names = "--finalists",
            paramLabel = "N",
            description =
                    "Save time: after the first fork, go on with only the N best peers so far (default: ${DEFAULT-VALUE}).")
    private String finalists = EVERY_PEER;

    /** While every core is busy, the compiler needs up to this long to finish a pool's or a queue's hot path. */
    @Option(
            names = "--warmup",
            paramLabel = "TIME",
            description = "Unmeasured time in each fork (default: ${DEFAULT-VALUE}).")
    private String warmup = "2s";

    @Option(
            names = "--time",
            paramLabel = "TIME",
            description = "Measured time in each fork (default: ${DEFAULT-VALUE}).")
    private String time = "1s";

    @Option(
            names = "--iterations",
            paramLabel = "N",
            description = "Samples that the measured time is cut into (default: ${DEFAULT-VALUE}).")
    private String iterations = "5";

    @Option(
            names = "--timeout",
            paramLabel = "TIME",
            description = "How long a fork may overrun before its row is marked as hung (default: ${DEFAULT-VALUE}).")
    private String timeout = "30s";

    @Option(
            names = "--java",
            paramLabel = "PATH",
            description = "The JDK folder or java launcher for the forks (default: the one running the tool).")
    private Path java = Path.of(System.getProperty("java.home"));

    @Option(
            names = "--jvm-arg",
            paramLabel = "FLAG",
            description = "A further JVM flag for the forks, as in --jvm-arg=-XX:+UseZGC. Repeatable.")
    private List<String> jvmFlags = new ArrayList<>();

    @Option(names = "--verbose", description = "Also print the output of JMH and the forks, with stack traces.")
    private boolean verbose;

    /** Defaults for a first look: forks are short, and only the best peer gets more than one. */
    static RunOptions brief() {
        RunOptions options = new RunOptions();
        options.finalists = "1";
        options.warmup = "1500ms";
        options.time = "300ms";
        options.iterations = "3";
        return options;
    }

    Effort effort() {
        return new Effort(
                (int) Values.whole("--forks", forks, 1, MOST_FORKS),
                Values.time("--warmup", warmup, Duration.ZERO, LONGEST_TIME).toMillis(),
                Values.time("--time", time, SHORTEST_TIME, LONGEST_TIME).toMillis(),
                (int) Values.whole("--iterations", iterations, FEWEST_ITERATIONS, MOST_ITERATIONS),
                ForkRunner.jvmFlags(jvmFlags));
    }

    int finalists() {
        return finalists.equals(EVERY_PEER)
                ? Integer.MAX_VALUE
                : (int) Values.whole("--finalists", finalists, 1, MOST_FINALISTS);
    }

    Path java() {
        return MachineProbe.launcher(java);
    }

    ForkRunner runner(List<Path> jars, PrintWriter err) {
        Duration patience = Values.time("--timeout", timeout, Duration.ofSeconds(1), LONGEST_TIME);
        return new ForkRunner(effort(), java(), jars, patience, output -> {
            if (verbose) {
                err.println(output);
            }
        });
    }
}
