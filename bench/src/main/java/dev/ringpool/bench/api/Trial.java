package dev.ringpool.bench.api;

import java.util.Map;

/** One contender doing one workload. All methods are called on JMH's benchmark thread. */
@FunctionalInterface
public interface Trial {
    /**
     * Does the job once, checks that all of it was done, and throws if it was not. A round should take between a tenth
     * of a millisecond and a tenth of a second.
     *
     * @return how many tasks or items the round completed
     */
    long runRound() throws Exception;

    /**
     * Leaves the cores to the compiler for a moment. Called between the rounds of the first half of the warm-up, for
     * trials whose threads would otherwise never stop.
     */
    default void rest() throws Exception {}

    /** Further figures, covering the time since the last call. Called after each iteration. */
    default Map<String, Double> iterationFigures() {
        return Map.of();
    }

    /** Further figures, covering the time since the last call. Called at both ends of a fork's measured time. */
    default Map<String, Double> forkFigures() {
        return Map.of();
    }

    /** Stops the trial's own threads and makes its last checks. */
    default void finish() throws Exception {}
}
