package dev.ringpool.bench.api;

import java.util.Set;

/** A job that every contender is given. */
public interface Workload extends Named {
    /** The figure that contenders are ranked by. */
    default Metric metric() {
        return Metric.THROUGHPUT;
    }

    /** What {@link Trial#runRound} counts, in the plural. */
    default String counts() {
        return "tasks";
    }

    /** The settings that change this workload. A sweep over any other leaves it alone. */
    default Set<Knob> knobs() {
        return Set.of(Knob.WORKERS, Knob.CAPACITY);
    }
}
