package dev.ringpool.bench.results;

import java.util.List;

/**
 * How long and how often each row is measured.
 *
 * @param forks the number of fresh JVMs per row
 * @param warmupMillis the unmeasured time in each fork
 * @param timeMillis the measured time in each fork
 * @param iterations how many samples the measured time is cut into
 * @param jvmFlags the flags of each fork
 */
public record Effort(int forks, long warmupMillis, long timeMillis, int iterations, List<String> jvmFlags) {
    /** Copies the list. */
    public Effort {
        jvmFlags = List.copyOf(jvmFlags);
    }

    /** What every row of two merged runs got at least. */
    Effort least(Effort other) {
        return new Effort(
                Math.min(forks, other.forks),
                Math.min(warmupMillis, other.warmupMillis),
                Math.min(timeMillis, other.timeMillis),
                Math.min(iterations, other.iterations),
                jvmFlags);
    }

    /** One line for the head of a report. */
    public String describe() {
        return forks + (forks == 1 ? " fork" : " forks") + " per row, each " + warmupMillis + " ms of warm-up and "
                + timeMillis + " ms in " + iterations + " iterations; " + String.join(" ", jvmFlags);
    }
}
