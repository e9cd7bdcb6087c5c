package dev.ringpool.executor.monitoring;

import java.util.concurrent.atomic.AtomicLong;

/** Lets a burst through, and after it one call for each interval. */
final class Throttle {
    private final long intervalNanos;
    private final long burstNanos;

    /** The time up to which the calls let through have used their allowance. */
    private final AtomicLong spentUntil;

    Throttle(long intervalNanos, int burst, long now) {
        this.intervalNanos = intervalNanos;
        this.burstNanos = intervalNanos * burst;
        this.spentUntil = new AtomicLong(now);
    }

    boolean admits(long now) {
        while (true) {
            long before = spentUntil.get();
            long ahead = Math.max(0, before - now) + intervalNanos;
            if (ahead > burstNanos) {
                return false;
            }
            if (spentUntil.compareAndSet(before, now + ahead)) {
                return true;
            }
        }
    }
}
