package dev.ringpool.bench.jmh;

import dev.ringpool.bench.api.Contender;
import dev.ringpool.bench.api.Figures;
import dev.ringpool.bench.api.Knob;
import dev.ringpool.bench.api.Settings;
import dev.ringpool.bench.api.Workload;
import dev.ringpool.bench.results.Effort;
import dev.ringpool.bench.results.Status;
import dev.ringpool.bench.workloads.cold.ColdWorkload;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.PrintStream;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs forks one at a time, and turns a failure or a hang into an outcome like any other. */
public final class ForkRunner {
    /** The second iteration runs the code that was recompiled when the first one left its loop. */
    private static final int WARMUP_ITERATIONS = 2;

    /** Touching the heap beforehand keeps page faults out of the figures of contenders that allocate. */
    static final String PRE_TOUCH = "-XX:+AlwaysPreTouch";

    private static final List<String> HEAP = List.of("-Xms512m", "-Xmx512m", PRE_TOUCH);

    private static final Pattern COLLECTOR = Pattern.compile("-XX:\\+Use\\w+GC");
    private static final Pattern HEAP_SIZE = Pattern.compile("-Xm[sx].*");
    private static final Pattern REPORTED_FAILURE = Pattern.compile(Pattern.quote(TrialBenchmark.FAILURE) + "(.*)");
    private static final Pattern JVM_FAILURE =
            Pattern.compile("(?m)^(Unrecognized .*|Error.*|Invalid .*)|forked VM failed[^>]*");

    /** The exit codes of a JVM that got Ctrl-C or a request to terminate. */
    private static final Pattern SIGNALLED = Pattern.compile("forked VM failed with exit code (130|143)");

    static {
        // JMH's lock is machine-wide and would turn a second tool's rows into failures.
        System.setProperty("jmh.ignoreLock", "true");
        // Detection starts an extra JVM, and no benchmark here uses a Blackhole.
        System.setProperty("jmh.blackhole.autoDetect", "false");
    }

    private final Effort effort;
    private final Path java;
    private final List<Path> jars;
    private final Duration patience;
    private final Consumer<String> log;

    /** Marks this runner's forks among the process's children. */
    private final String marker = "-Dringpool.bench.fork=" + UUID.randomUUID();

    /**
     * Makes a runner.
     *
     * @param patience how long a fork may overrun before it counts as hung
     * @param log receives the output of JMH and of each fork
     */
    public ForkRunner(Effort effort, Path java, List<Path> jars, Duration patience, Consumer<String> log) {
        this.effort = effort;
        this.java = java;
        this.jars = jars;
        this.patience = patience;
        this.log = log;
    }

    /** The flags for forks: a fixed heap and G1, unless the user's own flags choose otherwise. */
    public static List<String> jvmFlags(List<String> extra) {
        List<String> flags = new ArrayList<>();
        if (extra.stream().noneMatch(HEAP_SIZE.asMatchPredicate())) {
            flags.addAll(HEAP);
        }
        // Left to itself, a JVM with one core or little memory picks the serial collector, with its cheaper barriers.
        if (extra.stream().noneMatch(COLLECTOR.asMatchPredicate())) {
            flags.add("-XX:+UseG1GC");
        }
        flags.addAll(extra);
        return flags;
    }

    /**
     * Runs one fork.
     *
     * @throws InterruptedException if the user stopped it
     */
    public ForkOutcome run(String suite, Workload workload, Contender contender, Settings settings)
            throws InterruptedException {
        if (workload instanceof ColdWorkload cold) {
            return new ColdRunner(effort, java, jars, patience, log, marker)
                    .run(cold, contender, settings.get(Knob.WORKERS, 1));
        }
        return runInJmh(suite, workload.name(), contender.name(), settings);
    }

    private ForkOutcome runInJmh(String suite, String workload, String contender, Settings settings)
            throws InterruptedException {
        ByteArrayOutputStream output = new ByteArrayOutputStream();
        PrintStream printer = new PrintStream(output, true, Charset.defaultCharset());
        Runner runner = new Runner(
                options(suite, workload, contender, settings),
                OutputFormatFactory.createFormatInstance(printer, VerboseMode.NORMAL));
        FutureTask<RunResult> fork = new FutureTask<>(runner::runSingle);
        Thread thread = new Thread(fork, "jmh");
        thread.setDaemon(true);
        thread.start();
        Duration limit =
                patience.plusMillis(settings.get(Knob.AFTER_OTHERS, 0) + effort.warmupMillis() + effort.timeMillis());
        try {
            return new ForkOutcome(Status.OK, "", figures(fork.get(limit.toMillis(), TimeUnit.MILLISECONDS)));
        } catch (TimeoutException overran) {
            return ForkOutcome.hung(limit);
        } catch (ExecutionException failure) {
            return new ForkOutcome(Status.FAILED, reason(output.toString(Charset.defaultCharset()), failure), Map.of());
        } finally {
            stopForks();
            log.accept(output.toString(Charset.defaultCharset()));
        }
    }

    /** Kills the fork that is running, if there is one. */
    public void stopForks() {
        ProcessHandle.current()
                .children()
                .filter(child -> child.info().commandLine().orElse(marker).contains(marker))
                .forEach(ProcessHandle::destroyForcibly);
    }

    private Options options(String suite, String workload, String contender, Settings settings) {
        List<String> flags = new ArrayList<>(List.of(marker, "-Djmh.shutdownTimeout=1"));
        flags.addAll(effort.jvmFlags());
        String knobs = settings.knobs().entrySet().stream()
                .map(knob -> knob.getKey().name() + "=" + knob.getValue())
                .collect(Collectors.joining(" "));
        return new OptionsBuilder()
                .include(Pattern.quote(TrialBenchmark.class.getName()))
                .param("suite", suite)
                .param("workload", workload)
                .param("contender", contender)
                .param("knobs", knobs)
                .param("input", settings.input().toString())
                .param("jars", jars.stream().map(Path::toString).collect(Collectors.joining(File.pathSeparator)))
                .param("stepsPerMicrosecond", Double.toString(settings.stepsPerMicrosecond()))
                .mode(Mode.Throughput)
                .timeUnit(TimeUnit.SECONDS)
                .forks(1)
                .syncIterations(false)
                .warmupIterations(effort.warmupMillis() == 0 ? 0 : WARMUP_ITERATIONS)
                .warmupTime(TimeValue.microseconds(effort.warmupMillis() * 1000 / WARMUP_ITERATIONS))
                .measurementIterations(effort.iterations())
                .measurementTime(TimeValue.microseconds(effort.timeMillis() * 1000 / effort.iterations()))
                .timeout(TimeValue.days(7))
                .addProfiler(FigureCarrier.class)
                .shouldFailOnError(true)
                .jvm(java.toString())
                .jvmArgs(flags.toArray(String[]::new))
                .build();
    }

    private static Map<String, List<Double>> figures(RunResult result) {
        Map<String, List<Double>> figures = new TreeMap<>();
        for (IterationResult iteration : result.getAggregatedResult().getIterationResults()) {
            double roundsPerSecond = iteration.getPrimaryResult().getScore();
            iteration.getSecondaryResults().forEach((name, figure) -> {
                boolean isCount = name.equals(TrialBenchmark.TASKS_PER_ROUND);
                figures.computeIfAbsent(isCount ? Figures.THROUGHPUT : name, absent -> new ArrayList<>())
                        .add(isCount ? figure.getScore() * roundsPerSecond : figure.getScore());
            });
        }
        return figures;
    }

    private static String reason(String output, ExecutionException failure) throws InterruptedException {
        if (SIGNALLED.matcher(output).find()) {
            throw new InterruptedException("the fork was stopped by a signal");
        }
        Matcher reported = REPORTED_FAILURE.matcher(output);
        if (reported.find()) {
            return reported.group(1).replace(IllegalStateException.class.getName() + ": ", "");
        }
        Matcher jvm = JVM_FAILURE.matcher(output);
        return jvm.find() ? jvm.group() : String.valueOf(failure.getCause());
    }
}
