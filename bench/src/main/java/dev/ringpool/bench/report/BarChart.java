package dev.ringpool.bench.report;

import java.util.List;
import java.util.function.DoubleUnaryOperator;

/** Horizontal bars with their errors. */
final class BarChart {
    private static final double LINE_HEIGHT = 23;
    private static final double BAR_HEIGHT = 15;
    private static final double GAP = 8;
    private static final double SHORTEST_PLOT = 110;

    /** Room beyond the longest bar of a ratio chart, as a factor. */
    private static final double MARGIN = 1.2;

    /** A bar, with its label on the left and its caption on the right. */
    record Bar(String label, double value, double error, String caption, String colour) {}

    private final List<Bar> bars;
    private final double left;
    private final double plot;
    private final double width;
    private final double bottom;

    /** Where a value lies across the plot, from 0 to 1. */
    private final DoubleUnaryOperator fraction;

    private BarChart(List<Bar> bars, double wantedWidth, DoubleUnaryOperator fraction) {
        this.bars = bars;
        this.fraction = fraction;
        double right = Svg.widest(bars.stream().map(Bar::caption)) + 2 * GAP;
        left = Svg.widest(bars.stream().map(Bar::label)) + 2 * GAP;
        plot = Math.max(SHORTEST_PLOT, wantedWidth - left - right);
        width = left + plot + right;
        bottom = Svg.TOP + bars.size() * LINE_HEIGHT;
    }

    /** Bars in proportion to their values. */
    static Markup amounts(String title, List<Bar> bars, double width) {
        double top = bars.stream().mapToDouble(BarChart::reach).max().orElse(0);
        BarChart chart = new BarChart(bars, width, value -> top > 0 ? value / top : 0);
        Markup svg = Svg.begin(title, chart.width, chart.bottom + GAP);
        chart.drawBars(svg, 0);
        return svg.close();
    }

    /** Bars that start at 1 on a logarithmic scale, so that twice as good and half as good are equally long. */
    static Markup ratios(String title, List<Bar> bars, double width) {
        double low = Math.min(1, bars.stream().mapToDouble(Bar::value).min().orElse(1)) / MARGIN;
        double high =
                Math.max(2, bars.stream().mapToDouble(BarChart::reach).max().orElse(1)) * MARGIN;
        BarChart chart = new BarChart(
                bars, width, value -> Math.log(Math.max(Double.MIN_NORMAL, value / low)) / Math.log(high / low));
        Markup svg = Svg.begin(title, chart.width, chart.bottom + LINE_HEIGHT);
        for (double tick : Svg.logTicks(low, high)) {
            chart.drawRule(svg, tick, Svg.GRID);
            svg.element(
                    "text",
                    Text.count(tick) + "x",
                    "x",
                    chart.toX(tick),
                    "y",
                    chart.bottom + 15,
                    "text-anchor",
                    "middle",
                    "fill",
                    Svg.MUTED);
        }
        chart.drawBars(svg, 1);
        return svg.close();
    }

    /** The end of a bar's error, unless that is so far out that it would dwarf the bars. */
    private static double reach(Bar bar) {
        return bar.value() + Math.min(bar.error(), bar.value());
    }

    private double toX(double value) {
        return left + plot * Math.max(0, Math.min(1, fraction.applyAsDouble(value)));
    }

    private void drawRule(Markup svg, double value, String colour) {
        svg.shape("line", "x1", toX(value), "x2", toX(value), "y1", Svg.TOP, "y2", bottom, "stroke", colour);
    }

    private void drawBars(Markup svg, double origin) {
        for (int line = 0; line < bars.size(); line++) {
            drawBar(svg, bars.get(line), toX(origin), Svg.TOP + (line + 0.5) * LINE_HEIGHT);
        }
        drawRule(svg, origin, Svg.MUTED);
    }

    private void drawBar(Markup svg, Bar bar, double start, double middle) {
        double end = toX(bar.value());
        double low = toX(bar.value() - bar.error());
        double high = toX(bar.value() + bar.error());
        svg.open("g", "class", "bar")
                .element("title", bar.label() + ": " + bar.caption())
                .element("text", Svg.shorten(bar.label()), "x", left - GAP, "y", middle + 4, "text-anchor", "end")
                .shape(
                        "rect",
                        "x",
                        Math.min(start, end),
                        "y",
                        middle - BAR_HEIGHT / 2,
                        "width",
                        Math.max(1, Math.abs(end - start)),
                        "height",
                        BAR_HEIGHT,
                        "rx",
                        2,
                        "fill",
                        bar.colour());
        if (bar.error() > 0) {
            svg.shape(
                    "line", "x1", low, "x2", high, "y1", middle, "y2", middle, "stroke", Svg.INK, "stroke-width", 1.5);
        }
        svg.element("text", Svg.shorten(bar.caption()), "x", Math.max(start, high) + GAP, "y", middle + 4)
                .close();
    }
}
