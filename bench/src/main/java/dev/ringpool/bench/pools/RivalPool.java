package dev.ringpool.bench.pools;

import java.util.List;
import java.util.concurrent.AbstractExecutorService;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The threads and life cycle of a bare pool. It is as lean as a pool can be, for measuring only: it does not guard
 * against a task that throws or a submit that races with shutdown.
 */
abstract class RivalPool extends AbstractExecutorService {
    final IdleWorkers idle;
    private final int workers;
    private final CountDownLatch exited;

    /** Written by the thread that shuts the pool down. */
    private volatile boolean stopped;

    RivalPool(int workers) {
        this.workers = workers;
        idle = new IdleWorkers(workers);
        exited = new CountDownLatch(workers);
    }

    /** Queues the task, or returns false when there is no room. */
    abstract boolean offer(Runnable task);

    /** The next task for the given worker, which is the calling thread. */
    abstract @Nullable Runnable poll(int worker);

    /** What a worker does between running out of tasks and looking again. */
    void afterEmptyPoll() {}

    Thread newThread(int worker, Runnable loop) {
        return new Thread(loop, "rival-" + worker);
    }

    /** Starts the workers. This is not part of the constructor, so that they never see a half-built subclass. */
    final RivalPool start() {
        for (int index = 0; index < workers; index++) {
            int worker = index;
            newThread(worker, () -> work(worker)).start();
        }
        return this;
    }

    private void work(int worker) {
        Supplier<@Nullable Runnable> source = () -> poll(worker);
        BooleanSupplier hasStopped = this::isShutdown;
        try {
            while (true) {
                Runnable task = poll(worker);
                if (task == null) {
                    afterEmptyPoll();
                    task = idle.await(worker, source, hasStopped);
                }
                if (task == null) {
                    return;
                }
                task.run();
            }
        } finally {
            exited.countDown();
        }
    }

    @Override
    public final void execute(Runnable task) {
        if (stopped) {
            throw new RejectedExecutionException("The pool is shut down.");
        }
        if (offer(task)) {
            idle.wakeOne();
        } else {
            task.run();
        }
    }

    @Override
    public final void shutdown() {
        stopped = true;
        idle.wakeAll();
    }

    /** Queued tasks still run, so none is returned. */
    @Override
    public final List<Runnable> shutdownNow() {
        shutdown();
        return List.of();
    }

    @Override
    public final boolean isShutdown() {
        return stopped;
    }

    @Override
    public final boolean isTerminated() {
        return exited.getCount() == 0;
    }

    @Override
    public final boolean awaitTermination(long timeout, TimeUnit unit) throws InterruptedException {
        return exited.await(timeout, unit);
    }
}
