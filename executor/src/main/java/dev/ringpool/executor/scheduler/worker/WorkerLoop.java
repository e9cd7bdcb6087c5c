package dev.ringpool.executor.scheduler.worker;

import dev.ringpool.executor.scheduler.state.Errand;
import dev.ringpool.executor.scheduler.state.RunState;
import dev.ringpool.executor.scheduler.state.TaskQueues;
import dev.ringpool.executor.scheduler.state.WorkerCounts;
import dev.ringpool.executor.scheduler.support.PoolLog;
import java.util.concurrent.locks.LockSupport;

/** The life of one worker thread: it runs tasks while it has a slot or an errand, and parks in between. */
public final class WorkerLoop {
    /** The pause after an error in the loop itself, which may well come again at once. */
    private static final long RECOVERY_NANOS = 10_000_000;

    private final RunState runState;
    private final TaskQueues queues;
    private final PoolLog log;
    private final Worker worker;
    private final WorkerCounts counts;
    private final TaskFinder finder;
    private final IdleLoop idle;

    public WorkerLoop(
            RunState runState, TaskQueues queues, PoolLog log, Worker worker, TaskFinder finder, IdleLoop idle) {
        this.runState = runState;
        this.queues = queues;
        this.log = log;
        this.worker = worker;
        this.counts = worker.counts;
        this.finder = finder;
        this.idle = idle;
    }

    /** A new thread counts as searching from here on, if it has a slot. Returns whether it has. */
    boolean arrive() {
        boolean hasSlot = worker.handle.slot() != null;
        if (hasSlot) {
            idle.startSearching();
        }
        return hasSlot;
    }

    /** Returns when the pool ends or can spare this thread. */
    void work() {
        boolean called = true;
        while (true) {
            try {
                if (called) {
                    serve();
                }
                if (!idle.park()) {
                    break;
                }
                called = true;
            } catch (Throwable failure) {
                // Such as a full heap. Parking puts the books right, and calls this worker again if tasks wait.
                log.uncaught(failure);
                LockSupport.parkNanos(RECOVERY_NANOS);
                called = false;
            }
        }
        runLeftovers();
        idle.shrinkRings();
    }

    private void serve() {
        Errand errand = worker.handle.errand();
        if (errand != null) {
            runErrand(errand);
            return;
        }
        for (Object task = idle.searchAfterCall(); task != null; task = idle.search()) {
            runFrom(task);
        }
    }

    private void runFrom(Object first) {
        for (Object task = first; task != null; task = finder.next()) {
            runStride(task);
        }
    }

    /** The hot loop. It is small and returns often, so it is compiled early, and new code takes effect at once. */
    private void runStride(Object first) {
        for (Object task = first; task != null; task = finder.nextInStride()) {
            run(task);
        }
    }

    private void runErrand(Errand errand) {
        finder.slotChanged();
        counts.setBusy(true);
        for (Object task = errand.next(); task != null; task = errand.next()) {
            run(task);
        }
    }

    /** Runs the task, if any, that this worker was putting into its ring while {@code shutdownNow} emptied it. */
    private void runLeftovers() {
        while (runState.isEnding()) {
            Object task = queues.pollAny();
            if (task == null) {
                return;
            }
            Thread.currentThread().interrupt();
            run(task);
        }
    }

    private void run(Object task) {
        // An interrupt left by the last task is dropped. The second test catches a shutdownNow that raced with that.
        if (Thread.interrupted() && runState.isStopping()) {
            Thread.currentThread().interrupt();
        }
        counts.addStarted();
        try {
            if (task instanceof Job job) {
                job.runOn(worker);
            } else {
                worker.taskStarts(true);
                ((Runnable) task).run();
                counts.addCompleted();
            }
        } catch (Throwable failure) {
            counts.addFailed();
            counts.addCompleted();
            log.uncaught(failure);
        }
        worker.taskEnds();
    }
}
