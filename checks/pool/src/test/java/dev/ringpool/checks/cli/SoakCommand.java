package dev.ringpool.checks.cli;

import dev.ringpool.checks.jvm.Jvm;
import dev.ringpool.checks.soak.Soak;
import java.io.IOException;
import java.time.Duration;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "soak",
        description = "Runs random work on tiny rings, and accounts for every task.",
        showDefaultValues = true)
final class SoakCommand extends Subcommand {
    @Option(names = "--seed", description = "Selects the pools and the work.")
    long seed = 1;

    @Option(names = "--seconds", description = "Runs for at least this long.")
    int seconds = 60;

    @Option(names = "--tasks", description = "Runs until at least this many tasks were accepted.")
    long tasks = 1;

    @Option(names = "--workers", description = "The most workers in a pool.")
    int workers = 6;

    @Option(names = "--ring-slots", description = "The size of each queue's first ring.")
    int ringSlots = 4;

    @Override
    public Integer call() throws IOException, InterruptedException {
        requireBetween("--seconds", seconds, 0, Integer.MAX_VALUE);
        requireBetween("--tasks", tasks, 1, Long.MAX_VALUE);
        requireBetween("--workers", workers, 1, 1024);
        requireBetween("--ring-slots", ringSlots, 1, 1024);
        return new Jvm()
                .options("-D" + Jvm.RING_SLOTS + "=" + ringSlots)
                .show(Soak.class, Soak.arguments(seed, Duration.ofSeconds(seconds), tasks, workers));
    }
}
