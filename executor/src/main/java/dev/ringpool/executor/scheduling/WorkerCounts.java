package dev.ringpool.executor.scheduling;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/** One worker's counters. Only that worker writes them, with opaque stores that cost no fence; anyone may read. */
public final class WorkerCounts extends Padded {
    private static final VarHandle SUBMITTED = longField(MethodHandles.lookup(), "submitted");
    private static final VarHandle COMPLETED = longField(MethodHandles.lookup(), "completed");
    private static final VarHandle FAILED = longField(MethodHandles.lookup(), "failed");
    private static final VarHandle HUSKS = longField(MethodHandles.lookup(), "husks");
    private static final VarHandle STEALS = longField(MethodHandles.lookup(), "steals");
    private static final VarHandle PARKS = longField(MethodHandles.lookup(), "parks");
    private static final VarHandle BUSY = longField(MethodHandles.lookup(), "busy");

    private long submitted;
    private long completed;
    private long failed;
    private long husks;
    private long steals;
    private long parks;

    @SuppressWarnings("UnusedVariable") // Used through its handle.
    private long busy;

    @SuppressWarnings({"unused", "MultiVariableDeclaration"}) // See Padded.
    private long z0, z1, z2, z3, z4, z5, z6, z7, z8, z9, z10, z11, z12, z13, z14, z15;

    WorkerCounts() {}

    /** Tasks that this worker put into its own ring. */
    public long submitted() {
        return (long) SUBMITTED.getOpaque(this);
    }

    /** Tasks that this worker has finished with, failed and cancelled ones included. */
    public long completed() {
        return (long) COMPLETED.getOpaque(this);
    }

    public long failed() {
        return (long) FAILED.getOpaque(this);
    }

    /** Tasks and forks that this worker took from other workers. */
    public long steals() {
        return (long) STEALS.getOpaque(this);
    }

    public long parks() {
        return (long) PARKS.getOpaque(this);
    }

    /** Whether the worker is running tasks, as opposed to searching, sleeping or having no thread. */
    public boolean isBusy() {
        return (long) BUSY.getOpaque(this) != 0;
    }

    /** Husks this worker made, less those it skipped. Only the sum over all workers means anything. */
    long husks() {
        return (long) HUSKS.getOpaque(this);
    }

    void addSubmitted(int tasks) {
        SUBMITTED.setOpaque(this, submitted + tasks);
    }

    public void addCompleted() {
        COMPLETED.setOpaque(this, completed + 1);
    }

    public void addFailed() {
        FAILED.setOpaque(this, failed + 1);
    }

    public void addHusks(int change) {
        HUSKS.setOpaque(this, husks + change);
    }

    public void addSteals(int tasks) {
        STEALS.setOpaque(this, steals + tasks);
    }

    void addPark() {
        PARKS.setOpaque(this, parks + 1);
    }

    void setBusy(boolean value) {
        BUSY.setOpaque(this, value ? 1L : 0L);
    }
}
