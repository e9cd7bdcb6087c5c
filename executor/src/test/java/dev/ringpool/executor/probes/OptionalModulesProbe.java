package dev.ringpool.executor.probes;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.WhenFull;
import java.time.Duration;

/** A program that passes every place where a pool has an event to record. Its argument switches JMX on or off. */
public final class OptionalModulesProbe {
    private OptionalModulesProbe() {}

    public static void main(String[] args) {
        RingPool pool = RingPool.builder()
                .name("probe")
                .queueCapacity(1)
                .whenFull(WhenFull.DISCARD)
                .recordTimes(true)
                .watchdog(Duration.ofSeconds(1))
                .jmx(Boolean.parseBoolean(args[0]))
                .build();
        try (pool) {
            pool.pause();
            pool.resize(pool.workers() + 1);
            pool.execute(() -> {});
            pool.execute(() -> {});
        }
        System.out.println(pool);
    }
}
