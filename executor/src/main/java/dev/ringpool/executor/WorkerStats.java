package dev.ringpool.executor;

import dev.ringpool.executor.scheduler.state.WorkerCounts;
import dev.ringpool.executor.scheduler.state.WorkerHandle;
import dev.ringpool.executor.scheduler.state.WorkerSlot;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An immutable snapshot of one worker's counters, from {@link RingPoolStats#perWorker}. */
public final class WorkerStats {
    private final @Nullable String threadName;
    private final boolean active;
    private final long submitted;
    private final long completed;
    private final long failed;
    private final long queued;
    private final long steals;
    private final long parks;

    WorkerStats(WorkerHandle worker) {
        Thread thread = worker.thread;
        WorkerCounts counts = worker.counts;
        threadName = thread == null ? null : thread.getName();
        active = counts.isBusy();
        submitted = counts.submitted();
        failed = counts.failed();
        completed = counts.completed();
        WorkerSlot slot = worker.slot();
        queued = slot == null ? 0 : slot.ring.size();
        steals = counts.steals();
        parks = counts.parks();
    }

    /**
     * Returns the name of the worker's thread.
     *
     * @return the name, unless the worker has no thread now
     */
    public Optional<String> threadName() {
        return Optional.ofNullable(threadName);
    }

    /**
     * Tells whether the worker is running tasks.
     *
     * @return false if it is looking for one, sleeps or has no thread
     */
    public boolean isActive() {
        return active;
    }

    /**
     * Returns the tasks that this worker's tasks have put into its own queue. They do so only while tasks are
     * short, and never in a pool with one worker or strict order.
     *
     * @return the count
     */
    public long submitted() {
        return submitted;
    }

    /**
     * Returns this worker's share of {@link RingPoolStats#completed}.
     *
     * @return the count
     */
    public long completed() {
        return completed;
    }

    /**
     * Returns this worker's share of {@link RingPoolStats#failed}.
     *
     * @return the count
     */
    public long failed() {
        return failed;
    }

    /**
     * Returns the entries in this worker's own queue. One whose task was run by a worker that waited for it counts
     * until it is reached.
     *
     * @return the number of entries
     */
    public long queued() {
        return queued;
    }

    /**
     * Returns the tasks, and parts of parallel calls, that this worker has taken from others.
     *
     * @return the count
     */
    public long steals() {
        return steals;
    }

    /**
     * Returns how often this worker has gone to sleep for want of work.
     *
     * @return the count
     */
    public long parks() {
        return parks;
    }

    /** Returns one line for people to read. Its form may change. */
    @Override
    public String toString() {
        return threadName().orElse("no thread") + " [active=" + active + ", queued=" + queued + ", submitted="
                + submitted + ", completed=" + completed + ", failed=" + failed + ", steals=" + steals + ", parks="
                + parks + "]";
    }
}
