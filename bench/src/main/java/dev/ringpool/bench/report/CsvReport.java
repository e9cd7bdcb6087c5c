package dev.ringpool.bench.report;

import dev.ringpool.bench.api.Figures;
import dev.ringpool.bench.api.Knob;
import dev.ringpool.bench.results.Case;
import dev.ringpool.bench.results.Ranking;
import dev.ringpool.bench.results.Ratio;
import dev.ringpool.bench.results.Results;
import dev.ringpool.bench.results.Row;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;
import org.jspecify.annotations.Nullable;

/** Results as CSV: one line per row, with the same columns in every run. */
public final class CsvReport {
    /** A spreadsheet runs a cell that begins like this as a formula. */
    private static final Pattern FORMULA = Pattern.compile("\\s*[=+\\-@].*", Pattern.DOTALL);

    private static final List<String> FIGURES = Stream.concat(
                    Stream.of(Figures.THROUGHPUT, Figures.CPU_PER_TASK, Figures.BYTES_PER_TASK, Figures.FAIR_SHARE),
                    Figures.PERCENTILES.stream().map(Figures::latency))
            .toList();

    private CsvReport() {}

    /** The whole file. */
    public static String render(Results results) {
        List<String> header = new ArrayList<>(List.of(
                "suite",
                "workload",
                "contender",
                "role",
                "status",
                "score",
                "error",
                "unit",
                "baseline",
                "ratio",
                "ratioError",
                "result"));
        Arrays.stream(Knob.values()).map(Knob::key).forEach(header::add);
        header.addAll(FIGURES);
        header.add("message");
        StringBuilder csv = new StringBuilder();
        try (CSVPrinter printer = new CSVPrinter(csv, CSVFormat.RFC4180)) {
            printer.printRecord(header);
            for (Ranking ranking : results.rankings()) {
                for (Row row : ranking.rows()) {
                    printer.printRecord(cells(ranking, row));
                }
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        return csv.toString();
    }

    private static List<String> cells(Ranking ranking, Row row) {
        Case benchmark = row.benchmark();
        Optional<Ratio> ratio = ranking.ratio(row);
        List<String> cells = new ArrayList<>(List.of(
                text(benchmark.suite()),
                text(benchmark.workload()),
                text(row.contender()),
                row.role().name(),
                row.status().name(),
                row.finished() ? number(row.score()) : "",
                row.finished() ? number(row.error()) : "",
                text(benchmark.unit()),
                text(ranking.baseline().contender()),
                ratio.map(found -> number(found.value())).orElse(""),
                ratio.map(found -> number(found.error())).orElse(""),
                ranking.verdict(row)));
        for (Knob knob : Knob.values()) {
            // A value that the tool found for itself, as it does the rate, is among the figures.
            Long set = benchmark.settings().get(knob.key());
            cells.add(set == null ? number(row.figures().get(knob.key())) : set.toString());
        }
        FIGURES.forEach(figure -> cells.add(number(row.figures().get(figure))));
        cells.add(text(row.message()));
        return cells;
    }

    private static String text(String text) {
        return FORMULA.matcher(text).matches() ? "'" + text : text;
    }

    private static String number(@Nullable Double value) {
        return value == null
                ? ""
                : BigDecimal.valueOf(value)
                        .round(MathContext.DECIMAL32)
                        .stripTrailingZeros()
                        .toPlainString();
    }
}
