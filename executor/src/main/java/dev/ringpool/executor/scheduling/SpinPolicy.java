package dev.ringpool.executor.scheduling;

/**
 * Decides whether to spin before parking, from whether spinning has paid lately. Its fields are hints, so threads may
 * share one without ordering.
 */
public final class SpinPolicy {
    /** About twice a round trip through parked threads, so a spin outlasts the other side's waking up. */
    public static final long SPIN_NANOS = 50_000;

    /** After this long the spinner yields between looks, in case the thread it waits for needs its core. */
    private static final long YIELD_AFTER_NANOS = 4_000;

    /** Where spinning never pays, one wait in this many still tries it, at 50 ns per wait on average. */
    private static final int MAX_SKIPS = 1023;

    /** A spin that pays saves far more than this, and earns it for the one that has to outlast a hiccup. */
    private static final int CREDIT_NANOS = 1_000;

    /** Outlasts a timer tick or a short preemption. After a park, the kernel may put both sides on one core. */
    private static final int MAX_CREDIT_NANOS = 500_000;

    private int credit;
    private int penalty;
    private int skips;

    SpinPolicy() {}

    public boolean shouldSpin() {
        if (skips > 0) {
            skips--;
            return false;
        }
        return true;
    }

    /** Returns how long a spin may last now. */
    public long budgetNanos() {
        return SPIN_NANOS + credit;
    }

    /** One step of a spin that has lasted {@code spentNanos}. */
    @SuppressWarnings("ThreadPriorityCheck") // Only speed depends on the yield.
    public static void pause(long spentNanos) {
        if (spentNanos < YIELD_AFTER_NANOS) {
            Thread.onSpinWait();
        } else {
            Thread.yield();
        }
    }

    public void paid() {
        if (penalty != 0) {
            penalty = 0;
        }
        if (credit < MAX_CREDIT_NANOS) {
            credit += CREDIT_NANOS;
        }
    }

    public void wasted() {
        credit = 0;
        penalty = Math.min(2 * penalty + 1, MAX_SKIPS);
        skips = penalty - 1;
    }

    /** Notes the length of a wait that did not spin. One that a spin would have covered turns spinning on again. */
    public void waited(long nanos) {
        if (nanos < SPIN_NANOS) {
            skips = 0;
        }
    }
}
