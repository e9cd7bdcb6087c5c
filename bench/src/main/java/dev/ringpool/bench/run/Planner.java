package dev.ringpool.bench.run;

import dev.ringpool.bench.api.BadInputException;
import dev.ringpool.bench.api.Contender;
import dev.ringpool.bench.api.Knob;
import dev.ringpool.bench.api.Workload;
import dev.ringpool.bench.suites.Suite;
import dev.ringpool.bench.workloads.Latency;
import dev.ringpool.bench.workloads.cold.ColdWorkload;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Turns names and lists of values into the cases to run. */
public final class Planner {
    private Planner() {}

    /**
     * Plans every workload at every combination of the settings that change it.
     *
     * @param points the combinations, as made by {@link #cross}
     */
    public static List<Step> plan(
            Suite suite, List<String> workloads, List<String> contenders, List<Map<Knob, Long>> points) {
        List<? extends Contender> chosen = suite.contenders().expand(contenders);
        List<Step> steps = new ArrayList<>();
        for (Workload workload : suite.workloads().expand(workloads)) {
            String name = workload.name();
            for (Map<Knob, Long> knobs : points.stream()
                    .map(point -> usedBy(workload, point))
                    .distinct()
                    .toList()) {
                List<Contender> entrants = chosen.stream()
                        .filter(contender ->
                                contenders.contains(contender.name()) || suite.belongsIn(name, contender.name()))
                        .filter(contender -> suite.canRun(name, contender.name(), knobs))
                        .map(Contender.class::cast)
                        .toList();
                if (!entrants.isEmpty()) {
                    steps.add(new Step(suite.name(), workload, knobs, entrants));
                }
            }
        }
        if (steps.isEmpty()) {
            throw new BadInputException("None of the contenders " + contenders + " can run the workloads " + workloads
                    + " with these settings. `bench/run list` says what each needs.");
        }
        requireEveryKnobUsed(steps, points);
        return steps;
    }

    /** Each point once for each of the values, or the points as they are when there are no values. */
    public static List<Map<Knob, Long>> cross(List<Map<Knob, Long>> points, Knob knob, List<Long> values) {
        if (values.isEmpty()) {
            return points;
        }
        List<Map<Knob, Long>> crossed = new ArrayList<>();
        for (Map<Knob, Long> point : points) {
            for (Long value : values) {
                Map<Knob, Long> next = new HashMap<>(point);
                next.put(knob, value);
                crossed.add(next);
            }
        }
        return crossed;
    }

    /** Whether the knob changes the workload. Two apply whatever a user's workload declares. */
    public static boolean takes(Workload workload, Knob knob) {
        return switch (knob) {
            case WORKERS -> true;
            case AFTER_OTHERS -> !(workload instanceof ColdWorkload);
            default -> workload.knobs().contains(knob);
        };
    }

    private static Map<Knob, Long> usedBy(Workload workload, Map<Knob, Long> point) {
        Map<Knob, Long> used = new HashMap<>(point);
        used.keySet().removeIf(knob -> !takes(workload, knob));
        if (takes(workload, Knob.RATE)) {
            used.putIfAbsent(Knob.RATE, Latency.lightRate(used.getOrDefault(Knob.TASK_NANOS, 0L)));
        }
        return used;
    }

    private static void requireEveryKnobUsed(List<Step> steps, List<Map<Knob, Long>> points) {
        for (Knob knob : points.get(0).keySet()) {
            if (steps.stream().noneMatch(step -> step.knobs().containsKey(knob))) {
                throw new BadInputException(knob.flag()
                        + " changes none of the chosen workloads. `bench/run list` shows the flags that each takes.");
            }
        }
    }
}
