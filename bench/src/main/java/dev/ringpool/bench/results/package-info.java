/** The results of a run, as they are saved, read back and ranked. */
@NullMarked
package dev.ringpool.bench.results;

import org.jspecify.annotations.NullMarked;
