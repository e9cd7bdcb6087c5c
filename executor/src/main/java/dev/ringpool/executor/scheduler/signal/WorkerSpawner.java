package dev.ringpool.executor.scheduler.signal;

import dev.ringpool.executor.scheduler.state.Errand;
import dev.ringpool.executor.scheduler.state.TaskQueues;
import dev.ringpool.executor.scheduler.state.WorkerHandle;
import dev.ringpool.executor.scheduler.state.WorkerRegistry;
import dev.ringpool.executor.scheduler.support.PoolLog;
import dev.ringpool.executor.scheduler.support.StackRoom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Starts threads on demand, outside every lock, and decides what a failure to do so means. */
public final class WorkerSpawner {
    /** Makes and starts the thread for a handle. */
    public interface ThreadStarter {
        /** Returns false, or throws, only if no thread will ever run for this handle. */
        boolean start(WorkerHandle worker);
    }

    private final WorkerRegistry registry;
    private final TaskQueues queues;
    private final Quiescence quiescence;
    private final PoolLog log;
    private final ThreadStarter starter;

    /**
     * Threads that were started to take tasks, and have not begun to search. One is counted only once the factory has
     * made it and it has started, so this is never too high, and a slow factory holds up nobody but its caller.
     */
    private final AtomicInteger starting = new AtomicInteger();

    /** Like the registry's count of threads, but never too high, in the same way. */
    private final AtomicInteger started = new AtomicInteger();

    public WorkerSpawner(
            WorkerRegistry registry, TaskQueues queues, Quiescence quiescence, PoolLog log, ThreadStarter starter) {
        this.registry = registry;
        this.queues = queues;
        this.quiescence = quiescence;
        this.log = log;
        this.starter = starter;
    }

    /** Starts a thread for an errand, or else for a slot. Returns false if none is wanted or had. Throws as a factory. */
    private boolean spawn(@Nullable Errand errand) {
        StackRoom.ensure();
        return start(registry.add(errand), errand);
    }

    /** Like {@link #spawn}, if the pool has fewer threads than workers. */
    public boolean spawnMissing() {
        StackRoom.ensure();
        return start(registry.addIfMissing(), null);
    }

    private boolean start(@Nullable WorkerHandle worker, @Nullable Errand errand) {
        if (worker == null) {
            return false;
        }
        boolean running = false;
        try {
            running = starter.start(worker);
        } finally {
            if (running) {
                started.incrementAndGet();
                starting.addAndGet(errand == null ? 1 : 0);
            } else {
                registry.abandon(worker);
                // A worker may have parked for want of the slot that is free again.
                LockSupport.unpark(queues.isEmpty() ? null : registry.callParked(null));
                quiescence.check();
            }
        }
        if (!running) {
            log.threadRefused(null);
        }
        return running;
    }

    /** Like {@link #spawn}, for work that is already queued, so that a failure must not look like a rejection. */
    boolean trySpawn(@Nullable Errand errand) {
        try {
            return spawn(errand);
        } catch (StackOverflowError e) {
            throw e;
        } catch (Throwable failure) {
            log.threadRefused(failure);
            return false;
        }
    }

    /** Starts a thread if more tasks wait than threads are starting. So one slow start holds up at most one task. */
    boolean spawnIfNeeded() {
        return queues.holdMoreThan(starting.get()) && trySpawn(null);
    }

    /**
     * Starts a thread if the pool has none. This comes before a task is queued, so that a pool that has no thread and
     * can start none throws the cause, and accepts nothing.
     */
    public void ensureThread() {
        if (started.get() <= 0) {
            spawnFirst();
        }
    }

    private void spawnFirst() {
        try {
            spawnMissing();
        } catch (StackOverflowError e) {
            throw e;
        } catch (Throwable failure) {
            // Another submitter may have counted on the thread that failed.
            spawnIfNeeded();
            if (registry.threads() == 0) {
                throw failure;
            }
            log.threadRefused(failure);
        }
    }

    /** Called by a thread that was started for a slot, once it counts as searching. */
    public void arrived() {
        starting.decrementAndGet();
    }

    /** Called by a thread that has retired. */
    public void left() {
        started.decrementAndGet();
    }

    boolean hasStarting() {
        return starting.get() > 0;
    }
}
