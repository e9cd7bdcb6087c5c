/** The queues that are compared, and the traffic that is sent through them. */
@NullMarked
package dev.ringpool.bench.queues;

import org.jspecify.annotations.NullMarked;
