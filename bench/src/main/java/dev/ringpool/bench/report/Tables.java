package dev.ringpool.bench.report;

import dev.ringpool.bench.api.Figures;
import dev.ringpool.bench.api.Knob;
import dev.ringpool.bench.report.Table.Column;
import dev.ringpool.bench.results.Case;
import dev.ringpool.bench.results.FormerNames;
import dev.ringpool.bench.results.Ranking;
import dev.ringpool.bench.results.Ratio;
import dev.ringpool.bench.results.Results;
import dev.ringpool.bench.results.Row;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;

/** Builds the tables that the terminal, Markdown and HTML reports share. */
public final class Tables {
    private static final String LEGEND =
            "Errors are 95% confidence intervals across forks. A ratio above 1 is better. A gap within the error is a tie if the ratio is surely within "
                    + Text.percent(Ratio.TIE_MARGIN)
                    + " of 1, and otherwise inconclusive, as any result of one fork is.";

    private static final String VERSION_1_ERRORS =
            " Rows saved in format version 1 keep their errors, which are 99.9% intervals across iterations.";

    /** The warning on results that are not complete. */
    public static final String STOPPED_EARLY = "The run was stopped early. These are the rows it had measured.";

    /** Each is shown when some row of the table has it. */
    private static final List<FigureColumn> FIGURE_COLUMNS = List.of(
            new FigureColumn("p50", Figures.latency("50"), Text::time),
            new FigureColumn("p99", Figures.latency("99"), Text::time),
            new FigureColumn("p99.9", Figures.latency("99.9"), Text::time),
            new FigureColumn("CPU each", Figures.CPU_PER_TASK, Text::time),
            new FigureColumn("bytes each", Figures.BYTES_PER_TASK, Text::bytes),
            new FigureColumn("fair share", Figures.FAIR_SHARE, Text::percent));

    private record FigureColumn(String heading, String figure, DoubleFunction<String> format) {
        String cell(Row row) {
            Double value = row.figures().get(figure);
            return value == null ? "" : format.apply(value);
        }
    }

    private Tables() {}

    /** How to read the tables of these runs. */
    public static String legend(Results... runs) {
        boolean hasOldRows = Arrays.stream(runs)
                .flatMap(run -> run.rows().stream())
                .anyMatch(row -> row.finished() && row.forkScores().isEmpty());
        return hasOldRows ? LEGEND + VERSION_1_ERRORS : LEGEND;
    }

    /** What a reader needs to repeat the run. */
    static Map<String, String> facts(Results results) {
        Map<String, String> facts = new LinkedHashMap<>();
        facts.put("Command", results.command());
        facts.put("Machine", results.machine().describe());
        facts.put("Method", results.effort().describe());
        facts.put("Started", results.startedAt());
        return facts;
    }

    /** The contenders of one case, best first. */
    public static Table ranked(Ranking ranking) {
        Case benchmark = ranking.benchmark();
        List<FigureColumn> figures = FIGURE_COLUMNS.stream()
                .filter(column ->
                        ranking.rows().stream().anyMatch(row -> row.figures().containsKey(column.figure())))
                .toList();
        List<Column> columns = new ArrayList<>(List.of(
                Column.numbers("#"),
                Column.words("contender"),
                Column.numbers("score"),
                Column.numbers("error"),
                Column.numbers(ranking.hasPeer() ? "to best peer" : "to best")));
        figures.forEach(column -> columns.add(Column.numbers(column.heading())));
        columns.add(Column.words("result"));
        List<List<String>> lines = new ArrayList<>();
        for (Row row : ranking.rows()) {
            List<String> cells = new ArrayList<>(List.of(
                    row.finished() ? Integer.toString(lines.size() + 1) : "-",
                    row.contender(),
                    row.finished() ? Text.score(benchmark, row.score()) : "",
                    Text.error(row),
                    ranking.ratio(row).map(Text::ratioWithError).orElse("")));
            figures.forEach(column -> cells.add(column.cell(row)));
            cells.add(result(ranking, row));
            lines.add(cells);
        }
        // Format version 1 has the rate among the figures.
        Double rate = ranking.baseline().figures().get(Knob.RATE.key());
        String pace = rate == null ? "" : ", " + Text.count(rate) + " tasks/s";
        return new Table(Text.title(benchmark) + pace + " (" + Text.unit(benchmark) + ")", columns, lines);
    }

    /** The verdict, with the reason for a mark, or with a note if the row was measured less than others. */
    private static String result(Ranking ranking, Row row) {
        if (!row.finished()) {
            return ranking.verdict(row) + ": " + row.message();
        }
        int own = row.samples().size();
        int most = ranking.rows().stream()
                .mapToInt(other -> other.samples().size())
                .max()
                .orElse(own);
        return ranking.verdict(row) + (own < most ? " (" + own + " of " + most + " samples)" : "");
    }

    /** Each row of two runs, side by side. */
    public static Table comparison(Results before, Results after) {
        Map<RowKey, Row> earlier = byKey(before);
        Map<RowKey, Row> later = byKey(after);
        Set<RowKey> keys = new LinkedHashSet<>(earlier.keySet());
        keys.addAll(later.keySet());
        List<List<String>> lines = new ArrayList<>();
        for (RowKey key : keys) {
            Row first = earlier.get(key);
            Row second = later.get(key);
            Optional<Ratio> change = first == null || second == null ? Optional.empty() : Ratio.of(second, first);
            lines.add(List.of(
                    Text.title(key.benchmark()),
                    key.contender(),
                    scoreWithError(first),
                    scoreWithError(second),
                    Text.unit(key.benchmark()),
                    change.map(Text::ratioWithError).orElse(""),
                    change.map(Tables::change).orElse("")));
        }
        return new Table(
                "After against before",
                List.of(
                        Column.words("case"),
                        Column.words("contender"),
                        Column.numbers("before"),
                        Column.numbers("after"),
                        Column.words("unit"),
                        Column.numbers("ratio"),
                        Column.words("result")),
                lines);
    }

    private static String change(Ratio ratio) {
        return switch (ratio.verdict()) {
            case AHEAD -> "better";
            case BEHIND -> "worse";
            case TIE, INCONCLUSIVE -> ratio.verdict().word();
        };
    }

    private record RowKey(Case benchmark, String contender) {}

    private static Map<RowKey, Row> byKey(Results results) {
        Map<RowKey, Row> rows = new LinkedHashMap<>();
        results.rows().forEach(row -> rows.put(new RowKey(row.benchmark(), FormerNames.current(row.contender())), row));
        return rows;
    }

    static String scoreWithError(@Nullable Row row) {
        if (row == null) {
            return "not run";
        }
        return row.finished()
                ? (Text.score(row.benchmark(), row.score()) + " " + Text.error(row)).strip()
                : row.status().name();
    }
}
