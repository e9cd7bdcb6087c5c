/** Internal: tasks that run one at a time and in order for each key. */
@NullMarked
package dev.ringpool.executor.keyed;

import org.jspecify.annotations.NullMarked;
