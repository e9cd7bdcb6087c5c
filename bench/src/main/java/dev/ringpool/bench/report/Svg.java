package dev.ringpool.bench.report;

import dev.ringpool.bench.api.Role;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What all charts share. They are styled by attributes, so that each also works as a file of its own. */
final class Svg {
    static final String INK = "#1c2733";
    static final String MUTED = "#566573";
    static final String GRID = "#e3e8ed";
    static final String OURS = "#2f81d6";
    static final String PEER = "#93a1af";
    static final String REFERENCE = "#d3c4a0";
    static final String BEHIND = "#c2410c";

    /** The height that the title takes. */
    static final double TOP = 30;

    /** A generous average for the 12 px font, since no font can be measured here. */
    private static final double LETTER_WIDTH = 6.8;

    private static final int LONGEST_LABEL = 40;
    private static final int MOST_GRID_LINES = 8;

    private Svg() {}

    /** Opens a chart with its background and title. The caller closes it. */
    static Markup begin(String title, double width, double height) {
        return new Markup()
                .open(
                        "svg",
                        "xmlns",
                        "http://www.w3.org/2000/svg",
                        "width",
                        width,
                        "height",
                        height,
                        "viewBox",
                        "0 0 " + width + " " + height,
                        "role",
                        "img",
                        "aria-label",
                        title,
                        "font-family",
                        "system-ui, Helvetica, Arial, sans-serif",
                        "font-size",
                        12,
                        "fill",
                        INK)
                .shape("rect", "width", width, "height", height, "rx", 6, "fill", "#fff")
                .element("text", title, "x", 8, "y", 18, "font-size", 13, "font-weight", 600);
    }

    /** The label, cut short if it would crowd the chart. The tables always have it whole. */
    static String shorten(String label) {
        return label.length() <= LONGEST_LABEL ? label : label.substring(0, LONGEST_LABEL - 1) + "…";
    }

    static double widest(Stream<String> labels) {
        return LETTER_WIDTH
                * labels.mapToInt(label -> shorten(label).length()).max().orElse(0);
    }

    static String colour(Role role) {
        return switch (role) {
            case OURS -> OURS;
            case PEER, TUNED -> PEER;
            case REFERENCE -> REFERENCE;
        };
    }

    /** Round values within the range: 1, 2 and 5 of each decade, or only the decades if those would be too many. */
    static List<Double> logTicks(double low, double high) {
        List<Double> fine = multiples(low, high, List.of(1, 2, 5));
        return fine.size() <= MOST_GRID_LINES ? fine : multiples(low, high, List.of(1));
    }

    private static List<Double> multiples(double low, double high, List<Integer> factors) {
        return IntStream.rangeClosed((int) Math.floor(Math.log10(Math.max(low, Double.MIN_NORMAL))), (int)
                        Math.ceil(Math.log10(Math.min(high, Double.MAX_VALUE))))
                .boxed()
                .flatMap(decade -> factors.stream().map(factor -> factor * Math.pow(10, decade)))
                .filter(tick -> tick >= low && tick <= high && Double.isFinite(tick))
                .toList();
    }
}
