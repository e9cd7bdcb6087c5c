/** Internal, layer 6: the way into the queues, and out of a full one. */
@NullMarked
package dev.ringpool.executor.scheduler.admission;

import org.jspecify.annotations.NullMarked;
