package dev.ringpool.bench.results;

import java.util.Optional;

/**
 * How many times better one row is than another. Above 1 is better, whichever way the score points.
 *
 * @param value the ratio
 * @param error its error, from the relative errors of both scores; zero if either is unknown
 * @param verdict what the ratio and its error show
 */
public record Ratio(double value, double error, Verdict verdict) {
    /** A tie needs the ratio's whole interval to lie this close to 1. */
    public static final double TIE_MARGIN = 0.1;

    /** The ratio of a row to a baseline, or nothing if either has no score above zero. */
    public static Optional<Ratio> of(Row row, Row baseline) {
        if (!row.finished() || !baseline.finished() || row.score() <= 0 || baseline.score() <= 0) {
            return Optional.empty();
        }
        double value =
                row.benchmark().higherIsBetter() ? row.score() / baseline.score() : baseline.score() / row.score();
        if (!row.hasError() || !baseline.hasError()) {
            return Optional.of(new Ratio(value, 0, Verdict.INCONCLUSIVE));
        }
        double error = value * Math.hypot(row.error() / row.score(), baseline.error() / baseline.score());
        if (Math.abs(row.score() - baseline.score()) > Math.hypot(row.error(), baseline.error())) {
            return Optional.of(new Ratio(value, error, value > 1 ? Verdict.AHEAD : Verdict.BEHIND));
        }
        boolean close = Math.abs(value - 1) + error <= TIE_MARGIN;
        return Optional.of(new Ratio(value, error, close ? Verdict.TIE : Verdict.INCONCLUSIVE));
    }
}
