package dev.ringpool.checks.jvm;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Runs a main class in a JVM of its own, on this JVM's class path. */
public final class Jvm {
    public static final String RING_SLOTS = "dev.ringpool.test.ringSlots";

    private final Path home;
    private final List<String> wrapper = new ArrayList<>();

    /** Every full collection compacts all of the heap, so that what is in use afterwards is what lives. */
    private final List<String> options =
            new ArrayList<>(List.of("-XX:+UseSerialGC", "-XX:MarkSweepAlwaysCompactCount=1"));

    private String classPath = System.getProperty("java.class.path");
    private Duration limit = Duration.ofMinutes(2);

    public Jvm() {
        this(Path.of(System.getProperty("java.home")));
    }

    public Jvm(Path home) {
        this.home = home;
    }

    /** Returns this module's build directory, whatever the working directory is. */
    public static Path buildDirectory() {
        try {
            return Path.of(Jvm.class
                            .getProtectionDomain()
                            .getCodeSource()
                            .getLocation()
                            .toURI())
                    .getParent();
        } catch (URISyntaxException e) {
            throw new IllegalStateException(e);
        }
    }

    public static Path projectDirectory() {
        return buildDirectory().resolve("../../..").normalize();
    }

    public Jvm options(String... more) {
        options.addAll(List.of(more));
        return this;
    }

    /** Starts the JVM through another command, such as {@code taskset}. */
    public Jvm under(String... command) {
        wrapper.addAll(List.of(command));
        return this;
    }

    /** Lets the classes in a directory replace those of the same name. */
    public Jvm classesFirst(Path directory) {
        classPath = directory + File.pathSeparator + classPath;
        return this;
    }

    public Jvm limit(Duration newLimit) {
        limit = newLimit;
        return this;
    }

    public Outcome run(Class<?> main, String... arguments) throws InterruptedException {
        return execute(command(main, arguments), limit);
    }

    /** Runs with no time limit and with this JVM's output, and returns the exit code. */
    public int show(Class<?> main, String... arguments) throws IOException, InterruptedException {
        Process process =
                new ProcessBuilder(command(main, arguments)).inheritIO().start();
        Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
        return process.waitFor();
    }

    private List<String> command(Class<?> main, String... arguments) {
        List<String> command = new ArrayList<>(wrapper);
        command.add(home.resolve("bin/java").toString());
        command.addAll(options);
        command.addAll(List.of("-cp", classPath, main.getName()));
        command.addAll(List.of(arguments));
        return command;
    }

    public static Outcome execute(List<String> command, Duration limit) throws InterruptedException {
        try {
            Path log = Files.createTempFile(buildDirectory(), "fork", ".log");
            Process process = new ProcessBuilder(command)
                    .redirectErrorStream(true)
                    .redirectOutput(log.toFile())
                    .start();
            try {
                boolean ended = process.waitFor(limit.toMillis(), TimeUnit.MILLISECONDS);
                String output = new String(Files.readAllBytes(log), StandardCharsets.UTF_8);
                return new Outcome(ended ? process.exitValue() : Outcome.TIMED_OUT, output);
            } finally {
                process.destroyForcibly().waitFor();
                Files.delete(log);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
