package dev.ringpool.executor.scheduler.state;

import dev.ringpool.executor.scheduler.support.Padded;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;

/** One worker's counters. Only that worker writes them, with release stores that cost no fence; anyone may read. */
public final class WorkerCounts extends Padded {
    private static final AtomicLongFieldUpdater<WorkerCounts> SUBMITTED =
            AtomicLongFieldUpdater.newUpdater(WorkerCounts.class, "submitted");
    private static final AtomicLongFieldUpdater<WorkerCounts> STARTED =
            AtomicLongFieldUpdater.newUpdater(WorkerCounts.class, "started");
    private static final AtomicLongFieldUpdater<WorkerCounts> COMPLETED =
            AtomicLongFieldUpdater.newUpdater(WorkerCounts.class, "completed");
    private static final AtomicLongFieldUpdater<WorkerCounts> TOMBSTONES =
            AtomicLongFieldUpdater.newUpdater(WorkerCounts.class, "tombstones");
    private static final AtomicLongFieldUpdater<WorkerCounts> BUSY =
            AtomicLongFieldUpdater.newUpdater(WorkerCounts.class, "busy");
    private static final AtomicLongFieldUpdater<WorkerCounts> KEYED_SURPLUS =
            AtomicLongFieldUpdater.newUpdater(WorkerCounts.class, "keyedSurplus");

    private volatile long submitted;
    private volatile long keyedSurplus;
    private volatile long started;
    private volatile long completed;
    private volatile long tombstones;
    private volatile long busy;

    // Rare enough for a plain volatile store.
    private volatile long failed;
    private volatile long steals;
    private volatile long parks;

    @SuppressWarnings({"unused", "MultiVariableDeclaration"}) // See Padded.
    private long z0, z1, z2, z3, z4, z5, z6, z7, z8, z9, z10, z11, z12, z13, z14, z15;

    WorkerCounts() {}

    /** Tasks that this worker put into its slot's ring. */
    public long submitted() {
        return submitted;
    }

    /** Entries that this worker has taken from a queue to run. */
    public long started() {
        return started;
    }

    /** Tasks that this worker has finished with, failed and cancelled ones included. */
    public long completed() {
        return completed;
    }

    public long failed() {
        return failed;
    }

    /** Tasks and forks that this worker took from other workers. */
    public long steals() {
        return steals;
    }

    public long parks() {
        return parks;
    }

    /** Whether the worker is running tasks, as opposed to searching, being parked or having no thread. */
    public boolean isBusy() {
        return busy != 0;
    }

    /** Tombstones this worker made, less those it skipped. Only the sum over the pool means anything. */
    long tombstones() {
        return tombstones;
    }

    /** This worker's part of {@link Backlog#queued}. */
    public long keyedSurplus() {
        return keyedSurplus;
    }

    public void addKeyedSurplus(int change) {
        KEYED_SURPLUS.lazySet(this, keyedSurplus + change);
    }

    public void addSubmitted(int tasks) {
        SUBMITTED.lazySet(this, submitted + tasks);
    }

    public void addStarted() {
        STARTED.lazySet(this, started + 1);
    }

    public void addCompleted() {
        COMPLETED.lazySet(this, completed + 1);
    }

    public void addTombstones(int change) {
        TOMBSTONES.lazySet(this, tombstones + change);
    }

    public void setBusy(boolean value) {
        BUSY.lazySet(this, value ? 1 : 0);
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // One writer.
    public void addFailed() {
        failed++;
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // One writer.
    public void addSteals(int tasks) {
        steals += tasks;
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // One writer.
    public void addPark() {
        parks++;
    }
}
