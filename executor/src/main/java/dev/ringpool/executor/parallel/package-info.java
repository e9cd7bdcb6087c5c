/** Internal: lazily forked joins and loops. */
@NullMarked
package dev.ringpool.executor.parallel;

import org.jspecify.annotations.NullMarked;
