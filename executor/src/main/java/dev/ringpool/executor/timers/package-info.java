/** Internal: delayed and periodic tasks, and deadlines. */
@NullMarked
package dev.ringpool.executor.timers;

import org.jspecify.annotations.NullMarked;
