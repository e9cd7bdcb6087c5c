package dev.ringpool.bench.jmh;

import dev.ringpool.bench.api.Contender;
import dev.ringpool.bench.api.Figures;
import dev.ringpool.bench.results.Effort;
import dev.ringpool.bench.results.Status;
import dev.ringpool.bench.workloads.cold.ColdMain;
import dev.ringpool.bench.workloads.cold.ColdWorkload;
import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Runs the forks of a cold workload, without JMH, which would warm the JVM. Each iteration is a JVM of its own. */
record ColdRunner(Effort effort, Path java, List<Path> jars, Duration patience, Consumer<String> log, String marker) {
    /** One class from each place on the class path of a small program. A logger searches every jar that is on it. */
    private static final List<String> PROGRAM = List.of(
            ColdMain.class.getName(),
            "dev.ringpool.executor.RingPool",
            "dev.ringpool.queues.MpmcRingQueue",
            "org.slf4j.Logger",
            "org.slf4j.nop.NOPServiceProvider");

    private static final Pattern ELAPSED = Pattern.compile(ColdMain.ELAPSED + "(\\d+)");
    private static final Pattern FAILURE =
            Pattern.compile(ColdMain.FAILURE + "(?:java.lang.IllegalStateException: )?(.*)");

    /** The exit codes of a JVM that got Ctrl-C or a request to terminate. */
    private static final Set<Integer> SIGNALLED = Set.of(130, 143);

    ForkOutcome run(ColdWorkload workload, Contender contender, int workers) throws InterruptedException {
        List<String> command = new ArrayList<>(List.of(java.toString(), marker));
        // A real program meets its heap untouched.
        effort.jvmFlags().stream()
                .filter(flag -> !flag.equals(ForkRunner.PRE_TOUCH))
                .forEach(command::add);
        command.addAll(List.of(
                "-cp",
                classPath(contender),
                ColdMain.class.getName(),
                workload.name(),
                contender.name(),
                contender.getClass().getName(),
                Integer.toString(workers),
                Integer.toString(workload.backlog())));
        try {
            Path output = Files.createTempFile("ringpool-bench", ".txt");
            try {
                return timeEach(new ProcessBuilder(command).redirectErrorStream(true), output);
            } finally {
                Files.delete(output);
            }
        } catch (IOException failure) {
            return new ForkOutcome(Status.FAILED, failure.toString(), Map.of());
        }
    }

    private ForkOutcome timeEach(ProcessBuilder jvm, Path output) throws IOException, InterruptedException {
        List<Double> nanos = new ArrayList<>();
        while (nanos.size() < effort.iterations()) {
            Process process = jvm.redirectOutput(output.toFile()).start();
            try {
                if (!process.waitFor(patience.toMillis(), TimeUnit.MILLISECONDS)) {
                    return ForkOutcome.hung(patience);
                }
            } finally {
                process.destroyForcibly();
            }
            if (SIGNALLED.contains(process.exitValue())) {
                throw new InterruptedException("the fork was stopped by a signal");
            }
            String text = new String(Files.readAllBytes(output), Charset.defaultCharset());
            log.accept(text);
            Matcher elapsed = ELAPSED.matcher(text);
            if (!elapsed.find()) {
                Matcher failure = FAILURE.matcher(text);
                String reason =
                        failure.find() ? failure.group(1) : "forked VM failed with exit code " + process.exitValue();
                return new ForkOutcome(Status.FAILED, reason, Map.of());
            }
            nanos.add(Double.valueOf(elapsed.group(1)));
        }
        return new ForkOutcome(Status.OK, "", Map.of(Figures.COLD_NANOS, nanos));
    }

    private String classPath(Contender contender) {
        List<String> places =
                new ArrayList<>(PROGRAM.stream().map(ColdRunner::placeOf).toList());
        if (!ColdWorkload.CONTENDERS.contains(contender.name())) {
            jars.forEach(jar -> places.add(jar.toString()));
            places.add(System.getProperty("java.class.path"));
        }
        return String.join(File.pathSeparator, places);
    }

    private static String placeOf(String className) {
        try {
            return Path.of(Class.forName(className, false, ColdRunner.class.getClassLoader())
                            .getProtectionDomain()
                            .getCodeSource()
                            .getLocation()
                            .toURI())
                    .toString();
        } catch (ClassNotFoundException | URISyntaxException failure) {
            throw new IllegalStateException("cannot find the jar or folder of " + className, failure);
        }
    }
}
