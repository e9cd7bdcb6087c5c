/** Internal, layer 5: what only a worker's own thread touches, and its loop. */
@NullMarked
package dev.ringpool.executor.scheduler.worker;

import org.jspecify.annotations.NullMarked;
