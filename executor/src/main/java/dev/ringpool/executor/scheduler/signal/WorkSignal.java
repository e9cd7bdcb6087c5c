package dev.ringpool.executor.scheduler.signal;

import dev.ringpool.executor.scheduler.state.Errand;
import dev.ringpool.executor.scheduler.state.IdleWorkers;
import dev.ringpool.executor.scheduler.state.RunState;
import dev.ringpool.executor.scheduler.state.TaskQueues;
import dev.ringpool.executor.scheduler.state.WorkerRegistry;
import dev.ringpool.executor.scheduler.support.StackRoom;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Sees to it that a worker comes for each task. No wake-up is lost, because each side stores before it loads:
 *
 * <pre>
 * submitter                             worker
 * publish the task                      give up the slot, stop searching
 * read the open slots and searchers     read every queue, and signal if one holds a task
 * </pre>
 *
 * A submitter that sees no open slot leaves the task to the workers, who are all awake. One that sees a searcher leaves
 * it to that. The last searcher to stop reads every queue afterwards: before it parks, or to wake a successor if it has
 * found a task. Whoever else opens a slot does the same.
 */
public final class WorkSignal {
    private final RunState runState;
    private final WorkerRegistry registry;
    private final IdleWorkers idle;
    private final TaskQueues queues;
    private final WorkerSpawner spawner;

    public WorkSignal(
            RunState runState, WorkerRegistry registry, IdleWorkers idle, TaskQueues queues, WorkerSpawner spawner) {
        this.runState = runState;
        this.registry = registry;
        this.idle = idle;
        this.queues = queues;
        this.spawner = spawner;
    }

    /** Call after publishing a task. The worker that comes brings in the next if it leaves work behind. */
    public void notifyWork() {
        if (registry.hasOpenSlot() && !idle.hasSearcher()) {
            callWorker();
        }
    }

    /** Call after publishing a batch. Its workers are woken side by side, not each by the one before. */
    public void notifyWork(int tasks) {
        int wanted = idle.hasSearcher() ? tasks - 1 : tasks;
        while (wanted > 0 && registry.hasOpenSlot() && callWorker() && !queues.isEmpty()) {
            wanted--;
        }
    }

    /** The worker's side of the protocol. It also tries again to start a thread that could not be started before. */
    public void notifyIfWork() {
        if (registry.hasOpenSlot() && !idle.hasSearcher() && !queues.isEmpty()) {
            callWorker();
        }
    }

    /** Wakes one worker, and then returns true, or else starts the threads that the backlog needs. */
    private boolean callWorker() {
        // A resume reads the queues after it has lifted the pause.
        while (!runState.isHalted()) {
            if (wake(null)) {
                return true;
            }
            // A new thread may be slow to arrive, so it is not relied on to bring in the next.
            if (!spawner.spawnIfNeeded() || idle.hasSearcher()) {
                break;
            }
        }
        return false;
    }

    /** Returns false if no spare can be had. */
    public boolean callSpare(Errand errand) {
        return wake(errand) || spawner.trySpawn(errand);
    }

    private boolean wake(@Nullable Errand errand) {
        // A worker that is called counts as searching, so everybody relies on the unpark that follows.
        StackRoom.ensure();
        Thread thread = registry.callParked(errand);
        LockSupport.unpark(thread);
        return thread != null;
    }

    /** Tells whether a worker that has no task is about to look for one. */
    public boolean isWorkerComing() {
        // In this order: a new worker counts as searching before it stops counting as starting.
        return spawner.hasStarting() || idle.hasSearcher();
    }
}
