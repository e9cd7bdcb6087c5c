package dev.ringpool.executor.monitoring;

import dev.ringpool.executor.scheduler.support.PoolLog;
import java.util.IdentityHashMap;
import java.util.concurrent.atomic.LongAdder;

/** Counts the timers of one kind that a pool has accepted, and tells listeners of each. */
public final class ScheduleCount {
    /** Hears of each timer, on the thread that set it. */
    public interface Listener {
        void scheduled(Object task);
    }

    private final PoolLog log;
    private final LongAdder count = new LongAdder();

    /** Guarded by this object's monitor. */
    private final IdentityHashMap<Object, Listener> listenersByKey = new IdentityHashMap<>();

    /** Replaced under this object's monitor. */
    private volatile Listener[] listeners = {};

    public ScheduleCount(PoolLog log) {
        this.log = log;
    }

    /** Never throws, since the task has been accepted. */
    public void add(Object task) {
        count.increment();
        for (Listener listener : listeners) {
            try {
                listener.scheduled(task);
            } catch (Throwable failure) {
                log.hookFailed("metrics", failure);
            }
        }
    }

    /**
     * Adds a listener, unless one has the very same key. Returns how many timers a listener of that key has missed. One
     * that is set during this call may be both told and counted as missed, which spares {@link #add} a lock.
     */
    public synchronized long listen(Object key, Listener listener) {
        if (listenersByKey.putIfAbsent(key, listener) != null) {
            return 0;
        }
        listeners = listenersByKey.values().toArray(new Listener[0]);
        return count.sum();
    }
}
