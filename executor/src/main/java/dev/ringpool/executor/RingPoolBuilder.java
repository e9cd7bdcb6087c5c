package dev.ringpool.executor;

import dev.ringpool.executor.scheduling.Settings;
import dev.ringpool.queues.CommitWait;
import java.time.Duration;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Configures a {@link RingPool}. Each method refuses a bad value at once, with an {@link IllegalArgumentException} or
 * a {@link NullPointerException}. A builder can build many pools, and is not safe for use by several threads.
 */
public final class RingPoolBuilder {
    /** Covers ordinary blocking I/O, and stays far from the point where threads exhaust a process. */
    private static final int DEFAULT_MAX_SPARES = 256;

    private static final AtomicInteger UNNAMED_POOLS = new AtomicInteger();

    private @Nullable String name;
    private int workers = Math.min(Runtime.getRuntime().availableProcessors(), Settings.MAX_WORKERS);
    private int maxSpares = DEFAULT_MAX_SPARES;
    private int queueCapacity;
    private long keepAliveNanos;
    private @Nullable WhenFull whenFull;
    private CommitWait commitWait = CommitWait.AUTO;
    private @Nullable ThreadFactory threadFactory;
    private Thread.@Nullable UncaughtExceptionHandler uncaughtExceptionHandler;

    RingPoolBuilder() {}

    /**
     * Names the pool, and through that its threads. The default is {@code ringpool-1}, {@code ringpool-2} and so on.
     *
     * @param name any text that is not blank
     * @return this builder
     */
    public RingPoolBuilder name(String name) {
        if (Checks.notNull("name", name).isBlank()) {
            throw new IllegalArgumentException("name is \"" + name + "\", but must not be blank.");
        }
        this.name = name;
        return this;
    }

    /**
     * Sets how many tasks run at once. The default is the number of cores.
     *
     * @param workers from 1 to 32,767
     * @return this builder
     */
    public RingPoolBuilder workers(int workers) {
        this.workers = Checks.between("workers", workers, 1, Settings.MAX_WORKERS);
        return this;
    }

    /**
     * Sets where worker threads come from. By default they are non-daemon, of normal priority, and inherit nothing
     * from the submitter that starts them.
     *
     * <p>If the factory throws while the pool has no thread, the submit throws the same and accepts nothing. Any other
     * failure, and a null, is logged, and the next submit tries again.
     *
     * @param threadFactory makes unstarted threads of any class
     * @return this builder
     */
    public RingPoolBuilder threadFactory(ThreadFactory threadFactory) {
        this.threadFactory = Checks.notNull("threadFactory", threadFactory);
        return this;
    }

    /**
     * Bounds the tasks that wait, in all of the pool's queues together. By default there is no bound. Memory is taken
     * as the queue fills, so a high bound costs nothing in advance.
     *
     * @param queueCapacity from 1 to {@code Integer.MAX_VALUE}
     * @return this builder
     */
    public RingPoolBuilder queueCapacity(int queueCapacity) {
        this.queueCapacity = Checks.between("queueCapacity", queueCapacity, 1, Integer.MAX_VALUE);
        return this;
    }

    /**
     * Sets what a submit does when the {@link #queueCapacity} is reached. The default is {@link WhenFull#REJECT}.
     *
     * @param whenFull the policy
     * @return this builder
     */
    public RingPoolBuilder whenFull(WhenFull whenFull) {
        this.whenFull = Checks.notNull("whenFull", whenFull);
        return this;
    }

    /**
     * Sets how submitters wait for each other in the global queue. The default is {@link CommitWait#AUTO}.
     *
     * @param commitWait the wait
     * @return this builder
     */
    public RingPoolBuilder commitWait(CommitWait commitWait) {
        this.commitWait = Checks.notNull("commitWait", commitWait);
        return this;
    }

    /**
     * Lets a thread end after this long without work; later tasks start new ones. By default threads stay.
     *
     * @param keepAlive more than zero
     * @return this builder
     */
    public RingPoolBuilder keepAlive(Duration keepAlive) {
        this.keepAliveNanos = Checks.positiveNanos("keepAlive", keepAlive);
        return this;
    }

    /**
     * Caps the extra threads that stand in for workers inside {@link RingPool#blocking}. The default is 256.
     *
     * @param maxSpares from 0 to 32,767
     * @return this builder
     */
    public RingPoolBuilder maxSpares(int maxSpares) {
        this.maxSpares = Checks.between("maxSpares", maxSpares, 0, Settings.MAX_WORKERS);
        return this;
    }

    /**
     * Sets who hears of a failure of a task given to {@code execute}. The default is the worker thread's own handler.
     *
     * @param handler called on the worker, which then carries on
     * @return this builder
     */
    public RingPoolBuilder uncaughtExceptionHandler(Thread.UncaughtExceptionHandler handler) {
        this.uncaughtExceptionHandler = Checks.notNull("uncaughtExceptionHandler", handler);
        return this;
    }

    /**
     * Creates a running pool. It starts no thread until it has a task.
     *
     * @return the pool
     * @throws IllegalStateException if {@link #whenFull} is set without a {@link #queueCapacity}
     */
    public RingPool build() {
        if (whenFull != null && queueCapacity == 0) {
            throw new IllegalStateException("whenFull is " + whenFull
                    + ", but a pool without a queueCapacity is never full. Set queueCapacity or leave whenFull out.");
        }
        Settings settings = new Settings(
                name != null ? name : "ringpool-" + UNNAMED_POOLS.incrementAndGet(),
                workers,
                maxSpares,
                queueCapacity,
                keepAliveNanos,
                commitWait,
                threadFactory,
                uncaughtExceptionHandler);
        return new RingPool(settings, whenFull != null ? whenFull : WhenFull.REJECT);
    }
}
