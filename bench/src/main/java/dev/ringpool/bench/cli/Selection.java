package dev.ringpool.bench.cli;

import dev.ringpool.bench.api.Knob;
import dev.ringpool.bench.api.Workload;
import dev.ringpool.bench.run.Planner;
import dev.ringpool.bench.run.Step;
import dev.ringpool.bench.suites.Roster;
import dev.ringpool.bench.suites.Suite;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import picocli.CommandLine.Option;

/** The flags that pick what to compare. */
final class Selection {
    /** Beyond this, threads cost more memory than the forks are given. */
    static final int MOST_THREADS = 1024;

    private static final int MOST_CAPACITY = 1 << 24;

    @Option(
            names = "--contenders",
            split = ",",
            paramLabel = "NAME",
            description = "Names or groups, such as peers or all (default: ours and the peers).")
    private List<String> contenders = new ArrayList<>();

    @Option(
            names = "--workloads",
            split = ",",
            paramLabel = "NAME",
            description = "Names or groups, such as all (default: a few for pools, all for queues).")
    private List<String> workloads = new ArrayList<>();

    @Option(names = "--producers", split = ",", paramLabel = "N", description = "Threads that submit or offer.")
    private List<String> producers = new ArrayList<>();

    @Option(
            names = "--capacity",
            split = ",",
            paramLabel = "N",
            description =
                    "Queue capacity. A full pool runs the task on the caller (default: no bound for pools, 65536 for queues).")
    private List<String> capacities = new ArrayList<>();

    List<Long> producers() {
        return Values.wholes("--producers", producers, 1, MOST_THREADS);
    }

    /** Plans the run. The implied workloads, which another flag calls for, join the default ones. */
    List<Step> plan(Suite suite, List<Map<Knob, Long>> points, List<String> implied) {
        return Planner.plan(
                suite,
                workloads.isEmpty() ? defaultWorkloads(suite, points.get(0).keySet(), implied) : orDefault(workloads),
                orDefault(contenders),
                Planner.cross(points, Knob.CAPACITY, Values.wholes("--capacity", capacities, 1, MOST_CAPACITY)));
    }

    /** A flag that changes none of the default workloads brings in those that it does change. */
    private static List<String> defaultWorkloads(Suite suite, Set<Knob> knobs, List<String> implied) {
        List<String> names = new ArrayList<>(List.of(Roster.DEFAULT));
        List<? extends Workload> usual = suite.workloads().expand(names);
        for (Knob knob : knobs) {
            if (usual.stream().noneMatch(workload -> Planner.takes(workload, knob))) {
                suite.workloads().members().stream()
                        .filter(workload -> Planner.takes(workload, knob))
                        .forEach(workload -> names.add(workload.name()));
            }
        }
        names.addAll(implied);
        return names;
    }

    private static List<String> orDefault(List<String> names) {
        return names.isEmpty()
                ? List.of(Roster.DEFAULT)
                : names.stream().map(String::strip).toList();
    }
}
