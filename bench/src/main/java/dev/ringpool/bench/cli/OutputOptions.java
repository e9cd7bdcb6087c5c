package dev.ringpool.bench.cli;

import dev.ringpool.bench.api.BadInputException;
import dev.ringpool.bench.report.Charts;
import dev.ringpool.bench.report.CsvReport;
import dev.ringpool.bench.report.HtmlReport;
import dev.ringpool.bench.report.MarkdownReport;
import dev.ringpool.bench.results.ResultFile;
import dev.ringpool.bench.results.Results;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that name the files to write. */
final class OutputOptions {
    @Option(names = "--json", paramLabel = "FILE", description = "Save the results, for `show` and `compare`.")
    private @Nullable Path json;

    @Option(names = "--csv", paramLabel = "FILE", description = "Write one line per row, for a spreadsheet.")
    private @Nullable Path csv;

    @Option(names = "--html", paramLabel = "FILE", description = "Write a self-contained report with charts.")
    private @Nullable Path html;

    @Option(names = "--svg", paramLabel = "FILE", description = "Write one chart of our ratios to the best peer.")
    private @Nullable Path svg;

    @Option(names = "--markdown", paramLabel = "FILE", description = "Write the tables as Markdown.")
    private @Nullable Path markdown;

    private record Output(String flag, Path file, Function<Results, String> render) {}

    private List<Output> outputs() {
        List<Output> outputs = new ArrayList<>();
        add(outputs, "--json", json, ResultFile::toJson);
        add(outputs, "--csv", csv, CsvReport::render);
        add(outputs, "--html", html, HtmlReport::render);
        add(outputs, "--svg", svg, Charts::headline);
        add(outputs, "--markdown", markdown, MarkdownReport::render);
        return outputs;
    }

    private static void add(List<Output> outputs, String flag, @Nullable Path file, Function<Results, String> render) {
        if (file != null) {
            outputs.add(new Output(flag, file, render));
        }
    }

    /** Refuses a file that cannot be written or would overwrite one of the inputs, before any time is spent. */
    void check(List<Path> inputs) {
        Set<Path> taken = inputs.stream().map(OutputOptions::resolved).collect(Collectors.toCollection(HashSet::new));
        for (Output output : outputs()) {
            Path file = resolved(output.file());
            Path existing = file;
            while (existing != null && !Files.exists(existing)) {
                existing = existing.getParent();
            }
            boolean usable = existing != null
                    && Files.isWritable(existing)
                    && Files.isDirectory(existing) != existing.equals(file);
            if (!usable) {
                throw new BadInputException(output.flag() + " " + output.file()
                        + " cannot be written. Name a file in a folder that you may write to.");
            }
            if (!taken.add(file)) {
                throw new BadInputException(output.flag() + " " + output.file()
                        + " is also an input or another output. Give it a name of its own.");
            }
        }
    }

    /** Writes every file that was asked for, and returns their names. */
    List<Path> write(Results results) {
        List<Output> outputs = outputs();
        for (Output output : outputs) {
            try {
                replace(resolved(output.file()), output.render().apply(results));
            } catch (IOException failure) {
                throw new BadInputException(
                        output.flag() + " " + output.file() + " cannot be written: " + failure.getMessage() + ".",
                        failure);
            }
        }
        return outputs.stream().map(Output::file).toList();
    }

    /** Moves a finished file into place, so that being killed never leaves half of one. */
    private static void replace(Path file, String content) throws IOException {
        byte[] bytes = content.getBytes(StandardCharsets.UTF_8);
        if (Files.exists(file) && !Files.isRegularFile(file)) {
            Files.write(file, bytes);
            return;
        }
        Path draft = file.resolveSibling(
                file.getFileName() + "." + ProcessHandle.current().pid() + ".part");
        Files.createDirectories(draft.getParent());
        try {
            Files.move(Files.write(draft, bytes), file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(draft);
        }
    }

    private static Path resolved(Path file) {
        try {
            return file.toRealPath();
        } catch (IOException notThereYet) {
            return file.toAbsolutePath().normalize();
        }
    }
}
