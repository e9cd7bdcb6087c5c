/** Runs one contender on one workload in a JVM of its own, under JMH. */
@NullMarked
package dev.ringpool.bench.jmh;

import org.jspecify.annotations.NullMarked;
