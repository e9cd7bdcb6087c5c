package dev.ringpool.executor.futures;

import dev.ringpool.executor.scheduler.state.Errand;
import dev.ringpool.executor.scheduler.worker.Job;
import dev.ringpool.executor.scheduler.worker.Worker;
import org.jspecify.annotations.Nullable;

/** The errand of a spare that runs one awaited task, while the waiter sleeps. */
final class SpareRun extends Job implements Errand {
    /** The bits of an origin below the spare's number. */
    static final int ORIGIN_FLAGS = Worker.IN_RING | Worker.RECURSIVE;

    private final TaskFuture<?> future;
    private final int waitChain;

    /** Whether the waiter would have run the task itself, had it the stack for that. This is then no rescue. */
    private final boolean freshStack;

    /** The spare's own. */
    private boolean taken;

    SpareRun(TaskFuture<?> future, int waitChain, boolean freshStack) {
        this.future = future;
        this.waitChain = waitChain;
        this.freshStack = freshStack;
    }

    @Override
    public @Nullable Object next() {
        boolean first = !taken;
        taken = true;
        return first ? this : null;
    }

    @Override
    public boolean isCapped() {
        return true;
    }

    @Override
    protected void runOn(Worker spare) {
        if (!future.claimQueued(spare)) {
            return;
        }
        spare.spareMark = future.pool.spares.incrementAndGet() * (ORIGIN_FLAGS + 1) | Integer.MIN_VALUE;
        spare.waitChain = waitChain;
        spare.setRecursive(freshStack);
        try {
            if (!freshStack) {
                future.pool.scheduler.rescues.countAwaited();
            }
        } finally {
            future.runClaimed(spare);
            spare.spareMark = 0;
            spare.waitChain = 1;
            spare.setRecursive(false);
        }
    }

    @Override
    public void run() {
        throw new IllegalStateException("Only a spare runs an errand.");
    }
}
