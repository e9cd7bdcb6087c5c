package dev.ringpool.executor;

import java.time.Duration;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * What a submit does when a pool with a {@linkplain RingPoolBuilder#queueCapacity queue capacity} is full. After
 * shutdown every submit throws {@link java.util.concurrent.RejectedExecutionException}, whatever is chosen here. A
 * handler that is set through {@link RingPool#asThreadPoolExecutor} replaces all of this.
 */
public final class WhenFull {
    enum Kind {
        REJECT,
        BLOCK,
        CALLER_RUNS,
        DISCARD,
        DISCARD_OLDEST,
        HANDLER
    }

    /** Throws {@link java.util.concurrent.RejectedExecutionException}. This is the default. */
    public static final WhenFull REJECT = new WhenFull(Kind.REJECT);

    /**
     * Waits for room. Shutdown or an interrupt ends the wait with a {@link
     * java.util.concurrent.RejectedExecutionException}, and the interrupt stays set. One of the pool's own workers
     * does not wait, since only workers make room: it runs the task itself, and a failure goes where it would
     * from the queue. Only when that has nested 32 tasks deep is the next one queued beyond the capacity. A worker
     * does wait with a task whose key is busy: see {@link KeyedExecutor}.
     */
    public static final WhenFull BLOCK = new WhenFull(Kind.BLOCK);

    /** Runs the task on the submitting thread. */
    public static final WhenFull CALLER_RUNS = new WhenFull(Kind.CALLER_RUNS);

    /** Drops the task, and cancels it if it is a future. */
    public static final WhenFull DISCARD = new WhenFull(Kind.DISCARD);

    /**
     * Drops the task that has waited longest in its queue, cancels it if it is a future, and queues the new one. Due
     * timers are never dropped; if only they are waiting, the new task is.
     */
    public static final WhenFull DISCARD_OLDEST = new WhenFull(Kind.DISCARD_OLDEST);

    final Kind kind;
    final long timeoutNanos;
    final @Nullable BiConsumer<Runnable, RingPool> handler;

    private WhenFull(Kind kind) {
        this(kind, Long.MAX_VALUE, null);
    }

    private WhenFull(Kind kind, long timeoutNanos, @Nullable BiConsumer<Runnable, RingPool> handler) {
        this.kind = kind;
        this.timeoutNanos = timeoutNanos;
        this.handler = handler;
    }

    /**
     * Like {@link #BLOCK}, but rejects the task when no room comes in time.
     *
     * @param timeout the longest wait for each task, more than zero
     * @return the policy
     */
    public static WhenFull block(Duration timeout) {
        return new WhenFull(Kind.BLOCK, Checks.positiveNanos("timeout", timeout), null);
    }

    /**
     * Leaves the task to a handler, on the submitting thread. What the handler throws reaches the submitter.
     *
     * @param handler gets the pool, and the caller's own {@code Runnable} or, for {@code submit}, its future; it
     *     should run, queue or cancel a future, or whoever waits for that waits for ever
     * @return the policy
     */
    public static WhenFull handler(BiConsumer<Runnable, RingPool> handler) {
        return new WhenFull(Kind.HANDLER, Long.MAX_VALUE, Objects.requireNonNull(handler, "handler must not be null."));
    }

    @Override
    public String toString() {
        return timeoutNanos == Long.MAX_VALUE ? kind.name() : kind + "(" + Duration.ofNanos(timeoutNanos) + ")";
    }
}
