package dev.ringpool.bench.results;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.ringpool.bench.api.Contender;
import dev.ringpool.bench.api.Metric;
import dev.ringpool.bench.api.Role;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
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
 * @param error half the width of the score's confidence interval
 * @param samples the score of each iteration of each fork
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
        Map<String, Double> figures) {
    /** JMH's own level of confidence. */
    private static final double CONFIDENCE = 0.999;

    /** A row from the values of each figure in all iterations so far. JMH's interval needs three or more. */
    public static Row measured(Case benchmark, Contender contender, Metric metric, Map<String, List<Double>> values) {
        List<Double> samples = values.getOrDefault(metric.figure(), List.of());
        ListStatistics statistics = statistics(samples);
        double error = statistics.getMeanErrorAt(CONFIDENCE);
        if (!Double.isFinite(error) || statistics.getMean() < 0) {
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
                error,
                List.copyOf(samples),
                means);
    }

    /** A row for a contender that failed or hung. */
    public static Row marked(Case benchmark, Contender contender, Status status, String message) {
        return new Row(benchmark, contender.name(), contender.role(), status, message, 0, 0, List.of(), Map.of());
    }

    /** Whether the row has a score. */
    public boolean finished() {
        return status == Status.OK;
    }

    private static ListStatistics statistics(List<Double> values) {
        return new ListStatistics(
                values.stream().mapToDouble(Double::doubleValue).toArray());
    }
}
