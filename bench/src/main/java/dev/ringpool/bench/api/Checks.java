package dev.ringpool.bench.api;

/** The check with which a round proves that its work was done. */
public final class Checks {
    private Checks() {}

    /** Fails the row unless the two values are equal. */
    public static void expect(String what, long expected, long actual) {
        if (actual != expected) {
            throw new IllegalStateException("wrong " + what + ": expected " + expected + " but got " + actual);
        }
    }
}
