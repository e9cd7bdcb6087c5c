package dev.ringpool.bench.workloads.ordering;

import dev.ringpool.bench.api.BusyWork;
import dev.ringpool.bench.api.Figures;
import dev.ringpool.bench.api.Knob;
import dev.ringpool.bench.api.Metric;
import dev.ringpool.bench.api.PoolWorkload;
import dev.ringpool.bench.api.Settings;
import dev.ringpool.bench.api.TaskCounter;
import dev.ringpool.bench.api.Trial;
import dev.ringpool.bench.pools.PriorityPool.Ranked;
import dev.ringpool.executor.Priority;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.locks.LockSupport;
import org.HdrHistogram.Histogram;

/** Times high tasks from submit to start, one at a time, behind normal tasks that each queue their successor. */
final class HighWait implements PoolWorkload {
    private static final int BACKLOG = 10_000;
    private static final int TASK_NANOS = 100_000;
    private static final int PROBES_PER_ROUND = 50;

    /** Many task lengths, so that a high task arrives at any point of the running ones. */
    private static final long GAP_NANOS = 1_000_000;

    private static final int SIGNIFICANT_DIGITS = 3;

    @Override
    public String name() {
        return "highWait";
    }

    @Override
    public String description() {
        return "the median wait of a high task behind 10,000 normal tasks of about 100 us";
    }

    @Override
    public Metric metric() {
        return Metric.MEDIAN_LATENCY;
    }

    @Override
    public Set<Knob> knobs() {
        return Set.of(Knob.WORKERS);
    }

    @Override
    public boolean runsOn(Class<? extends ExecutorService> type) {
        return OrderingWorkloads.hasPriorities(type);
    }

    @Override
    public Trial prepare(ExecutorService pool, Settings settings) {
        Probing trial = new Probing(pool, settings.stepsFor(TASK_NANOS));
        for (int task = 0; task < BACKLOG; task++) {
            pool.execute(trial.normal);
        }
        return trial;
    }

    private static final class Probing implements Trial {
        private final ExecutorService pool;
        private final Executor high;
        private final int steps;
        private final Runnable normal = this::workAndRenew;
        private final Runnable probe = new Ranked(Priority.HIGH, this::noteStart);
        private final TaskCounter probed = new TaskCounter();
        private final TaskCounter retired = new TaskCounter();
        private final Histogram waits = new Histogram(SIGNIFICANT_DIGITS);

        /** Written by the benchmark's thread. */
        private volatile boolean finishing;

        /** Written by the probe, and published by its counter. */
        private long startedAt;

        Probing(ExecutorService pool, int steps) {
            this.pool = pool;
            this.high = OrderingWorkloads.at(Priority.HIGH, pool);
            this.steps = steps;
        }

        private void workAndRenew() {
            if (finishing) {
                retired.increment();
            } else {
                BusyWork.spin(steps);
                pool.execute(normal);
            }
        }

        private void noteStart() {
            startedAt = System.nanoTime();
            probed.increment();
        }

        @Override
        public long runRound() {
            for (int count = 0; count < PROBES_PER_ROUND; count++) {
                long submittedAt = System.nanoTime();
                high.execute(probe);
                LockSupport.parkNanos(GAP_NANOS);
                probed.awaitMore(1);
                waits.recordValue(Math.max(0, startedAt - submittedAt));
            }
            return PROBES_PER_ROUND;
        }

        @Override
        public Map<String, Double> iterationFigures() {
            Map<String, Double> figures = new HashMap<>();
            for (String percentile : Figures.PERCENTILES) {
                figures.put(Figures.latency(percentile), (double)
                        waits.getValueAtPercentile(Double.parseDouble(percentile)));
            }
            waits.reset();
            return figures;
        }

        @Override
        public void finish() {
            finishing = true;
            retired.awaitMore(BACKLOG);
        }
    }
}
