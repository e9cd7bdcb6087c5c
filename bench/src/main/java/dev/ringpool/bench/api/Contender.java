package dev.ringpool.bench.api;

/** A pool or a queue to be measured. */
public interface Contender extends Named {
    /** The part it plays in ratios. */
    default Role role() {
        return Role.PEER;
    }
}
