package dev.ringpool.executor;

import dev.ringpool.executor.futures.PoolFutures;
import dev.ringpool.executor.hooks.CallContexts;
import dev.ringpool.executor.hooks.InstrumentedTasks;
import dev.ringpool.executor.hooks.LifeHooks;
import dev.ringpool.executor.hooks.TaskHooks;
import dev.ringpool.executor.monitoring.Flight;
import dev.ringpool.executor.monitoring.JmxRegistration;
import dev.ringpool.executor.monitoring.OptionalModules;
import dev.ringpool.executor.monitoring.Refusals;
import dev.ringpool.executor.monitoring.TaskTimes;
import dev.ringpool.executor.monitoring.Watchdog;
import dev.ringpool.executor.scheduler.control.Scheduler;
import dev.ringpool.executor.scheduler.support.LifeEvents;
import dev.ringpool.executor.scheduler.support.Settings;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A scheduler with the hooks and monitors that the builder chose. What is null is switched off. */
final class Instruments implements LifeEvents {
    /** {@code timeOneIn} is 0 for no timing, and {@code watchdogNanos} for no watchdog. */
    record Choice(
            TaskHooks taskHooks,
            @Nullable UnaryOperator<Runnable> parallelDecorator,
            LifeHooks lifeHooks,
            int timeOneIn,
            boolean jmx,
            long watchdogNanos) {}

    /** Both agents put these classes on the boot class path before {@code main} starts. No jar is searched for them. */
    private static final boolean TRACING_AGENT = isOnBootPath("io.opentelemetry.javaagent.OpenTelemetryAgent")
            || isOnBootPath("datadog.trace.bootstrap.Agent");

    final Scheduler scheduler;
    final PoolFutures futures;
    final Flight flight;
    final Refusals refusals;
    final @Nullable TaskTimes times;
    final @Nullable InstrumentedTasks instrumented;
    final @Nullable CallContexts callContexts;

    private final LifeHooks lifeHooks;
    private final @Nullable Watchdog watchdog;
    private final @Nullable JmxRegistration jmx;

    Instruments(Settings settings, Choice choice) {
        // The scheduler calls back only once it has been given a task or been shut down.
        this.scheduler = new Scheduler(settings, this);
        this.futures = new PoolFutures(scheduler);
        this.flight = new Flight(scheduler);
        this.refusals = new Refusals(flight);
        this.times = choice.timeOneIn() == 0 ? null : new TaskTimes(flight, scheduler.log, choice.timeOneIn());
        this.instrumented = times == null && choice.taskHooks().isEmpty() && !TRACING_AGENT
                ? null
                : new InstrumentedTasks(futures, choice.taskHooks(), times, TRACING_AGENT);
        this.callContexts = choice.parallelDecorator() == null && !TRACING_AGENT
                ? null
                : new CallContexts(choice.parallelDecorator(), TRACING_AGENT, scheduler.log);
        this.lifeHooks = choice.lifeHooks();
        this.watchdog = choice.watchdogNanos() == 0 ? null : new Watchdog(scheduler, flight, choice.watchdogNanos());
        this.jmx = choice.jmx() ? registerBean() : null;
    }

    private static boolean isOnBootPath(String className) {
        try {
            Class.forName(className, false, null);
            return true;
        } catch (ClassNotFoundException | SecurityException | LinkageError absent) {
            return false;
        }
    }

    private @Nullable JmxRegistration registerBean() {
        if (OptionalModules.has("java.management")) {
            return JmxRegistration.of(scheduler.settings.name(), new StatsBean(this::stats), RingPoolMXBean.class);
        }
        scheduler.log.warn(
                "Pool \"{}\" has no MXBean: this runtime lacks the module {}. Add it, or leave jmx out.",
                "java.management",
                null);
        return null;
    }

    /** Returns what is queued for a task given to {@code execute}. */
    Runnable wrap(Runnable task) {
        return instrumented == null ? task : instrumented.wrap(task);
    }

    RingPoolStats stats() {
        return new RingPoolStats(scheduler, refusals, times);
    }

    @Override
    public void workerStarted() {
        if (watchdog != null) {
            scheduler.log.guard("watchdog", watchdog::workerStarted);
        }
        lifeHooks.workerStarted();
    }

    @Override
    public void workerStopped() {
        if (watchdog != null) {
            watchdog.workerStopped();
        }
        lifeHooks.workerStopped();
    }

    @Override
    public void terminated() {
        if (jmx != null) {
            scheduler.log.guard("JMX", jmx::remove);
        }
        lifeHooks.terminated();
    }
}
