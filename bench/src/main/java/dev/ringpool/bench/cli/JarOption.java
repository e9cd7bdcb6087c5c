package dev.ringpool.bench.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The flag that adds users' own contenders and workloads. */
final class JarOption {
    @Option(
            names = "--jar",
            paramLabel = "FILE",
            description = "A jar with your own executors or workloads, or a library they need. Repeatable.")
    private List<Path> jars = new ArrayList<>();

    List<Path> jars() {
        return jars;
    }
}
