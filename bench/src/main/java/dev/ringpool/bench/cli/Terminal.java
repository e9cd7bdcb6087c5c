package dev.ringpool.bench.cli;

import dev.ringpool.bench.report.Summaries;
import dev.ringpool.bench.report.Table;
import dev.ringpool.bench.report.Tables;
import dev.ringpool.bench.report.Text;
import dev.ringpool.bench.results.Results;
import java.io.PrintWriter;
import java.util.List;

/** Prints results as text. */
final class Terminal {
    private Terminal() {}

    static void printHeading(PrintWriter out, Results results) {
        out.println(Text.oneLine(results.machine().describe()));
        out.println(Text.oneLine(results.effort().describe()));
        out.println();
    }

    /** Prints the ranked tables that have not been printed yet, and then the summary. */
    static void printTables(PrintWriter out, Results results, int alreadyPrinted) {
        results.rankings().stream()
                .skip(alreadyPrinted)
                .forEach(ranking -> out.println(Tables.ranked(ranking).toText()));
        List<Table> summaries = Summaries.of(results);
        if (summaries.stream().mapToInt(summary -> summary.lines().size()).sum() > 1) {
            summaries.forEach(summary -> out.println(summary.toText()));
        }
        out.println(Tables.legend(results));
        if (!results.complete()) {
            out.println(Tables.STOPPED_EARLY);
        }
    }
}
