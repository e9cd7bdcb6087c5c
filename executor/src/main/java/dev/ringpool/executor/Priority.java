package dev.ringpool.executor;

/**
 * How soon a task is started, for {@link RingPool#withPriority}. A running task is never interrupted for another.
 *
 * <p>No level starves: after four tasks in a row from one level, a worker takes one from the levels below it. So while
 * all three have a backlog, of every 25 tasks that a worker starts, 20 are high, 4 normal and 1 low.
 */
public enum Priority {
    /** Starts as soon as a worker ends its current task, ahead of any backlog of lower levels. */
    HIGH,
    /** The level of the tasks that are given to the pool itself. */
    NORMAL,
    /** Starts when nothing else waits, and otherwise at its share. */
    LOW
}
