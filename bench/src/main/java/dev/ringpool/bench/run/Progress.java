package dev.ringpool.bench.run;

import dev.ringpool.bench.report.Text;
import dev.ringpool.bench.results.Effort;
import java.io.PrintWriter;

/** Shows which fork is running and how long the rest will take. */
final class Progress {
    /** Starting a JVM and its contender; only the first estimate rests on this. */
    private static final long FORK_OVERHEAD_MILLIS = 1000;

    private static final String ERASE_LINE = "\r\033[K";

    /** Set by {@code bench/run} when standard error is a terminal, where one line can be rewritten. */
    private final boolean inPlace = Boolean.getBoolean("ringpool.bench.terminal");

    private final PrintWriter out;
    private final long plannedMillis;
    private final long startedAt = System.nanoTime();
    private int total;
    private int begun;

    Progress(PrintWriter out, int forks, Effort effort) {
        this.out = out;
        total = forks;
        plannedMillis = effort.warmupMillis() + effort.timeMillis() + FORK_OVERHEAD_MILLIS;
    }

    void begin(String what) {
        long millisEach = (plannedMillis + (System.nanoTime() - startedAt) / 1_000_000) / (begun + 1);
        long seconds = (millisEach * (total - begun) + 999) / 1000;
        begun++;
        String left = seconds < 90 ? seconds + " s" : (seconds + 30) / 60 + " min";
        String line = "[" + begun + "/" + total + "] " + left + " left: " + Text.oneLine(what);
        out.print(inPlace ? ERASE_LINE + line : line + "\n");
        out.flush();
    }

    /** Takes a fork that will not be run out of the total. */
    void skip() {
        total--;
    }

    /** Makes room for other output. */
    void clear() {
        if (inPlace) {
            out.print(ERASE_LINE);
            out.flush();
        }
    }
}
