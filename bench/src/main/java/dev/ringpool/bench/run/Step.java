package dev.ringpool.bench.run;

import dev.ringpool.bench.api.Contender;
import dev.ringpool.bench.api.Knob;
import dev.ringpool.bench.api.Metric;
import dev.ringpool.bench.api.Workload;
import dev.ringpool.bench.results.Case;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * One case of a plan, with the contenders that enter it.
 *
 * @param suite the suite's name
 * @param workload what they are given
 * @param knobs the settings that the user chose or that always apply
 * @param contenders who enters
 */
public record Step(String suite, Workload workload, Map<Knob, Long> knobs, List<Contender> contenders) {
    /** The case as it is saved. */
    Case toCase() {
        Map<String, Long> settings = new TreeMap<>();
        knobs.forEach((knob, value) -> settings.put(knob.key(), value));
        Metric metric = workload.metric();
        return new Case(suite, workload.name(), settings, metric.unit(workload.counts()), metric.higherIsBetter());
    }
}
