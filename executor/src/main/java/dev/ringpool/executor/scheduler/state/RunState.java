package dev.ringpool.executor.scheduler.state;

import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;

/**
 * Where a pool is in its life. Its flags are written under the lock of {@code Quiescence}.
 *
 * <p>A busy worker reads one number between tasks, {@link #alerts}. Whoever changes something that workers must notice
 * makes the change first, and then calls {@link #alert}.
 */
public final class RunState {
    private static final AtomicIntegerFieldUpdater<RunState> ALERTS =
            AtomicIntegerFieldUpdater.newUpdater(RunState.class, "alerts");

    private volatile int alerts;

    /** No new task is accepted. */
    private volatile boolean shutDown;

    /** shutdownNow has been called. */
    private volatile boolean stopping;

    /** Workers leave: the queues are empty for good. */
    private volatile boolean ending;

    /** No task may start: the pool is paused, stopping or ending. */
    private volatile boolean halted;

    /** Until then nested tasks join the global order. Written by any thread; a lost update only shortens the span. */
    private volatile long orderedUntil = System.nanoTime();

    public int alerts() {
        return alerts;
    }

    public void alert() {
        ALERTS.incrementAndGet(this);
    }

    /** Also lifts a pause, in which the pool could never end. */
    public void shutDown() {
        shutDown = true;
        halted = stopping || ending;
        alert();
    }

    public void stop() {
        stopping = true;
        shutDown();
    }

    public void end() {
        ending = true;
        shutDown();
    }

    public void setPaused(boolean paused) {
        if (!shutDown) {
            halted = paused;
            alert();
        }
    }

    /** Notes that tasks block. For at least half this span from now, nested tasks join the global order. */
    public void keepOrder(long now, long nanos) {
        if (orderedUntil - now < nanos / 2) {
            orderedUntil = now + nanos;
            alert();
        }
    }

    public boolean keepsOrder(long now) {
        return orderedUntil - now > 0;
    }

    public boolean isPaused() {
        return halted && !shutDown;
    }

    public boolean isHalted() {
        return halted;
    }

    public boolean isShutdown() {
        return shutDown;
    }

    public boolean isStopping() {
        return stopping;
    }

    public boolean isEnding() {
        return ending;
    }
}
