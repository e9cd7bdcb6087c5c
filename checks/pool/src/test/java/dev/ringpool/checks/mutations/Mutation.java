package dev.ringpool.checks.mutations;

import dev.ringpool.checks.jvm.Jvm;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.tools.ToolProvider;

/** One deliberate fault: in {@code file}, the code {@code original} becomes {@code broken}. White space is ignored. */
public record Mutation(String name, String file, String original, String broken, Guard guard) {

    /** Returns the broken source, or throws unless the original code is there exactly once. */
    String apply() {
        Path path = Jvm.buildDirectory().resolve("../../..").resolve(file).normalize();
        String source = read(path);
        String pattern =
                Arrays.stream(original.split("\\s+")).map(Pattern::quote).collect(Collectors.joining("\\s+"));
        Matcher matcher = Pattern.compile(pattern).matcher(source);
        long matches = matcher.results().count();
        if (matches != 1) {
            throw new IllegalStateException("Mutation " + name + " no longer applies: " + file + " holds `" + original
                    + "` " + matches + " times, not once. Update it in Mutations.java.");
        }
        return matcher.replaceFirst(Matcher.quoteReplacement(broken));
    }

    /** Compiles the one broken file, and returns a directory to put ahead of the real classes. */
    Path compile() throws IOException {
        Path directory = Files.createTempDirectory(
                Files.createDirectories(Jvm.buildDirectory().resolve("mutants")), name);
        Path source = Files.writeString(directory.resolve(Path.of(file).getFileName()), apply());
        List<String> arguments = List.of(
                "-proc:none",
                "--release",
                "17",
                "-cp",
                System.getProperty("java.class.path"),
                "-d",
                directory.toString(),
                source.toString());
        ByteArrayOutputStream messages = new ByteArrayOutputStream();
        if (ToolProvider.getSystemJavaCompiler().run(null, messages, messages, arguments.toArray(String[]::new)) != 0) {
            throw new IllegalStateException(
                    "Mutation " + name + " no longer compiles:\n" + messages.toString(StandardCharsets.UTF_8));
        }
        return directory;
    }

    /** Returns the guard's finding, or throws if it has none. A crash or a hang of the guard is not a finding. */
    public String requireCaught() throws IOException, InterruptedException {
        return guard.findFault(compile(), name);
    }

    private static String read(Path path) {
        try {
            return Files.readString(path);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public String toString() {
        return name;
    }
}
