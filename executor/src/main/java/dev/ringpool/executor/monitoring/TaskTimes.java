package dev.ringpool.executor.monitoring;

import dev.ringpool.executor.scheduler.support.PoolLog;
import java.time.Duration;
import java.util.IdentityHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.LongAccumulator;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** How long tasks have waited and run. A pool has this only if it records or samples times. */
public final class TaskTimes {
    /** A wait that people notice, and that a pool with a free worker does not cause. */
    private static final long LONG_WAIT_NANOS = 100_000_000;

    /** Hears of each run, on the thread that made it. */
    public interface Listener {
        void ran(Object task, long waitNanos, long runNanos);
    }

    /** Sums of durations, striped so that workers do not contend. */
    public static final class Tally {
        private static final long NANOS_PER_MILLI = 1_000_000;

        // Two sums, since one of nanoseconds ends at 292 years: a million tasks that each wait for three hours.
        private final LongAdder millis = new LongAdder();
        private final LongAdder nanos = new LongAdder();
        private final LongAccumulator max = new LongAccumulator(Math::max, 0);

        void add(long duration) {
            if (duration >= NANOS_PER_MILLI) {
                millis.add(duration / NANOS_PER_MILLI);
            }
            nanos.add(duration % NANOS_PER_MILLI);
            max.accumulate(duration);
        }

        public Duration total() {
            return Duration.ofMillis(millis.sum()).plusNanos(nanos.sum());
        }

        public Duration max() {
            return Duration.ofNanos(max.get());
        }
    }

    private final Flight flight;
    private final PoolLog log;
    private final int oneIn;

    /** A task is timed if 32 random bits, read without a sign, are below this. */
    private final long threshold;

    private final LongAdder count = new LongAdder();
    private final Tally waits = new Tally();
    private final Tally runs = new Tally();

    /** Guarded by this object's monitor. */
    private final IdentityHashMap<Object, Listener> listenersByKey = new IdentityHashMap<>();

    /** Replaced under this object's monitor. */
    private volatile Listener[] listeners = {};

    public TaskTimes(Flight flight, PoolLog log, int oneIn) {
        this.flight = flight;
        this.log = log;
        this.oneIn = oneIn;
        this.threshold = (1L << Integer.SIZE) / oneIn;
    }

    /** Decides whether to time a task. By chance, since every n-th task of a pattern may always be of one kind. */
    public boolean draw() {
        return oneIn == 1 || Integer.toUnsignedLong(ThreadLocalRandom.current().nextInt()) < threshold;
    }

    /** Adds a listener, in place of any that has the very same key. */
    public synchronized void listen(Object key, Listener listener) {
        listenersByKey.put(key, listener);
        listeners = listenersByKey.values().toArray(new Listener[0]);
    }

    /** Call before a task starts, and pass the result to {@link #record}. */
    public @Nullable Object begin() {
        return flight.beginTask();
    }

    /** Never throws, since that would replace the task's outcome. */
    public void record(Object task, @Nullable Object span, long waitNanos, long runNanos) {
        try {
            waits.add(waitNanos);
            runs.add(runNanos);
            count.increment();
            if (span != null) {
                flight.endTask(span, task, waitNanos);
            }
            if (waitNanos >= LONG_WAIT_NANOS) {
                flight.saturated("long wait");
            }
            for (Listener listener : listeners) {
                listener.ran(task, waitNanos, runNanos);
            }
        } catch (Throwable failure) {
            log.hookFailed("timing", failure);
        }
    }

    public long count() {
        return count.sum();
    }

    public Tally waits() {
        return waits;
    }

    public Tally runs() {
        return runs;
    }
}
