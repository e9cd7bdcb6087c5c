package dev.ringpool.executor.scheduler.support;

/**
 * Moves a {@link StackOverflowError} to before a change of state that must not be left half done. Without the probes the
 * bound is not exact: a cancel near the end of its stack loses a place for good, as {@code BoundTest} shows.
 */
public final class StackRoom {
    /** At least 3 KB when compiled, which is more than the steps that follow a probe need when interpreted. */
    private static final int FRAMES = 32;

    /** Never true. Because it could be, the compiler has to keep the probe. */
    private static volatile boolean kept;

    private StackRoom() {}

    /** Throws {@link StackOverflowError} unless some kilobytes of stack are free. */
    public static void ensure() {
        if (descend(FRAMES, 1, 2, 3, 4, 5, 6, 7, 8) == 0 && !kept) {
            kept = true;
        }
    }

    /** Like {@link #ensure}, with so much to spare that a probe a few calls further down passes too. */
    public static void ensureForNestedProbe() {
        if (descend(4 * FRAMES, 1, 2, 3, 4, 5, 6, 7, 8) == 0 && !kept) {
            kept = true;
        }
    }

    /** Initializes a class ahead of a submit. One whose initializer overflows the stack is unusable for good. */
    public static void initialize(Class<?> type) {
        try {
            Class.forName(type.getName(), true, type.getClassLoader());
        } catch (ClassNotFoundException e) {
            throw new LinkageError(e.getMessage(), e);
        }
    }

    /** The arguments stay live across the call, which makes each frame large. */
    private static long descend(int frames, long a, long b, long c, long d, long e, long f, long g, long h) {
        if (frames == 0) {
            return 1;
        }
        long below = descend(frames - 1, b, c, d, e, f, g, h, a);
        return ((((((((below ^ a) + b) ^ c) + d) ^ e) + f) ^ g) + h) | 1;
    }
}
