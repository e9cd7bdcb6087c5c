package dev.ringpool.bench.queues;

import dev.ringpool.bench.api.Contender;
import dev.ringpool.bench.api.Role;
import java.util.Queue;
import java.util.Set;
import java.util.function.IntFunction;

/**
 * A queue to be measured.
 *
 * @param name its name in flags
 * @param description one line for the list
 * @param role its part in ratios
 * @param traits what it can and cannot do
 * @param contests the workloads that it enters without being named
 * @param factory makes one of the given capacity
 */
public record QueueContender(
        String name,
        String description,
        Role role,
        Set<Trait> traits,
        Set<Traffic> contests,
        IntFunction<Queue<Integer>> factory)
        implements Contender {
    /** How a queue differs from a bounded, non-blocking one for any number of threads. */
    public enum Trait {
        ONE_PRODUCER,
        ONE_CONSUMER,
        BLOCKS,
        UNBOUNDED
    }

    /** Whether the queue is safe and able to carry this traffic. */
    public boolean canCarry(Traffic traffic, long producers, long consumers) {
        return traffic.allows(producers, consumers)
                && (traffic != Traffic.BLOCKING || traits.contains(Trait.BLOCKS))
                && (producers == 1 || !traits.contains(Trait.ONE_PRODUCER))
                && (consumers == 1 || !traits.contains(Trait.ONE_CONSUMER));
    }
}
