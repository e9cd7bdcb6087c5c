package dev.ringpool.bench.api;

/** Arithmetic that touches no memory and that the compiler can neither drop nor overlap. */
public final class BusyWork {
    /** Long enough to hide the clock's cost, short enough that some attempts are never preempted. */
    private static final int CALIBRATION_STEPS = 100_000;

    private static final int CALIBRATION_ATTEMPTS = 300;

    private BusyWork() {}

    /** Keeps the calling thread busy for the given number of steps. */
    public static void spin(int steps) {
        long state = steps | 1L;
        for (int step = 0; step < steps; step++) {
            state ^= state << 13;
            state ^= state >>> 7;
            state ^= state << 17;
        }
        // A xorshift never reaches zero, but the compiler does not know that, so it has to keep the loop.
        if (state == 0) {
            throw new AssertionError("xorshift reached zero");
        }
    }

    /** Measures how many steps this machine does in a microsecond. */
    public static double stepsPerMicrosecond() {
        long fastest = Long.MAX_VALUE;
        for (int attempt = 0; attempt < CALIBRATION_ATTEMPTS; attempt++) {
            long start = System.nanoTime();
            spin(CALIBRATION_STEPS);
            fastest = Math.min(fastest, System.nanoTime() - start);
        }
        return CALIBRATION_STEPS * 1000.0 / Math.max(1, fastest);
    }
}
