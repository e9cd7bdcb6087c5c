package dev.ringpool.checks.schedules;

import dev.ringpool.checks.jvm.Jvm;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A JVM whose threads Fray can schedule: an installed JDK 25, linked again with Fray's hooks, and Fray's two agents. */
public final class FrayJvm {
    public static final String UNSUPPORTED =
            "The controlled schedules need Linux on x86-64 and a JDK 25. Run on that JDK, or set JDK25_HOME to it.";

    private static final String NATIVE_AGENT = "libjvmti.so";

    /** Fray's hooks fit this release's Thread class. On 17 they link, but control no thread. */
    private static final Pattern RELEASE = Pattern.compile("^JAVA_VERSION=\"(25(\\.[0-9.]+)?)\"", Pattern.MULTILINE);

    private record Jdk(Path home, String version) {}

    /** Guarded by the class's monitor. */
    private static Path estimate;

    private FrayJvm() {}

    public static boolean isSupported() {
        return ClassLoader.getSystemResource(NATIVE_AGENT) != null && findJdk().isPresent();
    }

    /** Tries JDK25_HOME, the running JDK, and those installed next to it. */
    private static Optional<Jdk> findJdk() {
        String named = System.getenv("JDK25_HOME");
        if (named != null && !named.isBlank()) {
            return Optional.of(inspect(Path.of(named))
                    .orElseThrow(() -> new IllegalArgumentException(
                            "JDK25_HOME is " + named + ", which holds no JDK 25. Correct it or unset it.")));
        }
        Path running = Path.of(System.getProperty("java.home"));
        try (Stream<Path> neighbours = Files.list(running.getParent())) {
            return Stream.concat(Stream.of(running), neighbours.sorted())
                    .flatMap(home -> inspect(home).stream())
                    .findFirst();
        } catch (IOException unlistable) {
            return inspect(running);
        }
    }

    private static Optional<Jdk> inspect(Path home) {
        try {
            Matcher release = RELEASE.matcher(Files.readString(home.resolve("release")));
            return release.find() && Files.isExecutable(home.resolve("bin/jlink"))
                    ? Optional.of(new Jdk(home, release.group(1)))
                    : Optional.empty();
        } catch (IOException noJdk) {
            return Optional.empty();
        }
    }

    public static Jvm withRingSlots(int slots) throws InterruptedException {
        Path image = image();
        return new Jvm(image)
                .classesFirst(estimate())
                .options(
                        "-javaagent:" + UpdaterSteps.writeJar(),
                        "-javaagent:" + jars("fray-instrumentation-agent"),
                        "-agentpath:" + image.resolve(NATIVE_AGENT),
                        // The pool reads the core count, and a schedule should not depend on the machine.
                        "-XX:ActiveProcessorCount=2",
                        "-XX:TieredStopAtLevel=1",
                        "-D" + Jvm.RING_SLOTS + "=" + slots);
    }

    private static synchronized Path estimate() {
        if (estimate == null) {
            estimate = TaskLength.compileEstimate();
        }
        return estimate;
    }

    private static synchronized Path image() throws InterruptedException {
        Path plugin = Path.of(jars("fray-instrumentation-jdk"));
        Jdk jdk = findJdk().orElseThrow();
        Path image =
                Jvm.buildDirectory().resolve(plugin.getFileName().toString().replace(".jar", "-" + jdk.version()));
        if (!Files.exists(image)) {
            try (InputStream agent = ClassLoader.getSystemResourceAsStream(NATIVE_AGENT)) {
                // Built aside, so that an interrupted run leaves no half of an image to be found.
                Path draft =
                        Files.createTempDirectory(Jvm.buildDirectory(), "jlink").resolve("image");
                link(jdk, plugin, draft);
                Files.copy(agent, draft.resolve(NATIVE_AGENT));
                Files.move(draft, image);
                Files.delete(draft.getParent());
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return image;
    }

    private static void link(Jdk jdk, Path plugin, Path output) throws InterruptedException {
        String libraries = jars("fray-runtime|fray-instrumentation-(base|jdk)|asm(-[a-z]+)?|kotlin-(stdlib|reflect)");
        List<String> command = List.of(
                jdk.home().resolve("bin/jlink").toString(),
                "-J-XX:TieredStopAtLevel=1",
                "-J-XX:+UseSerialGC",
                "-J-javaagent:" + plugin,
                "-J--module-path=" + libraries,
                "-J--class-path=" + libraries,
                "-J--add-modules=org.pastalab.fray.instrumentation.jdk",
                "--add-modules=java.base,java.instrument,java.logging,java.management,java.rmi,jdk.unsupported",
                "--fray-instrumentation",
                "--output=" + output);
        Jvm.execute(command, Duration.ofMinutes(3)).requireSuccess();
    }

    /** Returns the part of the class path whose artifact names match a pattern. */
    private static String jars(String artifacts) {
        return Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(entry -> new File(entry).getName().matches("(" + artifacts + ")-\\d.*\\.jar"))
                .collect(Collectors.joining(File.pathSeparator));
    }
}
