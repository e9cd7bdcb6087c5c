package dev.ringpool.executor.futures;

import dev.ringpool.executor.scheduler.control.Scheduler;
import dev.ringpool.executor.scheduler.state.Completion;
import dev.ringpool.executor.scheduler.state.Errand;
import dev.ringpool.executor.scheduler.worker.Job;
import dev.ringpool.executor.scheduler.worker.Worker;
import org.jspecify.annotations.Nullable;

/** The errand of a spare that runs one awaited task, while the waiter sleeps. */
final class SpareRun extends Job implements Errand, Completion {
    /** The bits of an origin below the spare's number. */
    static final int ORIGIN_FLAGS = Worker.IN_RING | Worker.RECURSIVE;

    private final TaskFuture<?> future;
    private final int waitChain;

    /** Whether the waiter would have run the task itself, had it the stack for that. This is then no rescue. */
    private final boolean freshStack;

    /** The spare's own. */
    private boolean taken;

    /** Written by the spare. */
    private volatile boolean done;

    SpareRun(TaskFuture<?> future, int waitChain, boolean freshStack) {
        this.future = future;
        this.waitChain = waitChain;
        this.freshStack = freshStack;
    }

    @Override
    public @Nullable Object next() {
        boolean first = !taken;
        done = taken;
        taken = true;
        return first ? this : null;
    }

    @Override
    public boolean isCapped() {
        return true;
    }

    @Override
    protected void runOn(Worker spare) {
        Scheduler scheduler = future.pool.scheduler;
        if (!freshStack && !scheduler.settings.strictOrder()) {
            scheduler.monitor.watchGlobalQueue();
        }
        if (!future.claimQueued(spare)) {
            return;
        }
        spare.spareMark = future.pool.spares.incrementAndGet() * (ORIGIN_FLAGS + 1) | Integer.MIN_VALUE;
        spare.waitChain = waitChain;
        spare.setRecursive(freshStack);
        boolean first = !freshStack && scheduler.rescues.countAwaited();
        try {
            future.runClaimed(spare);
        } finally {
            spare.spareMark = 0;
            spare.waitChain = 1;
            spare.setRecursive(false);
        }
        if (first) {
            scheduler.rescues.explainAwaited();
        }
    }

    /** Tells whether the spare is through. It outlasts the wait if the task is cancelled and takes no notice. */
    @Override
    public boolean isDone() {
        return done;
    }

    @Override
    public void run() {
        throw new IllegalStateException("Only a spare runs an errand.");
    }
}
