/**
 * The classic linked and locked queues and stacks, each short enough to learn from.
 *
 * <p>All are {@link java.util.Queue}s, the stacks in last-in, first-out order. Any thread may call any method. They
 * refuse null, and allocate one node per element. An iterator walks over a copy made when it was created, so it never
 * throws {@link java.util.ConcurrentModificationException}.
 */
@NullMarked
package dev.ringpool.queues.classic;

import org.jspecify.annotations.NullMarked;
