package dev.ringpool.executor.futures;

import dev.ringpool.executor.scheduler.support.SpinPolicy;
import dev.ringpool.executor.scheduler.worker.Worker;
import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;

/**
 * Submitted futures whose results one consumer takes in order. Any thread may {@link #close} the window; everything
 * else is the consumer's.
 */
public final class FutureWindow<R extends @Nullable Object> {
    /** The longest that a result is held back for the sake of later ones. */
    private static final long BATCH_DELAY_NANOS = 1_000_000;

    /** The same in a wide window, which is chosen for throughput. See inOrder100us. */
    private static final long WIDE_BATCH_DELAY_NANOS = 5_000_000;

    /** With fewer futures, the workers would run dry while half of them are replaced. */
    private static final int SMALLEST_BATCHED = 4;

    /** A window is wide from here on: a quarter of it outlasts the consumer's waking up. See inOrder1us. */
    private static final int WIDE_PER_WORKER = 64;

    private final PoolFutures pool;
    private final SpinPolicy spin = new SpinPolicy();

    /** Changed by the consumer alone, under this object's lock. Other threads read it under that lock. */
    private final ArrayDeque<TaskFuture<R>> futures = new ArrayDeque<>();

    /** Written under the lock, so that either close() sees a new future, or the consumer sees the close. */
    private volatile boolean closed;

    public FutureWindow(PoolFutures pool) {
        this.pool = pool;
    }

    public int size() {
        return futures.size();
    }

    public boolean isClosed() {
        return closed;
    }

    /** Tells whether {@link #take} would not have to wait. */
    public boolean isFirstDone() {
        return !futures.isEmpty() && futures.getFirst().isDone();
    }

    /** Adds a submitted future. A close may have missed it, so the caller then closes again if {@link #isClosed}. */
    public synchronized void add(TaskFuture<R> future) {
        futures.addLast(future);
    }

    /** Waits for the oldest future, removes it, and ends as its {@code get} does. */
    public R take() throws InterruptedException, ExecutionException {
        TaskFuture<R> first = futures.getFirst();
        if (!first.isDone()) {
            await(first);
        }
        synchronized (this) {
            futures.removeFirst();
        }
        return first.report();
    }

    private void await(TaskFuture<R> first) throws InterruptedException {
        Worker worker = pool.scheduler.currentWorker();
        if (worker != null) {
            AwaitedTasks.await(first, worker, true, true);
            return;
        }
        // Woken for each result, the consumer would take a core from a worker each time. So would a spin.
        int size = futures.size();
        if (size / WIDE_PER_WORKER >= pool.scheduler.registry.target()) {
            Waiting.park(at(size - size / 4), WIDE_BATCH_DELAY_NANOS);
        } else if (size >= SMALLEST_BATCHED) {
            Waiting.spinThenPark(at((size - 1) / 2), spin, BATCH_DELAY_NANOS);
        }
        if (!first.isDone()) {
            Waiting.spinThenPark(first, spin, Long.MAX_VALUE);
        }
    }

    private TaskFuture<R> at(int index) {
        Iterator<TaskFuture<R>> oldestFirst = futures.iterator();
        for (int skip = index; skip > 0; skip--) {
            oldestFirst.next();
        }
        return oldestFirst.next();
    }

    /** Cancels the futures. Those that run are interrupted, and not waited for. */
    public void close() {
        Object[] inFlight;
        synchronized (this) {
            closed = true;
            inFlight = futures.toArray();
        }
        InvokeAll.cancelAll(inFlight);
    }
}
