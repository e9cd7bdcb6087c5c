package dev.ringpool.bench.run;

import com.sun.management.OperatingSystemMXBean;
import dev.ringpool.bench.api.BadInputException;
import dev.ringpool.bench.results.Machine;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Describes this machine and the JVM that the forks will run on. */
public final class MachineProbe {
    private static final int OLDEST_JAVA = 17;
    private static final long PATIENCE_SECONDS = 30;

    private MachineProbe() {}

    /** The launcher that {@code --java} means: the path itself, or the one inside the JDK that it names. */
    public static Path launcher(Path javaOrHome) {
        return Files.isDirectory(javaOrHome) ? javaOrHome.resolve("bin").resolve("java") : javaOrHome;
    }

    /** Describes the machine. It starts the JVM once, which also shows that the launcher and the flags work. */
    public static Machine describe(Path java, List<String> jvmFlags) throws InterruptedException {
        String settings = showSettings(java, jvmFlags);
        String version = property(settings, "java.specification.version");
        if (!version.matches("\\d{1,4}") || Integer.parseInt(version) < OLDEST_JAVA) {
            throw new BadInputException("--java " + java + " is not Java " + OLDEST_JAVA
                    + " or newer. Name a JDK's folder or its bin/java.");
        }
        return new Machine(
                processor(),
                Runtime.getRuntime().availableProcessors(),
                ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getTotalMemorySize(),
                System.getProperty("os.name") + " " + System.getProperty("os.arch"),
                property(settings, "java.vm.name") + " " + property(settings, "java.runtime.version"));
    }

    private static String showSettings(Path java, List<String> jvmFlags) throws InterruptedException {
        List<String> command = new ArrayList<>(List.of(java.toString()));
        command.addAll(jvmFlags);
        command.addAll(List.of("-XshowSettings:properties", "-version"));
        try {
            Path output = Files.createTempFile("ringpool-bench", ".txt");
            try {
                Process process = new ProcessBuilder(command)
                        .redirectErrorStream(true)
                        .redirectOutput(output.toFile())
                        .start();
                boolean succeeded = process.waitFor(PATIENCE_SECONDS, TimeUnit.SECONDS) && process.exitValue() == 0;
                process.destroyForcibly();
                String text = new String(Files.readAllBytes(output), Charset.defaultCharset());
                if (!succeeded) {
                    throw new BadInputException(java + " does not start: "
                            + text.lines().findFirst().orElse("it gave no reason") + ". Check --java and --jvm-arg.");
                }
                return text;
            } finally {
                Files.delete(output);
            }
        } catch (IOException failure) {
            throw new BadInputException(
                    "--java " + java + " cannot be run. Name a JDK's folder or its bin/java.", failure);
        }
    }

    private static String property(String settings, String name) {
        Matcher line = Pattern.compile(Pattern.quote(name) + " = (.*)").matcher(settings);
        return line.find() ? line.group(1).strip() : "unknown";
    }

    /** Java has no call for the CPU's model, so this is known only on Linux and Windows. */
    private static String processor() {
        String fallback =
                System.getenv().getOrDefault("PROCESSOR_IDENTIFIER", System.getProperty("os.arch") + " processor");
        try (Stream<String> lines = Files.lines(Path.of("/proc/cpuinfo"))) {
            return lines.filter(line -> line.startsWith("model name"))
                    .map(line -> line.substring(line.indexOf(':') + 1).strip())
                    .findFirst()
                    .orElse(fallback);
        } catch (IOException notLinux) {
            return fallback;
        }
    }
}
