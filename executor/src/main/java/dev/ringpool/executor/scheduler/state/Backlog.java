package dev.ringpool.executor.scheduler.state;

import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Accepted tasks that wait outside the queues, for earlier tasks of their key. A queue holds a proxy for each key. */
public interface Backlog {
    /** A queue's entry that stands for a key's tasks. */
    interface Proxy {
        /** Call after taking this from its queue. Removes one task as {@link Backlog#evict} does, and queues the rest. */
        @Nullable
        Runnable evictFirst();
    }

    /** Returns the accepted tasks that no queue and no worker has counted. */
    long submitted();

    /** Returns the waiting tasks, less the proxies that the queues count. */
    long queued();

    /** Tells whether a thread is running a key's task in place of the workers, and may yet hand them the rest. */
    boolean isLentOut();

    /** Removes the oldest waiting task of some key, if there is any. Its place passes to the caller. */
    @Nullable
    Runnable evict();

    /** Removes up to that many of the waiting tasks that match, frees their places, and returns how many. */
    int removeIf(Predicate<Runnable> filter, int most);

    /** Returns the errand of running the keys that have lost their workers to newer tasks, or null if none has. */
    @Nullable
    Errand catchUp();

    /** Removes all waiting tasks, each key's in order. Call once the pool is stopping. */
    void drainTo(List<Runnable> target);
}
