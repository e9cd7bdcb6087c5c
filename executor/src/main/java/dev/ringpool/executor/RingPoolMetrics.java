package dev.ringpool.executor;

import dev.ringpool.executor.monitoring.ScheduleCount;
import dev.ringpool.executor.monitoring.TaskTimes;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tag;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Publishes a pool's {@link RingPoolStats} to Micrometer, under the meter names, units and {@code name} tag that its
 * {@code ExecutorServiceMetrics} gives the JDK's pools. The timers {@code executor} and {@code executor.idle} are there
 * if the pool {@linkplain RingPoolBuilder#recordTimes records} or {@linkplain RingPoolBuilder#sampleTimes samples}
 * times.
 *
 * <pre>{@code
 * new RingPoolMetrics(pool).bindTo(registry);
 * }</pre>
 *
 * <p>This is the only class that needs {@code io.micrometer:micrometer-core}, 1.12 or newer, which you have to
 * depend on yourself. The registry does not keep the pool from being collected.
 */
public final class RingPoolMetrics implements MeterBinder {
    private static final String TASKS = "tasks";
    private static final String THREADS = "threads";

    private final RingPool pool;
    private final Tags tags;

    /**
     * Creates a binder whose meters have the pool's name as their {@code name} tag.
     *
     * @param pool the pool
     */
    public RingPoolMetrics(RingPool pool) {
        this(pool, Checks.notNull("pool", pool).name(), Tags.empty());
    }

    /**
     * Creates a binder from the same arguments as {@code ExecutorServiceMetrics}.
     *
     * @param pool the pool
     * @param name the value of the {@code name} tag; with the other tags it must be unique in a registry
     * @param tags more tags for every meter
     */
    public RingPoolMetrics(RingPool pool, String name, Iterable<Tag> tags) {
        this.pool = Checks.notNull("pool", pool);
        this.tags = Tags.concat(Checks.notNull("tags", tags), "name", Checks.notNull("name", name));
    }

    @Override
    public void bindTo(MeterRegistry registry) {
        Checks.notNull("registry", registry);
        counter(
                registry,
                "executor.completed",
                TASKS,
                "Tasks that workers have finished with",
                RingPoolStats::completed);
        gauge(registry, "executor.active", THREADS, "Threads that are running tasks", RingPoolStats::active);
        gauge(registry, "executor.queued", TASKS, "Tasks that wait", RingPoolStats::queued);
        gauge(registry, "executor.queue.remaining", TASKS, "Room in the queue", RingPoolStats::remainingCapacity);
        gauge(registry, "executor.pool.size", THREADS, "Threads that take tasks", RingPoolStats::threads);
        gauge(registry, "executor.pool.core", THREADS, "The worker count", RingPoolStats::workers);
        gauge(registry, "executor.pool.max", THREADS, "The worker count", RingPoolStats::workers);
        // These two are ForkJoinPool's. Units follow the stock binder, since they are part of a scraped name.
        counter(registry, "executor.steals", null, "Tasks that workers took from each other", RingPoolStats::steals);
        gauge(registry, "executor.parallelism", THREADS, "The worker count", RingPoolStats::workers);

        counter(registry, "executor.submitted", TASKS, "Tasks that have been queued", RingPoolStats::submitted);
        counter(registry, "executor.failed", TASKS, "Completed tasks that threw", RingPoolStats::failed);
        counter(registry, "executor.rejected", TASKS, "Tasks that were not queued", RingPoolStats::rejected);
        counter(registry, "executor.removed", TASKS, "Tasks taken out of the queue again", RingPoolStats::removed);
        counter(registry, "executor.parks", null, "Times that a worker went to sleep", RingPoolStats::parks);
        counter(registry, "executor.rescues", null, "Spare threads added for a waiting task", RingPoolStats::rescues);
        counter(registry, "executor.commit.waits", null, "Waits between submitters", RingPoolStats::commitWaits);

        bindSchedules(registry, "executor.scheduled.once", pool.timed().scheduledOnce);
        bindSchedules(registry, "executor.scheduled.repetitively", pool.timed().scheduledPeriodic);

        TaskTimes times = pool.instruments().times;
        if (times != null) {
            bindTimers(registry, times);
        }
    }

    /** Real timers, not sums, so that the registry's histograms and percentiles work. */
    @SuppressWarnings("ReferenceEquality") // Meters of different registries are equal.
    private void bindTimers(MeterRegistry registry, TaskTimes times) {
        Timer waits = registry.timer("executor.idle", tags);
        Timer runs = registry.timer("executor", tags);
        Predicate<Timer> isWaits = timer -> timer == waits;
        Predicate<Timer> isRuns = timer -> timer == runs;
        // Binding twice finds the same timer, which must not then count each task twice.
        times.listen(runs, (task, waitNanos, runNanos) -> {
            if (!MonitoredTasks.feeds(task, isWaits)) {
                waits.record(waitNanos, TimeUnit.NANOSECONDS);
            }
            if (!MonitoredTasks.feeds(task, isRuns)) {
                runs.record(runNanos, TimeUnit.NANOSECONDS);
            }
        });
    }

    /** A plain counter, because {@code ExecutorServiceMetrics.monitor} asks for one, and a name has one type. */
    @SuppressWarnings("ReferenceEquality") // Meters of different registries are equal.
    private void bindSchedules(MeterRegistry registry, String name, ScheduleCount schedules) {
        Counter counter = registry.counter(name, tags);
        // A wrapper that has our timer has our counter too. The first test keeps others from creating that timer.
        Predicate<Timer> isRuns = timer ->
                timer.getId().getTags().equals(counter.getId().getTags()) && timer == registry.timer("executor", tags);
        double counted = counter.count();
        long missed = schedules.listen(counter, task -> {
            if (!MonitoredTasks.feeds(task, isRuns)) {
                counter.increment();
            }
        });
        if (missed > counted) {
            counter.increment(missed - counted);
        }
    }

    private void counter(
            MeterRegistry registry,
            String name,
            @Nullable String unit,
            String description,
            ToDoubleFunction<RingPoolStats> figure) {
        FunctionCounter.builder(name, pool, watched -> figure.applyAsDouble(watched.stats()))
                .tags(tags)
                .baseUnit(unit)
                .description(description)
                .register(registry);
    }

    private void gauge(
            MeterRegistry registry,
            String name,
            @Nullable String unit,
            String description,
            ToDoubleFunction<RingPoolStats> figure) {
        Gauge.builder(name, pool, watched -> figure.applyAsDouble(watched.stats()))
                .tags(tags)
                .baseUnit(unit)
                .description(description)
                .register(registry);
    }
}
