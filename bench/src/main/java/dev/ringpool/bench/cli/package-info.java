/** The commands and flags of {@code bench/run}. */
@NullMarked
package dev.ringpool.bench.cli;

import org.jspecify.annotations.NullMarked;
