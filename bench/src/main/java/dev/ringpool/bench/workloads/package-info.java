/** The jobs that any {@code ExecutorService} can be given. */
@NullMarked
package dev.ringpool.bench.workloads;

import org.jspecify.annotations.NullMarked;
