package dev.ringpool.executor.scheduler.worker;

import dev.ringpool.executor.scheduler.support.Padded;

/**
 * Learns how long a worker's tasks are. A clock read costs more than a short task, so the worker reads the clock once
 * for each <i>stride</i> of tasks. With long tasks the stride is 1. Owner only.
 */
final class TaskLengthEstimate extends Padded {
    /** For tasks shorter than this a ring pays. It is also how long a stride should last. */
    private static final long SHORT_NANOS = 100_000;

    /** For tasks shorter than this, stealing one at a time costs too much. */
    private static final long TINY_NANOS = 5_000;

    /** So many short tasks in a row are a workload, and not just a few parents that hand out slow calls. */
    private static final int EVIDENCE = 128;

    /** Spreads a clock read to half a nanosecond per task. */
    private static final int MAX_STRIDE = 64;

    /** What ran before a pause this long says nothing of what comes after it. */
    private static final long MEMORY_NANOS = 10_000_000;

    private long untilLook = 1;
    private long stride = 1;
    private long lastLook = System.nanoTime();
    private long shortTasks;
    private long tinyTasks;

    @SuppressWarnings({"unused", "MultiVariableDeclaration"}) // See Padded.
    private long z0, z1, z2, z3, z4, z5, z6, z7, z8, z9, z10, z11, z12, z13, z14, z15;

    /** Counts one task. */
    void tick() {
        untilLook--;
    }

    boolean isStrideOver() {
        return untilLook <= 0;
    }

    /** Learns from the tasks since the last call. The stride shrinks at once, and grows by doubling. */
    void measure(long now) {
        long tasks = stride - untilLook;
        if (tasks > 0) {
            long each = Math.max(1, (now - lastLook) / tasks);
            shortTasks = each < SHORT_NANOS ? shortTasks + tasks : 0;
            tinyTasks = each < TINY_NANOS ? tinyTasks + tasks : 0;
            stride = Math.max(1, Math.min(SHORT_NANOS / each, Math.min(2 * stride, MAX_STRIDE)));
        }
        untilLook = stride;
        lastLook = now;
    }

    /** Leaves out the time since {@link #measure}, in which the worker had no task. */
    void skipIdleTime(long now) {
        if (now - lastLook > MEMORY_NANOS) {
            forget();
            stride = 1;
        }
        untilLook = stride;
        lastLook = now;
    }

    /** For a task that is still running: learns if it has been at it for too long to be short. */
    void measureRunning(long now) {
        if (now - lastLook > SHORT_NANOS * (stride - untilLook + 1)) {
            forget();
        }
    }

    void forget() {
        shortTasks = 0;
        tinyTasks = 0;
    }

    boolean areShort() {
        return shortTasks >= EVIDENCE;
    }

    boolean areTiny() {
        return tinyTasks >= EVIDENCE / 8;
    }
}
