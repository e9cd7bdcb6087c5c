/** A work-stealing executor that replaces a fixed thread pool. Start at {@link dev.ringpool.executor.RingPool}. */
@NullMarked
package dev.ringpool.executor;

import org.jspecify.annotations.NullMarked;
