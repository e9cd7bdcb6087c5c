package dev.ringpool.bench.report;

import dev.ringpool.bench.api.Figures;
import dev.ringpool.bench.api.Knob;
import dev.ringpool.bench.report.BarChart.Bar;
import dev.ringpool.bench.report.LineChart.Series;
import dev.ringpool.bench.results.Case;
import dev.ringpool.bench.results.Ranking;
import dev.ringpool.bench.results.Ratio;
import dev.ringpool.bench.results.Results;
import dev.ringpool.bench.results.Row;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Chooses the figures that each chart shows. */
public final class Charts {
    private static final double HEADLINE_WIDTH = 760;
    private static final double CARD_WIDTH = 360;

    private Charts() {}

    /** Our ratio to the best peer in each case, as an SVG file of its own. */
    public static String headline(Results results) {
        return headlineChart(results).toString();
    }

    static Markup headlineChart(Results results) {
        // A setting that never changes says nothing about one bar, so it moves to the title.
        List<Long> workers = results.rows().stream()
                .map(row -> row.benchmark().settings().get(Knob.WORKERS.key()))
                .filter(Objects::nonNull)
                .distinct()
                .toList();
        List<Bar> bars = new ArrayList<>();
        for (Headline line : Headline.of(results)) {
            Case benchmark = line.row().benchmark();
            String label = Text.title(workers.size() == 1 ? benchmark.without(Knob.WORKERS.key()) : benchmark);
            line.ratio()
                    .ifPresent(ratio -> bars.add(bar(
                            line.isAgainstTuned() ? label + " (tuned peer)" : label,
                            ratio,
                            line.peer().contender())));
        }
        if (bars.isEmpty()) {
            return Svg.begin("No ratios: no case has a result from both RingPool and a peer.", HEADLINE_WIDTH, Svg.TOP)
                    .close();
        }
        String size = workers.size() == 1 ? Text.setting(Knob.WORKERS.key(), workers.get(0)) + ", " : "";
        return BarChart.ratios(
                "RingPool against the best peer (" + size + results.machine().cores() + " cores; above 1x is better)",
                bars,
                HEADLINE_WIDTH);
    }

    private static Bar bar(String label, Ratio ratio, String peer) {
        String note = switch (ratio.verdict()) {
            case AHEAD, BEHIND -> " vs " + peer;
            case TIE -> ", ties " + peer;
            case INCONCLUSIVE -> " vs " + peer + ", inconclusive";
        };
        String colour = switch (ratio.verdict()) {
            case AHEAD -> Svg.OURS;
            case BEHIND -> Svg.BEHIND;
            case TIE, INCONCLUSIVE -> Svg.PEER;
        };
        return new Bar(label, ratio.value(), ratio.error(), Text.ratio(ratio) + note, colour);
    }

    /** The score, the CPU time and the allocation of each contender that finished. */
    static List<Markup> ofCase(Ranking ranking) {
        Case benchmark = ranking.benchmark();
        List<Row> rows = ranking.rows().stream().filter(Row::finished).toList();
        if (rows.isEmpty()) {
            return List.of();
        }
        List<Bar> scores = rows.stream()
                .map(row -> new Bar(
                        row.contender(),
                        row.score(),
                        row.error(),
                        Text.score(benchmark, row.score()),
                        Svg.colour(row.role())))
                .toList();
        String each = benchmark.unit().startsWith("tasks") ? "task" : "item";
        return List.of(
                BarChart.amounts(heading(benchmark), scores, CARD_WIDTH),
                figure("CPU time per " + each, rows, Figures.CPU_PER_TASK, Text::time),
                figure("Bytes allocated per " + each, rows, Figures.BYTES_PER_TASK, Text::bytes));
    }

    private static String heading(Case benchmark) {
        return (benchmark.unit().endsWith("/s") ? "Throughput, " : "Score, ") + Text.unit(benchmark);
    }

    private static Markup figure(String title, List<Row> rows, String figure, DoubleFunction<String> format) {
        List<Bar> bars = new ArrayList<>();
        for (Row row : rows) {
            Double value = row.figures().get(figure);
            bars.add(new Bar(
                    row.contender(),
                    value == null ? 0 : value,
                    0,
                    value == null ? "none" : format.apply(value),
                    Svg.colour(row.role())));
        }
        return BarChart.amounts(title, bars, CARD_WIDTH);
    }

    /** The latency percentiles of each case that recorded them. */
    static List<Markup> percentiles(Results results) {
        List<String> points =
                Figures.PERCENTILES.stream().map(Charts::percentileLabel).toList();
        List<Markup> charts = new ArrayList<>();
        for (Ranking ranking : results.rankings()) {
            List<Series> series = new ArrayList<>();
            for (Row row : ranking.rows()) {
                Map<String, Double> values = new HashMap<>();
                Figures.PERCENTILES.forEach(percentile -> values.compute(
                        percentileLabel(percentile),
                        (label, none) -> row.figures().get(Figures.latency(percentile))));
                if (!values.isEmpty()) {
                    series.add(new Series(row.contender(), row.role(), values));
                }
            }
            if (!series.isEmpty()) {
                charts.add(LineChart.draw(
                        Text.title(ranking.benchmark()) + " (due time to start, lower is better)",
                        "percentile",
                        points,
                        series,
                        Text::time));
            }
        }
        return charts;
    }

    private static String percentileLabel(String percentile) {
        return percentile.equals("100") ? "max" : "p" + percentile;
    }

    /** A chart for each set of cases that differ in one setting only. */
    static List<Markup> sweeps(Results results) {
        List<Markup> charts = new ArrayList<>();
        for (Knob knob : Knob.values()) {
            results.rows().stream()
                    .filter(row -> row.benchmark().settings().containsKey(knob.key()))
                    .collect(Collectors.groupingBy(
                            row -> row.benchmark().without(knob.key()), LinkedHashMap::new, Collectors.toList()))
                    .forEach((common, rows) -> sweep(knob, common, rows).ifPresent(charts::add));
        }
        return charts;
    }

    private static Optional<Markup> sweep(Knob knob, Case common, List<Row> rows) {
        Function<Row, Long> setting = row -> row.benchmark().settings().getOrDefault(knob.key(), 0L);
        Function<Long, String> label =
                value -> knob == Knob.TASK_NANOS ? Text.time(value.doubleValue()) : value.toString();
        List<String> points =
                rows.stream().map(setting).sorted().map(label).distinct().toList();
        if (points.size() < 2) {
            return Optional.empty();
        }
        Map<String, Series> series = new LinkedHashMap<>();
        for (Row row : rows) {
            series.computeIfAbsent(row.contender(), name -> new Series(name, row.role(), new HashMap<>()))
                    .values()
                    .put(label.apply(setting.apply(row)), row.score());
        }
        String axis = knob == Knob.TASK_NANOS ? "task size" : knob.key();
        return Optional.of(LineChart.draw(
                Text.title(common) + " (" + Text.unit(common) + ")",
                axis,
                points,
                List.copyOf(series.values()),
                value -> Text.score(common, value)));
    }
}
