package dev.ringpool.checks.cli;

import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The entry point of {@code checks/run}. */
@Command(
        name = "checks/run",
        description = "Looks for lost tasks and wake-ups in the pool. docs/guarantees.md explains each command.",
        subcommands = {
            SchedulesCommand.class,
            SoakCommand.class,
            SwapCommand.class,
            BacklogCommand.class,
            MutateCommand.class
        })
public final class Main {
    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Prints this help.")
    boolean help;

    private Main() {}

    public static void main(String[] arguments) {
        System.exit(commandLine().execute(arguments));
    }

    static CommandLine commandLine() {
        return new CommandLine(new Main()).setExpandAtFiles(false);
    }
}
