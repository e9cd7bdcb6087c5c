package dev.ringpool.bench.cli;

import dev.ringpool.bench.api.Knob;
import dev.ringpool.bench.run.Planner;
import dev.ringpool.bench.run.Step;
import dev.ringpool.bench.suites.Roster;
import dev.ringpool.bench.suites.Suite;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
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

    @Option(names = "--workloads", split = ",", paramLabel = "NAME", description = "Names or groups (default: all).")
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

    List<Step> plan(Suite suite, List<Map<Knob, Long>> points) {
        return Planner.plan(
                suite,
                orDefault(workloads),
                orDefault(contenders),
                Planner.cross(points, Knob.CAPACITY, Values.wholes("--capacity", capacities, 1, MOST_CAPACITY)));
    }

    private static List<String> orDefault(List<String> names) {
        return names.isEmpty()
                ? List.of(Roster.DEFAULT)
                : names.stream().map(String::strip).toList();
    }
}
