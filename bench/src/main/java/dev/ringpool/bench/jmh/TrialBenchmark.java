package dev.ringpool.bench.jmh;

import dev.ringpool.bench.api.Figures;
import dev.ringpool.bench.api.Knob;
import dev.ringpool.bench.api.Settings;
import dev.ringpool.bench.api.Trial;
import dev.ringpool.bench.suites.PoolSuite;
import dev.ringpool.bench.suites.QueueSuite;
import dev.ringpool.bench.suites.Suite;
import java.io.File;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.runner.IterationType;

/** The one JMH benchmark. An invocation is one round of the trial that the parameters name. JMH subclasses it. */
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters and calls the set-up methods before anything else.
public class TrialBenchmark {
    /** JMH counts rounds; this figure turns them into tasks. */
    static final String TASKS_PER_ROUND = "tasksPerRound";

    /** Starts the line on which a fork reports why it failed. */
    static final String FAILURE = "Trial failed: ";

    @Param("pools")
    public String suite;

    @Param("flood1")
    public String workload;

    @Param("ringpool")
    public String contender;

    /** Pairs such as {@code WORKERS=2}, with spaces between them. */
    @Param("")
    public String knobs;

    @Param("")
    public String input;

    @Param("")
    public String jars;

    @Param("1000")
    public double stepsPerMicrosecond;

    private Trial trial;
    private Set<Long> harness;
    private ThreadUsage usageAtStart;
    private long startedAt;
    private long rounds;
    private long tasks;
    private int measuredIterations;
    private int iterations;
    private boolean restsBetweenRounds;

    /** Starts the contender and prepares the workload. */
    @Setup(Level.Trial)
    public void open() throws Exception {
        // JMH would pass these streams straight to the terminal. The process's own end up in the fork's log.
        System.setOut(new PrintStream(new FileOutputStream(FileDescriptor.out), true, Charset.defaultCharset()));
        System.setErr(new PrintStream(new FileOutputStream(FileDescriptor.err), true, Charset.defaultCharset()));
        Thread.setDefaultUncaughtExceptionHandler((thread, thrown) -> abandon(thrown));
        ProcessHandle.current().parent().ifPresent(TrialBenchmark::endWith);
        harness = ThreadUsage.otherThreads();
        Map<Knob, Long> values = parts(knobs, " ")
                .map(pair -> pair.split("=", 2))
                .collect(Collectors.toMap(pair -> Knob.valueOf(pair[0]), pair -> Long.valueOf(pair[1])));
        try {
            Suite chosen = suite.equals(QueueSuite.NAME)
                    ? new QueueSuite()
                    : new PoolSuite(
                            parts(jars, File.pathSeparator).map(Path::of).toList());
            trial = chosen.open(workload, contender, new Settings(values, Path.of(input), stepsPerMicrosecond));
        } catch (Exception | Error thrown) {
            abandon(thrown);
        }
    }

    /** Notes where the counts stand. */
    @Setup(Level.Iteration)
    public void startIteration(IterationParams iteration) {
        if (iteration.getType() == IterationType.MEASUREMENT && measuredIterations++ == 0) {
            trial.forkFigures();
        }
        restsBetweenRounds = iterations++ == 0 && iteration.getType() == IterationType.WARMUP;
        rounds = 0;
        tasks = 0;
        startedAt = System.nanoTime();
        usageAtStart = new ThreadUsage(harness);
    }

    /** Runs one round. */
    @Benchmark
    public void round() {
        try {
            tasks += trial.runRound();
            rounds++;
            if (restsBetweenRounds) {
                trial.rest();
            }
        } catch (Exception | Error thrown) {
            abandon(thrown);
        }
    }

    /** Works out the iteration's figures. */
    @TearDown(Level.Iteration)
    public void endIteration(IterationParams iteration) {
        ThreadUsage usage = new ThreadUsage(harness);
        double seconds = (System.nanoTime() - startedAt) / 1e9;
        double cpuNanos = Math.max(1, usage.cpuNanosSince(usageAtStart));
        Map<String, Double> figures = new HashMap<>(trial.iterationFigures());
        figures.put(TASKS_PER_ROUND, (double) tasks / rounds);
        figures.put(Figures.PER_CPU_SECOND, tasks * 1e9 / cpuNanos);
        figures.put(Figures.CPU_PER_SECOND, cpuNanos / seconds);
        if (tasks > 0) {
            figures.put(Figures.CPU_PER_TASK, cpuNanos / tasks);
            figures.put(Figures.BYTES_PER_TASK, (double) usage.bytesSince(usageAtStart) / tasks);
        }
        if (measuredIterations == iteration.getCount()) {
            figures.putAll(trial.forkFigures());
        }
        FigureCarrier.carry(figures);
    }

    /** Stops the contender and makes the last checks. */
    @TearDown(Level.Trial)
    public void close() {
        try {
            trial.finish();
        } catch (Exception | Error thrown) {
            abandon(thrown);
        }
    }

    /** Leaves no busy fork behind when the tool is killed. */
    @SuppressWarnings("FutureReturnValueIgnored") // Nothing runs after a halt.
    private static void endWith(ProcessHandle tool) {
        tool.onExit().thenRun(() -> Runtime.getRuntime().halt(1));
    }

    /** Ends the fork at once. Left to JMH, a failure would wait for the broken contender's threads. */
    private static void abandon(Throwable thrown) {
        System.err.println(FAILURE + thrown);
        thrown.printStackTrace(System.err);
        Runtime.getRuntime().halt(1);
    }

    private static Stream<String> parts(String text, String separator) {
        return Arrays.stream(text.split(separator)).filter(part -> !part.isEmpty());
    }
}
