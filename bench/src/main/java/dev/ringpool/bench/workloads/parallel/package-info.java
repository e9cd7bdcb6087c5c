/** Divide-and-conquer jobs, each written for RingPool, for ForkJoinPool and for one thread. */
@NullMarked
package dev.ringpool.bench.workloads.parallel;

import org.jspecify.annotations.NullMarked;
