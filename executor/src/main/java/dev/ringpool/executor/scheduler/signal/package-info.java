/** Internal, layer 4: waking and starting threads, and noticing that a pool is quiet or at a standstill. */
@NullMarked
package dev.ringpool.executor.scheduler.signal;

import org.jspecify.annotations.NullMarked;
