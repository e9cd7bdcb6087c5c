/** Internal, layer 2: the queues and their bound. They know nothing of workers. */
@NullMarked
package dev.ringpool.executor.scheduler.queue;

import org.jspecify.annotations.NullMarked;
