package dev.ringpool.executor.scheduler.worker;

import dev.ringpool.executor.scheduler.signal.Quiescence;
import dev.ringpool.executor.scheduler.signal.StandstillMonitor;
import dev.ringpool.executor.scheduler.signal.WorkerSpawner;
import dev.ringpool.executor.scheduler.state.WorkerRegistry;
import dev.ringpool.executor.scheduler.support.LifeEvents;
import dev.ringpool.executor.scheduler.support.PoolLog;
import java.util.concurrent.atomic.AtomicInteger;

/** What surrounds a worker's loop: the call to the factory, the hooks, and giving the handle back. */
public final class WorkerLaunch implements Runnable {
    private final WorkerRegistry registry;
    private final WorkerSpawner spawner;
    private final Quiescence quiescence;
    private final StandstillMonitor monitor;
    private final WorkerThreads threads;
    private final LifeEvents events;
    private final PoolLog log;
    private final Worker worker;
    private final WorkerLoop loop;

    /** Won by the thread that takes the handle, or by the starter that gives up. A factory may cause both to try. */
    private final AtomicInteger claims = new AtomicInteger();

    public WorkerLaunch(
            WorkerRegistry registry,
            WorkerSpawner spawner,
            Quiescence quiescence,
            StandstillMonitor monitor,
            WorkerThreads threads,
            LifeEvents events,
            PoolLog log,
            Worker worker,
            WorkerLoop loop) {
        this.registry = registry;
        this.spawner = spawner;
        this.quiescence = quiescence;
        this.monitor = monitor;
        this.threads = threads;
        this.events = events;
        this.log = log;
        this.worker = worker;
        this.loop = loop;
    }

    /** Returns false, or throws, only if no thread will ever run this. */
    public boolean start() {
        try {
            Thread thread = threads.newThread(this);
            if (thread != null) {
                thread.start();
                return true;
            }
        } catch (Throwable failure) {
            if (claims.getAndIncrement() == 0) {
                throw failure;
            }
            return true;
        }
        return claims.getAndIncrement() != 0;
    }

    @Override
    public void run() {
        if (claims.getAndIncrement() != 0) {
            return;
        }
        worker.handle.thread = Thread.currentThread();
        try {
            threads.setCurrent(worker);
            events.workerStarted();
        } catch (Throwable failure) {
            log.hookFailed("worker start", failure);
        }
        if (loop.arrive()) {
            spawner.arrived();
        }
        loop.work();
        spawner.left();
        try {
            // From here on this thread submits as an outsider.
            threads.setCurrent(null);
            Thread.interrupted();
            events.workerStopped();
        } catch (Throwable failure) {
            log.hookFailed("worker stop", failure);
        }
        registry.vacate(worker.handle);
        monitor.dismiss();
        quiescence.check();
    }
}
