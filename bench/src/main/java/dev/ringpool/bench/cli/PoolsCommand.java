package dev.ringpool.bench.cli;

import dev.ringpool.bench.api.Knob;
import dev.ringpool.bench.run.Planner;
import dev.ringpool.bench.run.Step;
import dev.ringpool.bench.suites.PoolSuite;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code bench/run pools}. */
@Command(name = "pools", description = "Compare executors. A flag that takes a list makes a sweep.")
final class PoolsCommand extends Subcommand {
    private static final long HIGHEST_RATE = 1_000_000_000;
    private static final long DEEPEST_CUTOFF = 1000;

    @Mixin
    private Selection selection = new Selection();

    @Option(names = "--workers", split = ",", paramLabel = "N", description = "Worker threads (default: one per core).")
    private List<String> workers = new ArrayList<>();

    @Option(
            names = "--task-size",
            split = ",",
            paramLabel = "TIME",
            description = "CPU time of each task, as in 0,1us,100us.")
    private List<String> taskSizes = new ArrayList<>();

    @Option(
            names = "--rate",
            split = ",",
            paramLabel = "N",
            description = "Tasks per second for latency (default: 2000, or fewer if tasks are long).")
    private List<String> rates = new ArrayList<>();

    @Option(
            names = "--cutoff",
            split = ",",
            paramLabel = "N",
            description =
                    "Levels of recursion that fork, for every pool (default: tuned for ForkJoinPool, all for RingPool).")
    private List<String> cutoffs = new ArrayList<>();

    @Option(
            names = "--after-others",
            split = ",",
            paramLabel = "TIME",
            description = "First run other workloads for this long in each fork, as in 0,1s.")
    private List<String> afterOthers = new ArrayList<>();

    @Mixin
    private InputOption input = new InputOption();

    @Mixin
    private JarOption userJars = new JarOption();

    @Mixin
    private RunOptions options = new RunOptions();

    @Mixin
    private OutputOptions outputs = new OutputOptions();

    /** The settings of a pool when no flag changes them. */
    static List<Map<Knob, Long>> oneWorkerPerCore() {
        return List.of(Map.of(Knob.WORKERS, (long) Runtime.getRuntime().availableProcessors()));
    }

    @Override
    public Integer call() throws InterruptedException {
        List<Long> taskNanos = taskSizes.stream()
                .map(size -> Values.time("--task-size", size, Duration.ZERO, Duration.ofSeconds(1))
                        .toNanos())
                .toList();
        List<Map<Knob, Long>> points = Planner.cross(
                oneWorkerPerCore(), Knob.WORKERS, Values.wholes("--workers", workers, 1, Selection.MOST_THREADS));
        points = Planner.cross(points, Knob.PRODUCERS, selection.producers());
        points = Planner.cross(points, Knob.TASK_NANOS, taskNanos);
        points = Planner.cross(points, Knob.RATE, Values.wholes("--rate", rates, 1, HIGHEST_RATE));
        points = Planner.cross(points, Knob.CUTOFF, Values.wholes("--cutoff", cutoffs, 0, DEEPEST_CUTOFF));
        points = Planner.cross(
                points,
                Knob.AFTER_OTHERS,
                afterOthers.stream()
                        .map(time -> Values.time("--after-others", time, Duration.ZERO, Duration.ofHours(1))
                                .toMillis())
                        .toList());
        boolean namesAFile = command.commandLine().getParseResult().hasMatchedOption("--input");
        List<Step> steps =
                selection.plan(new PoolSuite(userJars.jars()), points, namesAFile ? List.of("deflate") : List.of());
        return new Comparison(command, options, outputs, userJars.jars(), input.checked()).run(steps);
    }
}
