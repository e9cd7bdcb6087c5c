package dev.ringpool.executor.hooks;

/** When a task is ready to run, which is where its wait in the queue begins. */
public record Cadence(long delayNanos, long periodNanos, boolean fixedRate) {
    public static final Cadence NOW = new Cadence(0, 0, false);

    long first(long now) {
        return now + Math.max(0, delayNanos);
    }

    long next(long lastReady, long lastEnd) {
        return (fixedRate ? lastReady : lastEnd) + periodNanos;
    }
}
