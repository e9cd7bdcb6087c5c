package dev.ringpool.bench.report;

import dev.ringpool.bench.api.Role;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;

/** Lines over evenly spaced points, on a logarithmic scale, since contenders differ by factors. */
final class LineChart {
    /** Told apart with common colour blindness too. When they run out, they come round again with dashes. */
    private static final List<String> COLOURS =
            List.of("#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#555555", "#882255");

    private static final List<String> DASHES = List.of("none", "6 3", "2 3", "9 3 2 3", "1 5");
    private static final double LEFT = 58;
    private static final double PLOT_WIDTH = 340;
    private static final double PLOT_HEIGHT = 220;
    private static final double LEGEND_LINE = 19;

    /** One contender's values, by the label of the point. A missing point leaves a gap. */
    record Series(String name, Role role, Map<String, Double> values) {}

    private LineChart() {}

    static Markup draw(
            String title, String axis, List<String> points, List<Series> series, DoubleFunction<String> format) {
        DoubleSummaryStatistics range = series.stream()
                .flatMap(line -> line.values().values().stream())
                .mapToDouble(Double::doubleValue)
                .filter(value -> value > 0)
                .summaryStatistics();
        double low = range.getCount() == 0 ? 1 : range.getMin() / 1.5;
        double high = range.getCount() == 0 ? 10 : range.getMax() * 1.5;
        DoubleUnaryOperator toY = value -> Svg.TOP + PLOT_HEIGHT * Math.log(high / value) / Math.log(high / low);
        double bottom = Svg.TOP + PLOT_HEIGHT;
        double legendLeft = LEFT + PLOT_WIDTH + 12;
        Markup svg = Svg.begin(
                title,
                legendLeft + 34 + Svg.widest(series.stream().map(Series::name)),
                Math.max(bottom + 42, Svg.TOP + (series.size() + 1) * LEGEND_LINE));
        for (double tick : Svg.logTicks(low, high)) {
            double y = toY.applyAsDouble(tick);
            svg.shape("line", "x1", LEFT, "x2", LEFT + PLOT_WIDTH, "y1", y, "y2", y, "stroke", Svg.GRID)
                    .element(
                            "text",
                            format.apply(tick),
                            "x",
                            LEFT - 6,
                            "y",
                            y + 4,
                            "text-anchor",
                            "end",
                            "fill",
                            Svg.MUTED);
        }
        svg.shape("line", "x1", LEFT, "x2", LEFT + PLOT_WIDTH, "y1", bottom, "y2", bottom, "stroke", Svg.MUTED);
        points.forEach(point ->
                svg.element("text", point, "x", toX(points, point), "y", bottom + 16, "text-anchor", "middle"));
        svg.element(
                "text", axis, "x", LEFT + PLOT_WIDTH / 2, "y", bottom + 34, "text-anchor", "middle", "fill", Svg.MUTED);

        int others = 0;
        double legendY = Svg.TOP + LEGEND_LINE / 2;
        for (Series line : series) {
            boolean ours = line.role() == Role.OURS
                    && series.stream()
                                    .filter(other -> other.role() == Role.OURS)
                                    .count()
                            == 1;
            String colour = ours ? Svg.OURS : COLOURS.get(others % COLOURS.size());
            String dashes = ours ? "none" : DASHES.get(others++ / COLOURS.size() % DASHES.size());
            svg.open(
                    "g",
                    "class",
                    "series",
                    "stroke",
                    colour,
                    "stroke-width",
                    ours ? 3.0 : 1.6,
                    "stroke-dasharray",
                    dashes);
            plot(svg, line, points, toY, format, colour);
            svg.shape("line", "x1", legendLeft, "x2", legendLeft + 20, "y1", legendY, "y2", legendY)
                    .element("text", Svg.shorten(line.name()), "x", legendLeft + 26, "y", legendY + 4, "stroke", "none")
                    .close();
            legendY += LEGEND_LINE;
        }
        return svg.close();
    }

    private static void plot(
            Markup svg,
            Series line,
            List<String> points,
            DoubleUnaryOperator toY,
            DoubleFunction<String> format,
            String colour) {
        StringBuilder path = new StringBuilder();
        boolean penDown = false;
        for (String point : points) {
            double value = line.values().getOrDefault(point, 0.0);
            if (value > 0) {
                double x = toX(points, point);
                double y = toY.applyAsDouble(value);
                path.append(String.format(Locale.ROOT, "%s%.1f %.1f", penDown ? "L" : "M", x, y));
                svg.open("circle", "cx", x, "cy", y, "r", 3.5, "fill", colour, "stroke", "none")
                        .element("title", line.name() + ", " + point + ": " + format.apply(value))
                        .close();
            }
            penDown = value > 0;
        }
        svg.shape("path", "d", path, "fill", "none");
    }

    private static double toX(List<String> points, String point) {
        return LEFT + PLOT_WIDTH * (points.indexOf(point) + 0.5) / points.size();
    }
}
