/** Internal, layer 3: what all threads share: the run state, the slots, the workers and their counters. */
@NullMarked
package dev.ringpool.executor.scheduler.state;

import org.jspecify.annotations.NullMarked;
