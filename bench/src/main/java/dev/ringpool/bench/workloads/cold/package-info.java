/** Jobs that are timed once in a new JVM, with no harness and no warm-up. */
@NullMarked
package dev.ringpool.bench.workloads.cold;

import org.jspecify.annotations.NullMarked;
