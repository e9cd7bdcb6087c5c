/** Plans a run, works through it with progress shown, and collects its rows. */
@NullMarked
package dev.ringpool.bench.run;

import org.jspecify.annotations.NullMarked;
