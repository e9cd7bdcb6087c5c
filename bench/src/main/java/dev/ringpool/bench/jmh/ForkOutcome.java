package dev.ringpool.bench.jmh;

import dev.ringpool.bench.results.Status;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/**
 * What one fork produced.
 *
 * @param status whether it finished
 * @param message why it did not, or nothing
 * @param figures each figure's value in each measured iteration
 */
public record ForkOutcome(Status status, String message, Map<String, List<Double>> figures) {
    static ForkOutcome hung(Duration limit) {
        return new ForkOutcome(
                Status.HUNG, "no result after " + limit.toSeconds() + " s (--timeout allows more)", Map.of());
    }
}
