package dev.ringpool.bench.jmh;

import java.util.List;
import java.util.Map;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.profile.InternalProfiler;
import org.openjdk.jmh.results.AggregationPolicy;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.ScalarResult;

/** Carries each iteration's figures out of the fork, as JMH's secondary results. JMH creates it by reflection. */
public final class FigureCarrier implements InternalProfiler {
    /** Written by the benchmark thread at the end of an iteration, before JMH calls {@link #afterIteration}. */
    private static volatile Map<String, Double> latest = Map.of();

    static void carry(Map<String, Double> figures) {
        latest = figures;
    }

    @Override
    public String getDescription() {
        return "CPU, allocation, latency and fairness of a RingPool benchmark";
    }

    @Override
    public void beforeIteration(BenchmarkParams benchmark, IterationParams iteration) {
        carry(Map.of());
    }

    @Override
    public List<ScalarResult> afterIteration(
            BenchmarkParams benchmark, IterationParams iteration, IterationResult result) {
        return latest.entrySet().stream()
                .map(figure -> new ScalarResult(figure.getKey(), figure.getValue(), "", AggregationPolicy.AVG))
                .toList();
    }
}
