package dev.ringpool.bench.results;

/** How a row ended. */
public enum Status {
    OK,
    FAILED,
    HUNG
}
