package dev.ringpool.bench.api;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/**
 * The settings of one case, which are the same for all its contenders.
 *
 * @param knobs the values that were set; a workload has its own default for the others
 * @param input the file for workloads that read one
 * @param stepsPerMicrosecond this machine's speed at {@link BusyWork}, measured once for the whole run
 */
public record Settings(Map<Knob, Long> knobs, Path input, double stepsPerMicrosecond) {
    /** Copies the map. */
    public Settings {
        knobs = Map.copyOf(knobs);
    }

    /** The knob's value, or the given default when it was not set. */
    public int get(Knob knob, int unset) {
        return Math.toIntExact(knobs.getOrDefault(knob, (long) unset));
    }

    /** The number of {@link BusyWork} steps that take about the given time. */
    public int stepsFor(long nanos) {
        return (int) Math.round(nanos * stepsPerMicrosecond / 1000);
    }

    /** These settings with one knob changed. */
    public Settings with(Knob knob, long value) {
        Map<Knob, Long> changed = new HashMap<>(knobs);
        changed.put(knob, value);
        return new Settings(changed, input, stepsPerMicrosecond);
    }
}
