/** Internal, layer 1: padding, stack room, spinning, the log, settings and threads. */
@NullMarked
package dev.ringpool.executor.scheduler.support;

import org.jspecify.annotations.NullMarked;
