package dev.ringpool.checks.jvm;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/** A copy of one source file of the product, which can be changed and then compiled to stand in for the real class. */
public record Source(String file, String text) {
    private static final List<String> ROOTS = List.of("queues/src/main/java", "executor/src/main/java");

    /** A comment, or else in group 1 a literal, a word or any other character. */
    private static final Pattern TOKEN =
            Pattern.compile("//.*|/\\*(?s:.*?)\\*/|(\"(?:[^\"\\\\]|\\\\.)*+\"|'(?:[^'\\\\]|\\\\.)'|\\w+|\\S)");

    /** Finds a top-level class by its simple name, in whatever package it is. */
    public static Source of(String className) {
        String file = className + ".java";
        List<Path> found = new ArrayList<>();
        try {
            for (String root : ROOTS) {
                try (Stream<Path> paths = Files.walk(Jvm.projectDirectory().resolve(root))) {
                    paths.filter(path -> path.endsWith(file)).forEach(found::add);
                }
            }
            if (found.size() != 1) {
                throw new IllegalStateException(
                        ROOTS + " hold " + file + " " + found.size() + " times, not once. Update the class's name.");
            }
            return new Source(file, Files.readString(found.get(0)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /**
     * Matches by tokens, so layout and comments make no difference. Throws unless the original code is there exactly
     * once, and then names the change.
     */
    public Source replace(String change, String original, String replacement) {
        List<MatchResult> tokens = tokens(text);
        List<String> words = tokens.stream().map(MatchResult::group).toList();
        List<String> wanted = tokens(original).stream().map(MatchResult::group).toList();
        int first = Collections.indexOfSubList(words, wanted);
        if (first < 0 || first != Collections.lastIndexOfSubList(words, wanted)) {
            throw new IllegalStateException(change + " no longer applies: " + file + " holds `" + original + "` "
                    + (first < 0 ? "nowhere" : "more than once") + ". Update it to match the source.");
        }
        int start = tokens.get(first).start();
        int end = tokens.get(first + wanted.size() - 1).end();
        return new Source(file, text.substring(0, start) + replacement + text.substring(end));
    }

    private static List<MatchResult> tokens(String code) {
        return TOKEN.matcher(code)
                .results()
                .filter(match -> match.group(1) != null)
                .toList();
    }

    /** Returns a directory for {@link Jvm#classesFirst}. */
    public Path compile() {
        try {
            Path directory = Files.createTempDirectory(
                    Files.createDirectories(Jvm.buildDirectory().resolve("changed-classes")), null);
            Path source = Files.writeString(directory.resolve(file), text);
            String classPath = System.getProperty("java.class.path");
            String[] arguments = {
                "-proc:none",
                "-source",
                "17",
                "-target",
                "17",
                "-cp",
                classPath,
                "-d",
                directory.toString(),
                source.toString()
            };
            ByteArrayOutputStream messages = new ByteArrayOutputStream();
            if (ToolProvider.getSystemJavaCompiler().run(null, messages, messages, arguments) != 0) {
                throw new IllegalStateException(
                        "The changed " + file + " does not compile:\n" + messages.toString(StandardCharsets.UTF_8));
            }
            return directory;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
