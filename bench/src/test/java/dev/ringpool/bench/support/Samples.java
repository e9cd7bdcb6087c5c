package dev.ringpool.bench.support;

import dev.ringpool.bench.api.Role;
import dev.ringpool.bench.results.Case;
import dev.ringpool.bench.results.Effort;
import dev.ringpool.bench.results.Machine;
import dev.ringpool.bench.results.ResultFile;
import dev.ringpool.bench.results.Results;
import dev.ringpool.bench.results.Row;
import dev.ringpool.bench.results.Status;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Results for tests to read, rank and render. */
public final class Samples {
    /** Saved by release 0.1.0. Never edit or regenerate it: it stands for the files that users keep. */
    public static final Path VERSION_1 = Path.of("src/test/resources/results-v1.json");

    /** Each means something to HTML, XML, Markdown, CSV, a spreadsheet or a shell. */
    public static final List<String> HOSTILE_NAMES = List.of(
            "<script>document.title='x'</script>",
            "\"><img src=x onerror=alert(1)>",
            "</text></svg><b>&amp;]]>",
            "a|b *c* [d](e) `f` \\",
            "=1+1",
            "@SUM(A1);\"quoted\"",
            "-2+3",
            "+4",
            "naïve 池 $(id) 100%s");

    public static final Case THROUGHPUT = new Case("pools", "flood1", Map.of("workers", 2L), "tasks/s", true);

    private Samples() {}

    public static Results version1() {
        return ResultFile.read(VERSION_1);
    }

    public static Row row(Case benchmark, String contender, Role role, double score, double error) {
        Map<String, Double> figures = Map.of("cpuNanosPerTask", 20.0, "bytesPerTask", 24.0, "latencyNanosP50", 900.0);
        return new Row(
                benchmark,
                contender,
                role,
                Status.OK,
                "",
                score,
                error,
                List.of(score, score),
                List.of(score, score),
                figures);
    }

    public static Results of(List<Row> rows) {
        return described("plain", rows);
    }

    /** Results in which the text is a contender, a workload, a unit, a message, the command and the machine. */
    public static Results namedThroughout(String text) {
        List<Row> rows = new ArrayList<>();
        for (long workers = 1; workers <= 2; workers++) {
            Case benchmark = new Case(text, text, Map.of("workers", workers), text, true);
            rows.add(row(benchmark, "ringpool", Role.OURS, 200, 1));
            rows.add(row(benchmark, text, Role.PEER, 100, 1));
            rows.add(
                    new Row(benchmark, "broken", Role.PEER, Status.FAILED, text, 0, 0, List.of(), List.of(), Map.of()));
        }
        return described(text, rows);
    }

    private static Results described(String text, List<Row> rows) {
        return new Results(
                Results.FORMAT_VERSION,
                text,
                text,
                true,
                new Machine(text, 2, 1L << 30, text, text),
                new Effort(1, 100, 100, 3, List.of(text)),
                rows);
    }
}
