package dev.ringpool.bench.results;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/**
 * One workload at one choice of settings. Its rows are ranked against each other.
 *
 * @param suite pools or queues
 * @param workload the workload's name
 * @param settings the values that were set, by {@link Knob#key}
 * @param unit the unit of the scores
 * @param higherIsBetter whether the highest score wins
 */
public record Case(String suite, String workload, Map<String, Long> settings, String unit, boolean higherIsBetter) {
    /** Copies the map. */
    public Case {
        settings = Collections.unmodifiableMap(new TreeMap<>(settings));
    }

    /** This case with one setting left out, which is what the cases of a sweep over it have in common. */
    public Case without(String key) {
        Map<String, Long> rest = new TreeMap<>(settings);
        rest.remove(key);
        return new Case(suite, workload, rest, unit, higherIsBetter);
    }
}
