package dev.ringpool.bench.cli;

import dev.ringpool.bench.api.BadInputException;
import dev.ringpool.bench.pools.PeerPools;
import dev.ringpool.bench.report.Text;
import dev.ringpool.bench.run.Planner;
import dev.ringpool.bench.suites.PoolSuite;
import dev.ringpool.bench.suites.Spelling;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** {@code bench/run}. Without a subcommand it does the main job: one real file, then a short comparison. */
@Command(
        name = "bench/run",
        description = {
            "Compares thread pools and queues with JMH.",
            "Without a command it compresses a real file on RingPool, checks the result, and prints a short comparison, in a little over a minute."
        },
        subcommands = {
            PoolsCommand.class,
            QueuesCommand.class,
            ListCommand.class,
            ShowCommand.class,
            CompareCommand.class
        },
        footer = {
            "",
            "Examples:",
            "  bench/run pools --workloads libraries,cold",
            "  bench/run pools --workloads headline --json run.json --html run.html",
            "  bench/run pools --workloads flood1 --task-size 0,1us,10us --workers 1,2,4",
            "  bench/run queues --workloads mpmc --shapes 4p4c --contenders all",
            "  bench/run compare before.json after.json",
            "",
            "Exit codes: 0 done, 1 a row failed or hung, 2 bad input. docs/bench.md is the manual."
        })
public final class Main extends Subcommand {
    private static final int BAD_INPUT = 2;
    private static final int HELP_WIDTH = 110;
    private static final List<String> WORKLOADS = List.of("deflate", "futureChains", "flood1");
    private static final List<String> CONTENDERS =
            List.of("ringpool", PeerPools.FIXED_THREAD_POOL, "fjp-lifo", "jctools");

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    @Mixin
    private InputOption input = new InputOption();

    @Mixin
    private RunOptions options = RunOptions.brief();

    @Mixin
    private OutputOptions outputs = new OutputOptions();

    private Main() {}

    /** Runs the tool. */
    public static void main(String[] arguments) {
        System.exit(run(writer(System.out), writer(System.err), arguments));
    }

    /** Runs the tool, and returns its exit code. */
    static int run(PrintWriter out, PrintWriter err, String... arguments) {
        CommandLine tool = new CommandLine(new Main());
        Stream.concat(Stream.of(tool), tool.getSubcommands().values().stream())
                .forEach(command -> command.getCommandSpec()
                        .usageMessage()
                        .sortOptions(false)
                        .abbreviateSynopsis(true)
                        .width(HELP_WIDTH)
                        .longOptionsMaxWidth(30));
        return tool.setOut(out)
                .setErr(err)
                .setExpandAtFiles(false)
                .setExecutionStrategy(Main::execute)
                .setParameterExceptionHandler((failure, given) -> refuse(err, explain(failure)))
                .setExecutionExceptionHandler((failure, command, parsed) -> {
                    if (failure instanceof BadInputException) {
                        return refuse(err, String.valueOf(failure.getMessage()));
                    }
                    throw failure;
                })
                .execute(arguments);
    }

    @Override
    public Integer call() throws InterruptedException {
        Path file = input.checked();
        Comparison comparison = new Comparison(command, options, outputs, List.of(), file);
        WholeFileJob.run(file, out());
        return comparison.run(
                Planner.plan(new PoolSuite(List.of()), WORKLOADS, CONTENDERS, PoolsCommand.oneWorkerPerCore()));
    }

    /** A flag before the command would go to the main job, which is not run, and so be lost without a word. */
    private static int execute(ParseResult parsed) {
        if (parsed.hasSubcommand()
                && !parsed.isUsageHelpRequested()
                && !parsed.matchedOptions().isEmpty()) {
            throw new ParameterException(
                    parsed.commandSpec().commandLine(),
                    parsed.matchedOptions().get(0).longestName() + " must come after the command");
        }
        requireListsToHoldValues(parsed.hasSubcommand() ? parsed.subcommand() : parsed);
        return new CommandLine.RunLast().execute(parsed);
    }

    /** A list of nothing but commas, as from unset shell variables, would otherwise stand for the default. */
    private static void requireListsToHoldValues(ParseResult parsed) {
        for (OptionSpec option : parsed.matchedOptions()) {
            if (option.isMultiValue() && option.stringValues().isEmpty()) {
                throw new ParameterException(parsed.commandSpec().commandLine(), option.longestName() + " is empty");
            }
        }
    }

    private static String explain(ParameterException failure) {
        CommandSpec command = failure.getCommandLine().getCommandSpec();
        String help = " See `" + command.qualifiedName() + " --help`.";
        if (failure instanceof UnmatchedArgumentException unmatched
                && !unmatched.getUnmatched().isEmpty()) {
            String word = unmatched.getUnmatched().get(0);
            if (word.startsWith("-")) {
                return "Unknown flag \"" + word + "\". Nearest: "
                        + Spelling.nearest(
                                word.replaceFirst("=.*", ""),
                                command.optionsMap().keySet()) + "." + help;
            }
            if (!command.subcommands().isEmpty()) {
                return "Unknown command \"" + word + "\". Nearest: "
                        + Spelling.nearest(word, command.subcommands().keySet()) + "." + help;
            }
            return "Unexpected word \"" + word + "\". A list has commas and no spaces." + help;
        }
        return failure.getMessage() + "." + help;
    }

    private static int refuse(PrintWriter err, String message) {
        err.println("bench/run: " + Text.oneLine(message));
        return BAD_INPUT;
    }

    /** UTF-8 whatever the locale, since under the C locale Java 17 would print the plus-minus sign as a question mark. */
    private static PrintWriter writer(OutputStream stream) {
        return new PrintWriter(stream, true, StandardCharsets.UTF_8);
    }
}
