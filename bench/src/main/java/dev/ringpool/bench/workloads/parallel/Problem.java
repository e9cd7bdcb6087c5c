package dev.ringpool.bench.workloads.parallel;

import dev.ringpool.executor.RingPool;
import java.util.concurrent.ForkJoinPool;

/**
 * One computation in several forms, which must all give the same answer. A cut-off is the number of levels of recursion
 * that fork; below it, a form makes plain calls.
 */
interface Problem {
    /** How many things, such as calls or nodes, one solution counts as. */
    long size();

    long sequentially();

    long on(RingPool pool, int cutoff);

    long on(ForkJoinPool pool, int cutoff);

    /** The form that asks {@link RingPool#shouldFork} before each join, where the problem has one. */
    default long guardedOn(RingPool pool) {
        return on(pool, ParallelWorkload.UNCUT);
    }

    /** The best form for ForkJoinPool that we know, where that is not the usual one. */
    default long tunedOn(ForkJoinPool pool, int cutoff) {
        return on(pool, cutoff);
    }
}
