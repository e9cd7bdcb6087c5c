package dev.ringpool.bench.cli;

import dev.ringpool.bench.report.Tables;
import dev.ringpool.bench.report.Text;
import dev.ringpool.bench.results.ResultFile;
import dev.ringpool.bench.results.Results;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code bench/run compare}. */
@Command(name = "compare", description = "Show how each row changed between two saved runs.")
@SuppressWarnings("NullAway.Init") // picocli sets the annotated fields.
final class CompareCommand extends Subcommand {
    @Parameters(index = "0", paramLabel = "BEFORE", description = "The earlier results.")
    private Path beforeFile;

    @Parameters(index = "1", paramLabel = "AFTER", description = "The later results.")
    private Path afterFile;

    @Override
    public Integer call() {
        Results before = ResultFile.read(beforeFile);
        Results after = ResultFile.read(afterFile);
        out().println("Before: " + describe(beforeFile, before));
        out().println("After:  " + describe(afterFile, after));
        if (!before.machine().equals(after.machine())
                || !before.effort().jvmFlags().equals(after.effort().jvmFlags())) {
            out().println("The machine, the JDK or the JVM flags differ, which changes the figures too.");
        }
        out().println();
        out().println(Tables.comparison(before, after).toText());
        out().println(Tables.legend(before, after));
        return 0;
    }

    private static String describe(Path file, Results results) {
        return Text.oneLine(file + ", " + results.startedAt() + (results.complete() ? ", " : ", stopped early, ")
                + results.machine().describe());
    }
}
