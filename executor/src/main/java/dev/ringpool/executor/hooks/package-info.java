/** Internal: the user's code around tasks, workers and the pool's end. */
@NullMarked
package dev.ringpool.executor.hooks;

import org.jspecify.annotations.NullMarked;
