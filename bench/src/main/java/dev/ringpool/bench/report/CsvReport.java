package dev.ringpool.bench.report;

import dev.ringpool.bench.api.Figures;
import dev.ringpool.bench.api.Knob;
import dev.ringpool.bench.api.Role;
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
import java.util.Objects;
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

    /** A later knob has its column at the end, so that no other column moves. */
    private static final List<Knob> KNOBS = Arrays.stream(Knob.values())
            .filter(knob -> knob != Knob.AFTER_OTHERS)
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
        KNOBS.stream().map(Knob::key).forEach(header::add);
        header.addAll(FIGURES);
        header.addAll(List.of(
                "message", Knob.AFTER_OTHERS.key(), "tunedBaseline", "tunedRatio", "tunedRatioError", "tunedResult"));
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
                row.hasError() ? number(row.error()) : "",
                text(benchmark.unit()),
                text(ranking.baseline().contender()),
                ratio.map(found -> number(found.value())).orElse(""),
                error(ratio, row, ranking.baseline()),
                ranking.verdict(row)));
        for (Knob knob : KNOBS) {
            // Format version 1 has the rate among the figures.
            Long set = benchmark.settings().get(knob.key());
            cells.add(set == null ? number(row.figures().get(knob.key())) : set.toString());
        }
        FIGURES.forEach(figure -> cells.add(number(row.figures().get(figure))));
        cells.add(text(row.message()));
        cells.add(Objects.toString(benchmark.settings().get(Knob.AFTER_OTHERS.key()), ""));
        Optional<Row> tuned = ranking.best(Role.TUNED).filter(best -> !best.equals(row));
        Optional<Ratio> toTuned = tuned.flatMap(best -> Ratio.of(row, best));
        cells.add(tuned.map(best -> text(best.contender())).orElse(""));
        cells.add(toTuned.map(found -> number(found.value())).orElse(""));
        cells.add(tuned.map(best -> error(toTuned, row, best)).orElse(""));
        cells.add(toTuned.map(found -> found.verdict().word()).orElse(""));
        return cells;
    }

    private static String error(Optional<Ratio> ratio, Row row, Row baseline) {
        return row.hasError() && baseline.hasError()
                ? ratio.map(found -> number(found.error())).orElse("")
                : "";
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
