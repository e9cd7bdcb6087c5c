/** Bounded array queues for passing elements between threads. */
@NullMarked
package dev.ringpool.queues;

import org.jspecify.annotations.NullMarked;
