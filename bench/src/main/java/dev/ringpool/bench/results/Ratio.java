package dev.ringpool.bench.results;

import java.util.Optional;

/**
 * How many times better one row is than another. Above 1 is better, whichever way the score points.
 *
 * @param value the ratio
 * @param error its error, from the relative errors of both scores
 * @param tie whether the two scores' intervals overlap
 */
public record Ratio(double value, double error, boolean tie) {
    /** The ratio of a row to a baseline, or nothing if either has no score above zero. */
    public static Optional<Ratio> of(Row row, Row baseline) {
        if (!row.finished() || !baseline.finished() || row.score() <= 0 || baseline.score() <= 0) {
            return Optional.empty();
        }
        double value =
                row.benchmark().higherIsBetter() ? row.score() / baseline.score() : baseline.score() / row.score();
        double error = value * Math.hypot(row.error() / row.score(), baseline.error() / baseline.score());
        return Optional.of(
                new Ratio(value, error, Math.abs(row.score() - baseline.score()) <= row.error() + baseline.error()));
    }

    /** The ratio in a word. */
    public String verdict() {
        if (tie) {
            return "tie";
        }
        return value > 1 ? "ahead" : "behind";
    }
}
