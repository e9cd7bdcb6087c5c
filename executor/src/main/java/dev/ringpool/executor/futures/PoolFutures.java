package dev.ringpool.executor.futures;

import dev.ringpool.executor.scheduler.control.Scheduler;
import dev.ringpool.executor.scheduler.state.TombstoneSweeper;
import dev.ringpool.executor.scheduler.support.SpinPolicy;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** What the futures of one pool share. */
public final class PoolFutures {
    public final Scheduler scheduler;

    /** For the waits of threads outside the pool. It is written only when spinning stops or starts to pay. */
    final SpinPolicy outsideSpin = new SpinPolicy();

    /** The workers that wait for a future, in the lower half. The upper half counts the waits that have begun. */
    final AtomicLong waits = new AtomicLong();

    /** Numbers the spares that run awaited tasks. */
    final AtomicInteger spares = new AtomicInteger();

    /** When a spare was last called for an awaited task. A hint. */
    volatile long lastSpare;

    /** Made by the first cancel that needs it. A lost one only delays a sweep. */
    private volatile @Nullable TombstoneSweeper sweeper;

    public PoolFutures(Scheduler scheduler) {
        this.scheduler = scheduler;
    }

    /** Settles the books for a task of a bounded pool that was cancelled while it waited. */
    void cancelledInQueue() {
        scheduler.queues.countCancelled(1);
        Objects.requireNonNull(scheduler.capacity).freeUnchecked(1);
        TombstoneSweeper known = sweeper;
        if (known == null) {
            known = new TombstoneSweeper(scheduler.queues, scheduler.slots);
            sweeper = known;
        }
        known.count(null);
        scheduler.quiescence.check();
    }
}
