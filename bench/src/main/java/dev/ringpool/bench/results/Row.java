package dev.ringpool.bench.results;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.ringpool.bench.api.Contender;
import dev.ringpool.bench.api.Metric;
import dev.ringpool.bench.api.Role;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.math3.distribution.TDistribution;
import org.openjdk.jmh.util.ListStatistics;

/**
 * One contender's result in one case.
 *
 * @param benchmark the case
 * @param contender the contender's name
 * @param role its part in ratios
 * @param status whether it finished; the numbers of a row that did not are zero
 * @param message why it did not finish, or nothing
 * @param score the mean of the samples
 * @param error half the width of the score's 95% confidence interval across forks, or zero after one fork
 * @param samples the score of each iteration of each fork
 * @param forkScores the mean score of each fork. A row saved in format version 1 has none, and its error is the
 *     99.9% interval across iterations.
 * @param figures the mean of each other figure, by its name in {@link Figures}
 */
public record Row(
        @JsonProperty("case") Case benchmark,
        String contender,
        Role role,
        Status status,
        String message,
        double score,
        double error,
        List<Double> samples,
        List<Double> forkScores,
        Map<String, Double> figures) {
    private static final double CONFIDENCE = 0.95;

    /** A row from each fork's values of each figure. Iterations of one JVM are not independent, but forks are. */
    public static Row measured(
            Case benchmark, Contender contender, Metric metric, List<Map<String, List<Double>>> forks) {
        Map<String, List<Double>> values = new TreeMap<>();
        List<Double> forkScores = new ArrayList<>();
        for (Map<String, List<Double>> fork : forks) {
            fork.forEach((name, series) ->
                    values.computeIfAbsent(name, absent -> new ArrayList<>()).addAll(series));
            forkScores.add(
                    statistics(fork.getOrDefault(metric.figure(), List.of())).getMean());
        }
        ListStatistics statistics = statistics(forkScores);
        if (!Double.isFinite(statistics.getMean()) || statistics.getMean() < 0) {
            return marked(benchmark, contender, Status.FAILED, "the workload gave no usable " + metric.figure());
        }
        Map<String, Double> means = new TreeMap<>();
        values.forEach((name, series) -> means.put(name, statistics(series).getMean()));
        means.values().removeIf(mean -> !Double.isFinite(mean));
        return new Row(
                benchmark,
                contender.name(),
                contender.role(),
                Status.OK,
                "",
                statistics.getMean(),
                error(statistics),
                List.copyOf(values.getOrDefault(metric.figure(), List.of())),
                List.copyOf(forkScores),
                means);
    }

    /** A row for a contender that failed or hung. */
    public static Row marked(Case benchmark, Contender contender, Status status, String message) {
        return new Row(
                benchmark, contender.name(), contender.role(), status, message, 0, 0, List.of(), List.of(), Map.of());
    }

    /** Whether the row has a score. */
    public boolean finished() {
        return status == Status.OK;
    }

    /** Whether the error is known. One fork cannot show how forks differ. */
    public boolean hasError() {
        return finished() && forkScores.size() != 1;
    }

    /** Student's interval. JMH has a method for it, which gives none for two values. */
    private static double error(ListStatistics forks) {
        if (forks.getN() < 2) {
            return 0;
        }
        double t = new TDistribution(forks.getN() - 1.0).inverseCumulativeProbability((1 + CONFIDENCE) / 2);
        return t * forks.getStandardDeviation() / Math.sqrt((double) forks.getN());
    }

    private static ListStatistics statistics(List<Double> values) {
        return new ListStatistics(
                values.stream().mapToDouble(Double::doubleValue).toArray());
    }
}
