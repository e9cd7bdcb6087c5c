/** Internal: the pool's futures, and the calls that wait on many of them. */
@NullMarked
package dev.ringpool.executor.futures;

import org.jspecify.annotations.NullMarked;
