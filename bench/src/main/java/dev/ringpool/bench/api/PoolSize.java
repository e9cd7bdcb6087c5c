package dev.ringpool.bench.api;

/**
 * The size that every contender is asked for.
 *
 * @param workers the number of worker threads
 * @param slots how many waiting tasks a queue of fixed size has to hold
 * @param bounded whether the user asked for {@code slots} as a bound; a pool that is full then runs the task on the
 *     caller. Otherwise the workload never exceeds {@code slots}, and a pool needs no bound.
 */
public record PoolSize(int workers, int slots, boolean bounded) {}
