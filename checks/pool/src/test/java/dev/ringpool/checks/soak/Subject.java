package dev.ringpool.checks.soak;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.RingPoolBuilder;
import dev.ringpool.executor.WhenFull;
import dev.ringpool.queues.CommitWait;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;

/** A pool under test, and the settings that decide how it may be used. A capacity of 0 means none. */
record Subject(RingPool pool, int capacity, WhenFull whenFull, String settings) {
    private static final List<WhenFull> POLICIES =
            List.of(WhenFull.REJECT, WhenFull.BLOCK, WhenFull.CALLER_RUNS, WhenFull.DISCARD, WhenFull.DISCARD_OLDEST);

    static Subject unbounded(int workers) {
        return new Subject(builder(workers).build(), 0, WhenFull.REJECT, "unbounded, kept for the whole run");
    }

    static Subject random(SplittableRandom random, int mostWorkers) {
        int workers = 1 + random.nextInt(mostWorkers);
        CommitWait wait = List.of(CommitWait.values()).get(random.nextInt(CommitWait.values().length));
        RingPoolBuilder builder = builder(workers).commitWait(wait).maxSpares(random.nextInt(3));
        String settings = workers + " workers, " + wait;
        if (random.nextInt(3) == 0) {
            Duration keepAlive = Duration.ofNanos(1_000L << random.nextInt(12));
            builder.keepAlive(keepAlive);
            settings += ", keep-alive " + keepAlive;
        }
        if (random.nextBoolean()) {
            return new Subject(builder.build(), 0, WhenFull.REJECT, settings);
        }
        int capacity = 1 << random.nextInt(12);
        WhenFull whenFull = POLICIES.get(random.nextInt(POLICIES.size()));
        RingPool pool = builder.queueCapacity(capacity).whenFull(whenFull).build();
        return new Subject(pool, capacity, whenFull, settings + ", capacity " + capacity + ", " + whenFull);
    }

    private static RingPoolBuilder builder(int workers) {
        return RingPool.builder()
                .workers(workers)
                .uncaughtExceptionHandler(Thread.getDefaultUncaughtExceptionHandler());
    }

    /** A discarded task leaves a trace only if it has a future. */
    boolean discards() {
        return whenFull.equals(WhenFull.DISCARD) || whenFull.equals(WhenFull.DISCARD_OLDEST);
    }

    boolean takesBatchesWhole() {
        return whenFull.equals(WhenFull.REJECT);
    }
}
