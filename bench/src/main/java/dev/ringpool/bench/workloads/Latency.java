package dev.ringpool.bench.workloads;

import dev.ringpool.bench.api.BusyWork;
import dev.ringpool.bench.api.Figures;
import dev.ringpool.bench.api.Knob;
import dev.ringpool.bench.api.Metric;
import dev.ringpool.bench.api.PoolWorkload;
import dev.ringpool.bench.api.Settings;
import dev.ringpool.bench.api.TaskCounter;
import dev.ringpool.bench.api.Trial;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.locks.LockSupport;
import org.HdrHistogram.Histogram;

/**
 * Tasks fall due at a fixed rate, and each notes when it starts. A delay counts from the due time and not from the
 * submit, so a pool that holds up the submitter is charged for that too.
 */
public final class Latency implements PoolWorkload {
    /** The rate at which the submitter never waits. Its throughput is the pool's top rate. */
    public static final int FLAT_OUT = 0;

    private static final int ROUNDS_PER_SECOND = 20;
    private static final int MOST_TASKS = 400_000;

    /** Parking oversleeps by up to this much, so the submitter spins through the last stretch. */
    private static final long SPIN_NANOS = 200_000;

    private static final int SIGNIFICANT_DIGITS = 3;

    Latency() {}

    @Override
    public String name() {
        return "latency";
    }

    @Override
    public String description() {
        return "p99 from due time to start, at half of tpe-linked's top rate (or at --rate)";
    }

    @Override
    public Metric metric() {
        return Metric.P99_LATENCY;
    }

    @Override
    public Set<Knob> knobs() {
        return Set.of(Knob.WORKERS, Knob.CAPACITY, Knob.TASK_NANOS, Knob.RATE);
    }

    @Override
    public Trial prepare(ExecutorService pool, Settings settings) {
        return new PacedTrial(pool, settings);
    }

    private static final class PacedTrial implements Trial {
        private final ExecutorService pool;
        private final TaskCounter finished = new TaskCounter();
        private final Histogram delays = new Histogram(SIGNIFICANT_DIGITS);
        private final Probe[] probes;
        private final double gapNanos;

        PacedTrial(ExecutorService pool, Settings settings) {
            this.pool = pool;
            int rate = settings.get(Knob.RATE, FLAT_OUT);
            int nanos = settings.get(Knob.TASK_NANOS, 0);
            int steps = settings.stepsFor(nanos);
            gapNanos = rate == FLAT_OUT ? 0 : 1e9 / rate;
            double perRound = 1e9 / ROUNDS_PER_SECOND / Math.max(1, rate == FLAT_OUT ? nanos : gapNanos);
            probes = new Probe[(int) Math.max(2, Math.min(MOST_TASKS, perRound))];
            Arrays.setAll(probes, index -> new Probe(finished, steps));
        }

        @Override
        public long runRound() {
            long start = System.nanoTime();
            long now = start;
            for (int index = 0; index < probes.length; index++) {
                long due = due(start, index);
                while (due - now > 0) {
                    if (due - now > SPIN_NANOS) {
                        LockSupport.parkNanos(due - now - SPIN_NANOS);
                    }
                    now = System.nanoTime();
                }
                pool.execute(probes[index]);
            }
            finished.awaitMore(probes.length);
            for (int index = 0; index < probes.length; index++) {
                delays.recordValue(Math.max(0, probes[index].startedAt - due(start, index)));
            }
            return probes.length;
        }

        private long due(long start, int index) {
            return start + (long) ((index + 1) * gapNanos);
        }

        @Override
        public Map<String, Double> iterationFigures() {
            Map<String, Double> figures = new HashMap<>();
            for (String percentile : Figures.PERCENTILES) {
                figures.put(Figures.latency(percentile), (double)
                        delays.getValueAtPercentile(Double.parseDouble(percentile)));
            }
            delays.reset();
            return figures;
        }
    }

    private static final class Probe implements Runnable {
        private final TaskCounter finished;
        private final int steps;

        /** Written by the worker, and published to the submitter by the counter. */
        private long startedAt;

        Probe(TaskCounter finished, int steps) {
            this.finished = finished;
            this.steps = steps;
        }

        @Override
        public void run() {
            startedAt = System.nanoTime();
            BusyWork.spin(steps);
            finished.increment();
        }
    }
}
