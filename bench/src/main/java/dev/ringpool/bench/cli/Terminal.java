package dev.ringpool.bench.cli;

import dev.ringpool.bench.report.Table;
import dev.ringpool.bench.report.Tables;
import dev.ringpool.bench.report.Text;
import dev.ringpool.bench.results.Results;
import java.io.PrintWriter;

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
        Table summary = Tables.summary(results);
        if (summary.lines().size() > 1) {
            out.println(summary.toText());
        }
        out.println(Tables.LEGEND);
        if (!results.complete()) {
            out.println(Tables.STOPPED_EARLY);
        }
    }
}
