/** Internal: the queues, the workers and the protocol by which they sleep and wake. */
@NullMarked
package dev.ringpool.executor.scheduling;

import org.jspecify.annotations.NullMarked;
