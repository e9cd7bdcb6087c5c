/** Internal, layer 7: wiring, shutdown, resize and pause. No other layer names it. */
@NullMarked
package dev.ringpool.executor.scheduler.control;

import org.jspecify.annotations.NullMarked;
