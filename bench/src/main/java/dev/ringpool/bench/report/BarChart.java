package dev.ringpool.bench.report;

import java.util.List;
import java.util.function.DoubleUnaryOperator;

/** Horizontal bars with their errors. */
final class BarChart {
    private static final double LINE_HEIGHT = 23;
    private static final double BAR_HEIGHT = 15;
    private static final double GAP = 8;
    private static final double SHORTEST_PLOT = 110;

    /** A bar, with its label on the left and its caption on the right. */
    record Bar(String label, double value, double error, String caption, String colour) {}

    private BarChart() {}

    /** Bars in proportion to their values. */
    static Markup amounts(String title, List<Bar> bars, double width) {
        double top = bars.stream()
                .mapToDouble(bar -> bar.value() + Math.min(bar.error(), bar.value()))
                .max()
                .orElse(0);
        return draw(title, bars, width, value -> top > 0 ? value / top : 0, 0).close();
    }

    /** Bars that start at 1 on a logarithmic scale, so that twice as good and half as good are equally long. */
    static Markup ratios(String title, List<Bar> bars, double width) {
        double low =
                Math.log(Math.min(1, bars.stream().mapToDouble(Bar::value).min().orElse(1)) / 1.2);
        double high =
                Math.log(Math.max(2, bars.stream().mapToDouble(Bar::value).max().orElse(1)) * 1.2);
        return draw(title, bars, width, value -> (Math.log(Math.max(Double.MIN_VALUE, value)) - low) / (high - low), 1)
                .close();
    }

    private static Markup draw(
            String title, List<Bar> bars, double wantedWidth, DoubleUnaryOperator fraction, double origin) {
        double left = Svg.widest(bars.stream().map(Bar::label)) + 2 * GAP;
        double right = Svg.widest(bars.stream().map(Bar::caption)) + 2 * GAP;
        double plot = Math.max(SHORTEST_PLOT, wantedWidth - left - right);
        DoubleUnaryOperator toX = value -> left + plot * Math.max(0, Math.min(1, fraction.applyAsDouble(value)));
        double start = toX.applyAsDouble(origin);
        double bottom = Svg.TOP + bars.size() * LINE_HEIGHT;
        Markup svg = Svg.begin(title, left + plot + right, bottom + (origin > 0 ? LINE_HEIGHT : GAP));
        double middle = Svg.TOP + LINE_HEIGHT / 2;
        for (Bar bar : bars) {
            double end = toX.applyAsDouble(bar.value());
            double low = toX.applyAsDouble(bar.value() - bar.error());
            double high = toX.applyAsDouble(bar.value() + bar.error());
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
                        "line", "x1", low, "x2", high, "y1", middle, "y2", middle, "stroke", Svg.INK, "opacity", "0.7");
            }
            svg.element("text", Svg.shorten(bar.caption()), "x", Math.max(start, high) + GAP / 2, "y", middle + 4)
                    .close();
            middle += LINE_HEIGHT;
        }
        svg.shape("line", "x1", start, "x2", start, "y1", Svg.TOP, "y2", bottom, "stroke", Svg.MUTED);
        if (origin > 0) {
            svg.element(
                    "text", "best peer = 1x", "x", start, "y", bottom + 14, "text-anchor", "middle", "fill", Svg.MUTED);
        }
        return svg;
    }
}
