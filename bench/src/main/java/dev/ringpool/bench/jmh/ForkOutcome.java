package dev.ringpool.bench.jmh;

import dev.ringpool.bench.results.Status;
import java.util.List;
import java.util.Map;

/**
 * What one fork produced.
 *
 * @param status whether it finished
 * @param message why it did not, or nothing
 * @param figures each figure's value in each measured iteration
 */
public record ForkOutcome(Status status, String message, Map<String, List<Double>> figures) {}
