package dev.ringpool.queues;

import java.util.function.LongSupplier;

/**
 * Keeps one side of a blocking queue at a distance from the other while that is streaming. A consumer right on a
 * producer's heels takes its cache lines away for every element, which makes both several times slower. So it pauses
 * when it has caught up, for as long as such pauses pay. The same goes for a producer at a nearly full queue.
 */
final class ContentionDelay {
    /** A lead of this many elements spreads the cache misses of one catch-up to about a nanosecond each. */
    private static final int ENOUGH_LEAD = 512;

    /** A smaller queue would fill up or run dry during the pause. */
    static final int MIN_CAPACITY = 2 * ENOUGH_LEAD;

    /** The most that a call is delayed: less than waking a parked thread takes. Shorter pauses were slower. */
    static final long PAUSE_NANOS = 10_000;

    /** A pause has paid if the other side made this many steps in it. A slower stream is not worth any delay. */
    private static final int PAYING_STEPS = 32;

    /** Where pauses never pay, one chance in this many is still tried, at 10 ns per call on average. */
    private static final int MAX_SKIPS = 1023;

    private final LongSupplier otherSidesLimit;

    // Hints, which any thread of this side writes without ordering.
    private int penalty;
    private int skips;

    /** Takes the position up to which this side may go, which grows by one with each step of the other side. */
    ContentionDelay(LongSupplier otherSidesLimit) {
        this.otherSidesLimit = otherSidesLimit;
    }

    /** Call when this side has used up the limit that it last saw. Returns whether it paused. */
    boolean keep(long position) {
        if (skips > 0) {
            skips--;
            return false;
        }
        long before = otherSidesLimit.getAsLong();
        // With no lead at all the caller has to wait anyway, and should return as soon as it can.
        if (before <= position || before - position >= ENOUGH_LEAD) {
            return false;
        }
        for (long start = System.nanoTime(); System.nanoTime() - start < PAUSE_NANOS; ) {
            Thread.onSpinWait();
        }
        boolean paid = otherSidesLimit.getAsLong() - before >= PAYING_STEPS;
        penalty = paid ? 0 : Math.min(2 * penalty + 1, MAX_SKIPS);
        skips = penalty;
        return true;
    }
}
