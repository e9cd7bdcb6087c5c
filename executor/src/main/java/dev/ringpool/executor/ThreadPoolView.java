package dev.ringpool.executor;

import dev.ringpool.executor.scheduler.control.Scheduler;
import dev.ringpool.executor.scheduler.support.Settings;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What {@link RingPool#asThreadPoolExecutor} returns. It overrides every public method, so the superclass is only a
 * type: it never gets a task, and never starts a thread.
 */
final class ThreadPoolView extends ThreadPoolExecutor {
    final ViewRejections rejections;

    /**
     * Spring's, set by {@link RingPoolTaskExecutor}. It sees the future of a submit and may refuse a task, which the
     * pool's own may not. So with it, the superclass makes the futures and gives them to {@link #execute}.
     */
    volatile @Nullable UnaryOperator<Runnable> decorator;

    private final RingPool pool;
    private final Scheduler scheduler;
    private final ViewQueue queue;

    /** Guards what a ThreadPoolExecutor has and the pool has not. Nobody else can hold it, and no user code runs in it. */
    private final Object lock = new Object();

    /** The maximum holds while the pool has this many workers. After a {@link RingPool#resize} it is the new count. */
    private int workersUnderMaximum;

    private int maximum;

    /** The pool has this keep-alive only while core threads time out. */
    private long keepAliveNanos;

    private ThreadFactory threadFactory;

    ThreadPoolView(RingPool pool, Admission admission) {
        this(pool, admission, new ViewQueue(admission, pool.instruments()));
    }

    private ThreadPoolView(RingPool pool, Admission admission, ViewQueue queue) {
        super(0, 1, 0, TimeUnit.NANOSECONDS, queue);
        this.pool = pool;
        this.scheduler = pool.instruments().scheduler;
        this.queue = queue;
        this.keepAliveNanos = scheduler.registry.keepAliveNanos();
        this.threadFactory = scheduler.threads.factory();
        this.rejections = new ViewRejections(this, admission, pool.instruments());
    }

    /** Converting it in {@link RingPool} would have the verifier load this class for every pool. */
    ThreadPoolExecutor asSuperclass() {
        return this;
    }

    // Tasks

    @Override
    public void execute(Runnable task) {
        UnaryOperator<Runnable> known = decorator;
        pool.execute(known == null ? task : known.apply(Checks.notNull("task", task)));
    }

    @Override
    public Future<?> submit(Runnable task) {
        return decorator == null ? pool.submit(task) : super.submit(task);
    }

    @Override
    public <T extends @Nullable Object> Future<T> submit(Runnable task, T result) {
        return decorator == null ? pool.submit(task, result) : super.submit(task, result);
    }

    @Override
    public <T extends @Nullable Object> Future<T> submit(Callable<T> task) {
        return decorator == null ? pool.submit(task) : super.submit(task);
    }

    @Override
    public <T extends @Nullable Object> List<Future<T>> invokeAll(Collection<? extends Callable<T>> tasks)
            throws InterruptedException {
        return decorator == null ? pool.invokeAll(tasks) : super.invokeAll(tasks);
    }

    @Override
    public <T extends @Nullable Object> List<Future<T>> invokeAll(
            Collection<? extends Callable<T>> tasks, long timeout, TimeUnit unit) throws InterruptedException {
        return decorator == null ? pool.invokeAll(tasks, timeout, unit) : super.invokeAll(tasks, timeout, unit);
    }

    @Override
    public <T extends @Nullable Object> T invokeAny(Collection<? extends Callable<T>> tasks)
            throws InterruptedException, ExecutionException {
        return decorator == null ? pool.invokeAny(tasks) : super.invokeAny(tasks);
    }

    @Override
    public <T extends @Nullable Object> T invokeAny(
            Collection<? extends Callable<T>> tasks, long timeout, TimeUnit unit)
            throws InterruptedException, ExecutionException, TimeoutException {
        return decorator == null ? pool.invokeAny(tasks, timeout, unit) : super.invokeAny(tasks, timeout, unit);
    }

    // The queue

    @Override
    public BlockingQueue<Runnable> getQueue() {
        return queue;
    }

    @Override
    public boolean remove(Runnable task) {
        return queue.remove(task);
    }

    @Override
    public void purge() {
        queue.purge();
    }

    @Override
    public RejectedExecutionHandler getRejectedExecutionHandler() {
        return rejections.handler();
    }

    @Override
    public void setRejectedExecutionHandler(RejectedExecutionHandler handler) {
        rejections.setHandler(Checks.notNull("handler", handler));
    }

    // Threads

    @Override
    public int getCorePoolSize() {
        return pool.workers();
    }

    @Override
    public void setCorePoolSize(int size) {
        if (size == 0) {
            throw new IllegalArgumentException("corePoolSize is 0, but a RingPool has at least one worker. To let idle"
                    + " threads end, use setKeepAliveTime and allowCoreThreadTimeOut(true).");
        }
        Checks.between("corePoolSize", size, 1, Settings.MAX_WORKERS);
        int before;
        synchronized (lock) {
            int most = getMaximumPoolSize();
            if (size > most) {
                throw new IllegalArgumentException("corePoolSize is " + size + ", but must not exceed maximumPoolSize, "
                        + most + ". Call setMaximumPoolSize first.");
            }
            before = scheduler.setWorkers(size);
            maximum = most;
            workersUnderMaximum = size;
        }
        // This may call the thread factory.
        scheduler.signal.notifyIfWork();
        pool.instruments().flight.resized(before, size);
    }

    @Override
    public int getMaximumPoolSize() {
        synchronized (lock) {
            int workers = pool.workers();
            if (workers != workersUnderMaximum) {
                workersUnderMaximum = workers;
                maximum = workers;
            }
            return maximum;
        }
    }

    @Override
    public void setMaximumPoolSize(int size) {
        synchronized (lock) {
            int workers = pool.workers();
            if (size < workers) {
                throw new IllegalArgumentException("maximumPoolSize is " + size
                        + ", but must be at least corePoolSize, " + workers + ". Call setCorePoolSize first.");
            }
            maximum = size;
            workersUnderMaximum = workers;
        }
    }

    @Override
    public long getKeepAliveTime(TimeUnit unit) {
        synchronized (lock) {
            return unit.convert(keepAliveNanos, TimeUnit.NANOSECONDS);
        }
    }

    @Override
    public void setKeepAliveTime(long time, TimeUnit unit) {
        if (time < 0) {
            throw new IllegalArgumentException("time is " + time + " " + unit + ", but must not be negative.");
        }
        synchronized (lock) {
            applyKeepAlive(Checks.notNull("unit", unit).toNanos(time), allowsCoreThreadTimeOut());
        }
    }

    @Override
    public boolean allowsCoreThreadTimeOut() {
        return scheduler.registry.keepAliveNanos() != 0;
    }

    @Override
    public void allowCoreThreadTimeOut(boolean allow) {
        synchronized (lock) {
            applyKeepAlive(keepAliveNanos, allow);
        }
    }

    private void applyKeepAlive(long nanos, boolean timesOut) {
        if (timesOut && nanos == 0) {
            throw new IllegalArgumentException("The keep-alive is 0, but must be more than zero while core threads time"
                    + " out. Give setKeepAliveTime a longer one.");
        }
        keepAliveNanos = nanos;
        pool.setKeepAlive(timesOut ? nanos : 0);
    }

    @Override
    public ThreadFactory getThreadFactory() {
        synchronized (lock) {
            return threadFactory;
        }
    }

    @Override
    public void setThreadFactory(ThreadFactory factory) {
        synchronized (lock) {
            threadFactory = Checks.notNull("threadFactory", factory);
            scheduler.threads.setFactory(factory);
        }
    }

    @Override
    public boolean prestartCoreThread() {
        return !pool.isShutdown() && scheduler.spawner.spawnMissing();
    }

    @Override
    public int prestartAllCoreThreads() {
        return pool.prestart();
    }

    // Counts

    @Override
    public int getPoolSize() {
        return scheduler.registry.threadsInUse();
    }

    @Override
    public int getLargestPoolSize() {
        return pool.stats().peakThreads();
    }

    @Override
    public int getActiveCount() {
        return pool.stats().active();
    }

    @Override
    public long getTaskCount() {
        RingPoolStats stats = pool.stats();
        return Math.max(stats.completed(), stats.submitted() - stats.removed());
    }

    @Override
    public long getCompletedTaskCount() {
        return pool.stats().completed();
    }

    @Override
    public String toString() {
        return pool.toString();
    }

    // Shutdown

    @Override
    public void shutdown() {
        pool.shutdown();
    }

    @Override
    public List<Runnable> shutdownNow() {
        return pool.shutdownNow();
    }

    /** Overrides the method that executors have from Java 19 on. */
    @SuppressWarnings("MissingOverride")
    public void close() {
        pool.close();
    }

    @Override
    public boolean isShutdown() {
        return pool.isShutdown();
    }

    @Override
    public boolean isTerminating() {
        return pool.isShutdown() && !pool.isTerminated();
    }

    @Override
    public boolean isTerminated() {
        return pool.isTerminated();
    }

    @Override
    public boolean awaitTermination(long timeout, TimeUnit unit) throws InterruptedException {
        return pool.awaitTermination(timeout, unit);
    }
}
