package dev.ringpool.executor.scheduler.control;

import dev.ringpool.executor.scheduler.admission.Eviction;
import dev.ringpool.executor.scheduler.admission.TaskSubmitter;
import dev.ringpool.executor.scheduler.admission.WaitingTasks;
import dev.ringpool.executor.scheduler.queue.Capacity;
import dev.ringpool.executor.scheduler.queue.QueueEntry;
import dev.ringpool.executor.scheduler.queue.SubmissionQueue;
import dev.ringpool.executor.scheduler.signal.Quiescence;
import dev.ringpool.executor.scheduler.signal.Rescues;
import dev.ringpool.executor.scheduler.signal.StandstillMonitor;
import dev.ringpool.executor.scheduler.signal.WorkSignal;
import dev.ringpool.executor.scheduler.signal.WorkerSpawner;
import dev.ringpool.executor.scheduler.state.Backlog;
import dev.ringpool.executor.scheduler.state.IdleWorkers;
import dev.ringpool.executor.scheduler.state.RunState;
import dev.ringpool.executor.scheduler.state.Slots;
import dev.ringpool.executor.scheduler.state.TaskQueues;
import dev.ringpool.executor.scheduler.state.WorkerHandle;
import dev.ringpool.executor.scheduler.state.WorkerRegistry;
import dev.ringpool.executor.scheduler.state.WorkerSlot;
import dev.ringpool.executor.scheduler.support.LifeEvents;
import dev.ringpool.executor.scheduler.support.PoolLog;
import dev.ringpool.executor.scheduler.support.Settings;
import dev.ringpool.executor.scheduler.support.ThreadMaker;
import dev.ringpool.executor.scheduler.worker.IdleLoop;
import dev.ringpool.executor.scheduler.worker.Stealer;
import dev.ringpool.executor.scheduler.worker.TaskFinder;
import dev.ringpool.executor.scheduler.worker.Worker;
import dev.ringpool.executor.scheduler.worker.WorkerLaunch;
import dev.ringpool.executor.scheduler.worker.WorkerLoop;
import dev.ringpool.executor.scheduler.worker.WorkerThreads;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Wires a pool's parts together, and controls them: resize, pause and shutdown. */
public final class Scheduler implements WorkerSpawner.ThreadStarter {
    public final Settings settings;
    public final PoolLog log;
    public final ThreadMaker threadMaker = new ThreadMaker();
    public final RunState runState = new RunState();
    public final Slots slots = new Slots();
    public final WorkerRegistry registry;
    public final TaskQueues queues;
    public final Quiescence quiescence;
    public final WorkerSpawner spawner;
    public final WorkSignal signal;
    public final Rescues rescues;
    public final StandstillMonitor monitor;
    public final WorkerThreads threads;

    /** Null in an unbounded pool. */
    public final @Nullable Capacity capacity;

    private final LifeEvents events;
    private final IdleWorkers idle = new IdleWorkers();

    public Scheduler(Settings settings, LifeEvents events) {
        this.settings = settings;
        this.events = events;
        log = new PoolLog(settings);
        capacity = settings.queueCapacity() == 0 ? null : new Capacity(settings.queueCapacity(), settings.workers());
        registry = new WorkerRegistry(settings, runState, slots, idle, capacity);
        queues = new TaskQueues(settings, runState, slots, registry, capacity);
        quiescence = new Quiescence(runState, registry, queues, slots, events, log);
        spawner = new WorkerSpawner(registry, queues, quiescence, log, this);
        signal = new WorkSignal(runState, registry, idle, queues, spawner);
        rescues = new Rescues(log);
        monitor = new StandstillMonitor(
                settings.name(), runState, registry, slots, queues, signal, rescues, threadMaker, log);
        threads = new WorkerThreads(settings, threadMaker);
    }

    @Override
    public boolean start(WorkerHandle handle) {
        Stealer stealer = new Stealer(runState, slots, registry, signal, handle);
        TaskFinder finder = new TaskFinder(settings, runState, registry, slots, queues, monitor, stealer, handle);
        Worker worker = new Worker(handle, finder, runState, registry, signal, capacity);
        IdleLoop idleLoop = new IdleLoop(runState, registry, idle, queues.global(), signal, quiescence, finder, handle);
        WorkerLoop loop = new WorkerLoop(runState, queues, log, worker, finder, idleLoop);
        return new WorkerLaunch(registry, spawner, quiescence, monitor, threads, events, log, worker, loop).start();
    }

    /** Returns a way into the global queue or one of the lanes. */
    public TaskSubmitter submitter(SubmissionQueue queue) {
        return new TaskSubmitter(runState, queues, capacity, threads, spawner, signal, monitor, queue);
    }

    public Eviction eviction() {
        return new Eviction(runState, queues, slots, quiescence, signal);
    }

    public WaitingTasks waitingTasks() {
        return new WaitingTasks(runState, queues, slots, quiescence, signal, eviction(), capacity);
    }

    /** Returns the calling thread's worker, or null for a thread outside this pool. */
    public @Nullable Worker currentWorker() {
        return threads.current();
    }

    /**
     * Queues a task that was accepted earlier and holds no place, even after {@code shutdown}. The caller has a {@link
     * Quiescence#hold}, and has to signal afterwards. Returns false after {@code shutdownNow}.
     */
    public boolean handOver(QueueEntry task, boolean ahead) {
        synchronized (quiescence) {
            if (runState.isStopping()) {
                return false;
            }
            (ahead && !settings.strictOrder() ? queues.openLanes().timers : queues.global()).addEvenIfClosed(task);
            return true;
        }
    }

    /** Brings in all workers that are missing, and returns how many threads it started. */
    public int prestart() {
        int started = 0;
        // Bounded, since a short keep-alive lets workers go as fast as they come.
        while (started < registry.target() && !runState.isShutdown() && spawner.spawnMissing()) {
            started++;
        }
        return started;
    }

    /** Returns the old worker count. */
    public int resize(int workers) {
        int old = setWorkers(workers);
        signal.notifyIfWork();
        return old;
    }

    /** Like {@link #resize}, for a caller that holds a lock: it starts no thread, and the caller has to signal. */
    public int setWorkers(int workers) {
        synchronized (quiescence) {
            int old = registry.resize(workers);
            queues.resized();
            adjustCapacity();
            return old;
        }
    }

    /** Does nothing once the pool is shut down, which could then never end. */
    public void setPaused(boolean paused) {
        synchronized (quiescence) {
            runState.setPaused(paused);
            adjustCapacity();
        }
        signal.notifyIfWork();
    }

    private void adjustCapacity() {
        if (capacity != null) {
            capacity.adjust(registry.target(), runState.isPaused());
        }
    }

    /** Refuses new tasks, lifts a pause, and lets the queued tasks run. */
    public void shutdown() {
        synchronized (quiescence) {
            runState.shutDown();
            closeQueues();
        }
        signal.notifyIfWork();
        quiescence.check();
    }

    private void closeQueues() {
        queues.close();
        adjustCapacity();
        if (capacity != null) {
            capacity.close();
        }
    }

    /** Refuses new tasks, interrupts the running ones, and returns those that were waiting. */
    public List<Runnable> stop() {
        List<Runnable> waiting = new ArrayList<>();
        synchronized (quiescence) {
            runState.stop();
            closeQueues();
            for (WorkerSlot slot : slots.all()) {
                synchronized (slot) {
                    // A steal that began before the stop has put its tasks down, and no other begins.
                }
            }
            Backlog backlog = queues.backlog();
            if (backlog != null) {
                backlog.drainTo(waiting);
            }
            for (Object task = queues.pollAny(); task != null; task = queues.pollAny()) {
                if (queues.withdraw(task, true)) {
                    waiting.add((Runnable) task);
                }
            }
            quiescence.end();
        }
        for (WorkerHandle worker : registry.handles()) {
            try {
                worker.interruptThread();
            } catch (Throwable failure) {
                log.interruptFailed("a worker", failure);
            }
        }
        quiescence.check();
        return waiting;
    }

    public boolean awaitQuiet(long nanos) throws InterruptedException {
        signal.notifyIfWork();
        return quiescence.awaitQuiet(nanos);
    }

    public boolean awaitTermination(long nanos) throws InterruptedException {
        signal.notifyIfWork();
        return quiescence.awaitTermination(nanos);
    }
}
