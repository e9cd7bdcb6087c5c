package dev.ringpool.bench.cli;

import java.io.PrintWriter;
import java.util.concurrent.Callable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** A command that prints its results, and whose exit code is what {@link #call} returns. */
@SuppressWarnings("NullAway.Init") // picocli sets the annotated field.
abstract class Subcommand implements Callable<Integer> {
    @Spec
    CommandSpec command;

    final PrintWriter out() {
        return command.commandLine().getOut();
    }

    final PrintWriter err() {
        return command.commandLine().getErr();
    }
}
