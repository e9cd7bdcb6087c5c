package dev.ringpool.executor.parallel;

import dev.ringpool.executor.scheduler.state.Completion;
import dev.ringpool.executor.scheduler.worker.Job;
import dev.ringpool.executor.scheduler.worker.Worker;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The right half of a join, on offer to other workers. It is no task: it takes no place in a bounded queue. */
final class Fork extends Job implements Completion {
    final Scope scope;
    private final Scopes scopes;
    private final Supplier<?> right;

    /** Written and read by the joining worker. */
    @Nullable
    Object leftResult;

    /** Written by whoever runs the right half, before {@link #done}. */
    @Nullable
    Object rightResult;

    /** Written by the thief. */
    volatile boolean done;

    Fork(Scopes scopes, Scope scope, Supplier<?> right) {
        this.scopes = scopes;
        this.scope = scope;
        this.right = right;
    }

    @Override
    public boolean isDone() {
        return done;
    }

    /** Runs the right half for a thief. */
    @Override
    protected void runOn(Worker thief) {
        thief.taskStarts(false);
        runFor(thief);
    }

    /** The same for a thief that is inside a join of its own. */
    void runFor(Worker thief) {
        Scope before = Scopes.current(thief);
        try {
            thief.handle.forks.enter(scope);
            runRight(thief);
        } finally {
            thief.handle.forks.enter(before);
            // Store, then load: pairs with Forks.park(), which stores the waiter and then loads done.
            done = true;
            LockSupport.unpark(scope.waiter);
        }
    }

    void runRight(Worker worker) {
        try {
            scopes.checkpoint(worker);
            rightResult = right.get();
        } catch (Throwable failure) {
            scopes.fail(scope, failure);
        }
    }

    @Override
    public void run() {
        throw new IllegalStateException("Only a worker runs a fork.");
    }
}
