package dev.ringpool.executor.scheduler.queue;

/**
 * A task that hears of its way through the queues, because it may be run or cancelled while it is still in one. What
 * then stays behind is a <i>tombstone</i>, which holds no place and is skipped. Everything else in a queue is a plain
 * {@link Runnable}. Each method is given the identity of the calling pool, since a task can be passed to another.
 */
public abstract class QueueEntry implements Runnable {
    protected QueueEntry() {}

    /** Called with a place taken, just before this is queued. The origin is that of {@code Worker.origin}. */
    public void enterQueue(Object pool, int origin) {}

    /** Tells whether this entry is a tombstone. */
    public boolean isTombstone(Object pool) {
        return false;
    }

    /** If this entry is a tombstone, returns true, once: the caller has taken it out of its queue for good. */
    public boolean dropIfTombstone(Object pool) {
        return false;
    }

    /** Called when this has left its queue without running. Returns false if it was a tombstone. */
    public boolean withdraw(Object pool) {
        return true;
    }

    /** Tells whether this counts toward the bound while it waits. */
    public boolean holdsPlace() {
        return true;
    }

    /** Tells whether a full pool may drop this to make room. */
    public boolean isDiscardable() {
        return true;
    }
}
