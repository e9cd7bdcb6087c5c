package dev.ringpool.executor.scheduler.support;

/**
 * Decides whether to spin before parking, from whether spinning has paid lately. Its fields are hints, so threads may
 * share one without ordering.
 */
public final class SpinPolicy {
    /** About twice a round trip through parked threads, so a spin outlasts the other side's waking up. */
    public static final long SPIN_NANOS = 50_000;

    /** After this long a spinner yields between looks, in case another needs its core. At 4 µs, lucene loses 10%. */
    private static final long YIELD_AFTER_NANOS = 1_000;

    /** Where spinning never pays, one wait in this many still tries it, at 50 ns per wait on average. */
    private static final int MAX_SKIPS = 1023;

    private int penalty;
    private int skips;
    private boolean sharesCore;

    /** What a yield costs when no other thread runs, which differs between machines. */
    private int fastestYieldNanos = Integer.MAX_VALUE;

    public boolean shouldSpin() {
        if (skips > 0) {
            skips--;
            return false;
        }
        return true;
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

    /**
     * Like {@link #pause}, and returns the time afterwards. If the last yield let another thread take a short step,
     * that is probably the one waited for, on this very core. Spinning would only hold it up.
     */
    @SuppressWarnings("ThreadPriorityCheck") // Only speed depends on the yield.
    public long step(long start, long now) {
        if (!sharesCore && now - start < YIELD_AFTER_NANOS) {
            Thread.onSpinWait();
            return System.nanoTime();
        }
        Thread.yield();
        long after = System.nanoTime();
        long took = after - now;
        if (took > 0 && took < fastestYieldNanos) {
            fastestYieldNanos = (int) took;
        }
        // A switch there and back takes this yield and the other thread's.
        if (sharesCore != (took > 2L * fastestYieldNanos && took < SPIN_NANOS)) {
            sharesCore = !sharesCore;
        }
        return after;
    }

    public void paid() {
        if (penalty != 0) {
            penalty = 0;
        }
    }

    public void wasted() {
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
