package dev.ringpool.checks.jvm;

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

/** A copy of one source file of the project, which can be changed and then compiled to stand in for the real class. */
public record Source(String file, String text) {
    /** Takes a path from the project's root. */
    public static Source of(String file) {
        try {
            return new Source(
                    file,
                    Files.readString(Jvm.buildDirectory()
                            .resolve("../../..")
                            .resolve(file)
                            .normalize()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** White space is ignored. Throws unless the original code is there exactly once, and names the change if so. */
    public Source replace(String change, String original, String replacement) {
        String pattern =
                Arrays.stream(original.split("\\s+")).map(Pattern::quote).collect(Collectors.joining("\\s+"));
        Matcher matcher = Pattern.compile(pattern).matcher(text);
        long matches = matcher.results().count();
        if (matches != 1) {
            throw new IllegalStateException(change + " no longer applies: " + file + " holds `" + original + "` "
                    + matches + " times, not once. Update it to match the source.");
        }
        return new Source(file, matcher.replaceFirst(Matcher.quoteReplacement(replacement)));
    }

    /** Returns a directory for {@link Jvm#classesFirst}. */
    public Path compile() {
        try {
            Path directory = Files.createTempDirectory(
                    Files.createDirectories(Jvm.buildDirectory().resolve("changed-classes")), null);
            Path source = Files.writeString(directory.resolve(Path.of(file).getFileName()), text);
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
            if (ToolProvider.getSystemJavaCompiler().run(null, messages, messages, arguments.toArray(String[]::new))
                    != 0) {
                throw new IllegalStateException(
                        "The changed " + file + " does not compile:\n" + messages.toString(StandardCharsets.UTF_8));
            }
            return directory;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
