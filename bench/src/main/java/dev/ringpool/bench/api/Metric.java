package dev.ringpool.bench.api;

/** What a workload ranks its contenders by. */
public enum Metric {
    THROUGHPUT(Figures.THROUGHPUT, "%s/s", true),
    PER_CPU_SECOND(Figures.PER_CPU_SECOND, "%s/CPU s", true),
    P99_LATENCY(Figures.latency("99"), "ns at p99", false),
    CPU_USE(Figures.CPU_PER_SECOND, "ns of CPU per second", false),
    MEDIAN_LATENCY(Figures.latency("50"), "ns at p50", false),
    COLD_TIME(Figures.COLD_NANOS, "ns in a fresh JVM", false);

    private final String figure;
    private final String unit;
    private final boolean higherIsBetter;

    Metric(String figure, String unit, boolean higherIsBetter) {
        this.figure = figure;
        this.unit = unit;
        this.higherIsBetter = higherIsBetter;
    }

    /** The name, among {@link Figures}, of the figure that is the score. */
    public String figure() {
        return figure;
    }

    /** The score's unit for a workload that counts the given things. */
    public String unit(String counted) {
        return unit.replace("%s", counted);
    }

    /** Whether the highest score wins. */
    public boolean higherIsBetter() {
        return higherIsBetter;
    }
}
