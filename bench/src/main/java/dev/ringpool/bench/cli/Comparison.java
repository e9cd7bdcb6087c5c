package dev.ringpool.bench.cli;

import dev.ringpool.bench.jmh.ForkRunner;
import dev.ringpool.bench.report.Tables;
import dev.ringpool.bench.results.Effort;
import dev.ringpool.bench.results.Ranking;
import dev.ringpool.bench.results.Results;
import dev.ringpool.bench.results.Row;
import dev.ringpool.bench.run.MachineProbe;
import dev.ringpool.bench.run.Session;
import dev.ringpool.bench.run.Step;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Model.CommandSpec;

/** Runs a plan for a command: prints each table as it is finished, and keeps the rows so far on Ctrl-C. */
final class Comparison {
    /** The exit code of a run in which some row failed or hung. */
    static final int MARKED_ROWS = 1;

    /** What a shell reports after Ctrl-C. */
    private static final int STOPPED = 130;

    private static final Pattern PLAIN_WORD = Pattern.compile("[\\w@%+=:,./-]+");

    private final PrintWriter out;
    private final PrintWriter err;
    private final OutputOptions outputs;
    private final ForkRunner runner;
    private final Results heading;
    private final Path input;
    private final int finalists;

    /** The number of cases whose table has been printed; guarded by this. */
    private int printedCases;

    /** Set by whichever comes first, the end of the run or Ctrl-C; guarded by this. */
    private boolean concluded;

    /** Checks every flag, so that a mistake shows before any time is spent. */
    Comparison(CommandSpec command, RunOptions options, OutputOptions outputs, List<Path> jars, Path input)
            throws InterruptedException {
        this.outputs = outputs;
        this.input = input;
        out = command.commandLine().getOut();
        err = command.commandLine().getErr();
        outputs.check(Stream.concat(jars.stream(), Stream.of(input)).toList());
        finalists = options.finalists();
        runner = options.runner(jars, err);
        Effort effort = options.effort();
        heading = new Results(
                Results.FORMAT_VERSION,
                Instant.now().truncatedTo(ChronoUnit.SECONDS).toString(),
                commandText(command.root().commandLine().getParseResult().originalArgs()),
                false,
                MachineProbe.describe(options.java(), effort.jvmFlags()),
                effort,
                List.of());
    }

    /** Runs the steps, and returns the exit code. */
    int run(List<Step> steps) {
        Terminal.printHeading(out, heading);
        Session session = new Session(steps, runner, heading, input, finalists, err);
        Thread onCtrlC = new Thread(() -> conclude(session), "keep-rows");
        Runtime.getRuntime().addShutdownHook(onCtrlC);
        try {
            session.run(ranking -> finishCase(session, ranking));
        } catch (InterruptedException stopped) {
            return STOPPED;
        } finally {
            // After this the hook finds nothing left to do.
            conclude(session);
        }
        return session.results().rows().stream().allMatch(Row::finished) ? 0 : MARKED_ROWS;
    }

    private synchronized void finishCase(Session session, Ranking ranking) {
        if (!concluded) {
            out.println(Tables.ranked(ranking).toText());
            printedCases++;
            outputs.write(session.results());
        }
    }

    private synchronized void conclude(Session session) {
        if (concluded) {
            return;
        }
        concluded = true;
        Results results = session.results();
        runner.stopForks();
        Terminal.printTables(out, results, printedCases);
        // A run that was stopped before its first row leaves earlier files as they were.
        if (!results.rows().isEmpty()) {
            outputs.write(results).forEach(file -> err.println("Wrote " + file));
        }
    }

    /** The command as it could be pasted into a shell. */
    private static String commandText(List<String> arguments) {
        return Stream.concat(Stream.of("bench/run"), arguments.stream())
                .map(word -> PLAIN_WORD.matcher(word).matches() ? word : "'" + word.replace("'", "'\\''") + "'")
                .collect(Collectors.joining(" "));
    }
}
