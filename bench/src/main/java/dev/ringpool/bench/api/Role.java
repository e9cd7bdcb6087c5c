package dev.ringpool.bench.api;

/** The part a contender plays when ratios are worked out. */
public enum Role {
    /** The product on its defaults. Its ratios are the headline. */
    OURS,
    /** What a user might choose instead, as it ships. Ratios are to the best of these. */
    PEER,
    /** Shown for insight only: another setting, a teaching design or a sequential run. */
    REFERENCE,

    /** A peer as an expert would write it for one kind of job. A second ratio is to the best of these. */
    TUNED
}
