/** The executors that are compared: RingPool, its peers, and small rival designs. */
@NullMarked
package dev.ringpool.bench.pools;

import org.jspecify.annotations.NullMarked;
