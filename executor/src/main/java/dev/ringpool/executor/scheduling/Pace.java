package dev.ringpool.executor.scheduling;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * Turns spans of time into counts of tasks, so that a worker need not read the clock for each short task. With long
 * tasks both counts are 1: the worker looks around after every task, and takes one task at a time.
 */
final class Pace extends Padded {
    private static final VarHandle LAST_LOOK = longField(MethodHandles.lookup(), "lastLook");

    /** Spreads the cost of a refill, a few cache misses, to under a nanosecond per task. */
    static final int MAX_BATCH = 256;

    /** A worker takes no more than it can run in this time, so tasks start close to the order they came in. */
    private static final long BATCH_NANOS = 100_000;

    /** Spreads a clock read to half a nanosecond per task, and bounds the harm when short tasks turn long. */
    private static final int MAX_STRIDE = 64;

    // All written by the owner. Other workers read lastLook.
    private long untilLook;
    private long stride = 1;
    private long batch = 1;
    private long lastLook;

    @SuppressWarnings({"unused", "MultiVariableDeclaration"}) // See Padded.
    private long z0, z1, z2, z3, z4, z5, z6, z7, z8, z9, z10, z11, z12, z13, z14, z15;

    /** Counts one task, and tells whether it is time to look around. */
    boolean tick() {
        return --untilLook <= 0;
    }

    /** Tells whether the next {@link #tick} will say so. */
    boolean isLookDue() {
        return untilLook <= 1;
    }

    void lookAfterThisTask() {
        stride -= untilLook - 1;
        untilLook = 1;
    }

    /** Learns from the tasks since the last look. The batch shrinks at once, and grows by doubling. */
    void measure(long now) {
        long fits = BATCH_NANOS * stride / Math.max(1, now - lastLook);
        restart(now, Math.max(1, Math.min(fits, Math.min(2 * batch, MAX_BATCH))));
    }

    /** Forgets the past: the tasks after a sleep may be of any length. */
    void reset(long now) {
        restart(now, 1);
    }

    private void restart(long now, long newBatch) {
        batch = newBatch;
        stride = Math.min(newBatch, MAX_STRIDE);
        untilLook = stride;
        // Opaque: read in lastLook() as a hint only.
        LAST_LOOK.setOpaque(this, now);
    }

    int batch() {
        return (int) batch;
    }

    long lastLook() {
        return (long) LAST_LOOK.getOpaque(this);
    }
}
