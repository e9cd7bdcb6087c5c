package dev.ringpool.bench.workloads;

import dev.ringpool.bench.api.Checks;
import dev.ringpool.bench.api.PoolWorkload;
import dev.ringpool.bench.api.Settings;
import dev.ringpool.bench.api.TaskCounter;
import dev.ringpool.bench.api.Trial;
import dev.ringpool.bench.pools.PeerPools;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;

/** The two lives of a timer: it fires, or it guards a call that returns in time and is cancelled. */
record Timers(String name, String description, Function<ScheduledExecutorService, Trial> trial)
        implements PoolWorkload {
    private static final int TIMERS = 20_000;
    private static final int PENDING = 1_000;
    private static final long LONGEST_DELAY_NANOS = 1_000_000;

    @Override
    public String counts() {
        return "timers";
    }

    @Override
    public boolean runsOn(Class<? extends ExecutorService> type) {
        return ScheduledExecutorService.class.isAssignableFrom(type);
    }

    @Override
    public Set<String> guests() {
        return Set.of(PeerPools.SCHEDULED_POOL);
    }

    @Override
    public Trial prepare(ExecutorService pool, Settings settings) {
        if (!(pool instanceof ScheduledExecutorService scheduler)) {
            throw new IllegalStateException("this pool has no timers on the JDK that --java names");
        }
        return trial.apply(scheduler);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The counter proves that each one ran.
    static Trial fire(ScheduledExecutorService pool) {
        long[] delays =
                new SplittableRandom(1).longs(TIMERS, 1, LONGEST_DELAY_NANOS).toArray();
        TaskCounter fired = new TaskCounter();
        Runnable task = fired::increment;
        return () -> {
            for (long delay : delays) {
                pool.schedule(task, delay, TimeUnit.NANOSECONDS);
            }
            fired.awaitMore(TIMERS);
            return TIMERS;
        };
    }

    static Trial cancel(ScheduledExecutorService pool) {
        Queue<Future<?>> pending = new ArrayDeque<>();
        Runnable task = () -> {};
        return () -> {
            int cancelled = 0;
            for (int timer = 0; timer < TIMERS + PENDING; timer++) {
                if (timer < TIMERS) {
                    pending.add(pool.schedule(task, 1, TimeUnit.HOURS));
                }
                if (timer >= PENDING && pending.remove().cancel(false)) {
                    cancelled++;
                }
            }
            Checks.expect("number of timers cancelled", TIMERS, cancelled);
            return TIMERS;
        };
    }
}
