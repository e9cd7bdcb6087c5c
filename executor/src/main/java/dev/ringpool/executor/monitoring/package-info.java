/** Internal: what a pool tells the outside, through counts, times, Flight Recorder, JMX and the log. */
@NullMarked
package dev.ringpool.executor.monitoring;

import org.jspecify.annotations.NullMarked;
