package dev.ringpool.bench.results;

import java.util.Locale;

/** How one row stands to another. */
public enum Verdict {
    /** Better by more than the error. */
    AHEAD,

    /** Worse by more than the error. */
    BEHIND,

    /** Neither, and the error is small enough to show that the two are close. */
    TIE,

    /** Neither, and the error is too large to show anything, or is unknown. */
    INCONCLUSIVE;

    /** As reports print it. */
    public String word() {
        return name().toLowerCase(Locale.ROOT);
    }
}
