package dev.ringpool.bench.api;

import java.util.List;

/** The names of the figures that a row can hold. They are keys in saved results, so they never change. */
public final class Figures {
    /** Tasks or items per second. */
    public static final String THROUGHPUT = "perSecond";

    /** Tasks per second of CPU time, over all Java threads. */
    public static final String PER_CPU_SECOND = "perCpuSecond";

    /** Nanoseconds of CPU time per task, over all Java threads. */
    public static final String CPU_PER_TASK = "cpuNanosPerTask";

    /** Nanoseconds of CPU time per second on the clock, over all Java threads. */
    public static final String CPU_PER_SECOND = "cpuNanosPerSecond";

    /** Heap bytes allocated per task, over all Java threads. */
    public static final String BYTES_PER_TASK = "bytesPerTask";

    /** The items sent by the slowest producer, as a fraction of an equal share. */
    public static final String FAIR_SHARE = "smallestShareOfFair";

    /** Nanoseconds for a whole job in a fresh JVM, the building of the pool included. */
    public static final String COLD_NANOS = "coldNanos";

    /** The latency percentiles that are recorded. */
    public static final List<String> PERCENTILES = List.of("50", "90", "99", "99.9", "99.99", "100");

    private Figures() {}

    /** The name of one of the {@link #PERCENTILES}, in nanoseconds from due time to start. */
    public static String latency(String percentile) {
        return "latencyNanosP" + percentile;
    }
}
