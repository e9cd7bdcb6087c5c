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
    /** Workers go to sleep between tasks, and the submitter spins for under half of the time. */
    private static final long LIGHT_RATE = 2_000;

    /** Long tasks come at a lower rate, at which they take a quarter of one core. */
    private static final long WORK_NANOS_PER_SECOND = 250_000_000;

    private static final int ROUNDS_PER_SECOND = 20;
    private static final int MOST_TASKS = 400_000;

    /** Parking oversleeps by up to this much, so the submitter spins through the last stretch. */
    private static final long SPIN_NANOS = 200_000;

    private static final int SIGNIFICANT_DIGITS = 3;

    private final String name;
    private final String description;
    private final Metric metric;

    Latency(String name, String description, Metric metric) {
        this.name = name;
        this.description = description;
        this.metric = metric;
    }

    /** The default rate. It leaves a core free, so a task waits for the pool and not for the operating system. */
    public static long lightRate(long taskNanos) {
        return Math.max(1, Math.min(LIGHT_RATE, WORK_NANOS_PER_SECOND / Math.max(1, taskNanos)));
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public String description() {
        return description;
    }

    @Override
    public Metric metric() {
        return metric;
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

            int nanos = settings.get(Knob.TASK_NANOS, 0);
            int steps = settings.stepsFor(nanos);
            gapNanos = 1e9 / settings.get(Knob.RATE, (int) lightRate(nanos));
            double perRound = 1e9 / ROUNDS_PER_SECOND / gapNanos;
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
