package dev.ringpool.executor.parallel;

import dev.ringpool.executor.scheduler.control.Scheduler;
import dev.ringpool.executor.scheduler.queue.ForkDeque;
import dev.ringpool.executor.scheduler.state.WorkerHandle;
import dev.ringpool.executor.scheduler.worker.Worker;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** Carries a failure or an interrupt from one part of a parallel call to the others. */
final class Scopes {
    private final Scheduler scheduler;

    /** Scopes that have failed and not yet ended. While there is none, nobody has to walk up a chain of scopes. */
    private final AtomicInteger failing = new AtomicInteger();

    Scopes(Scheduler scheduler) {
        this.scheduler = scheduler;
    }

    static @Nullable Scope current(Worker worker) {
        return (Scope) worker.handle.forks.scope();
    }

    /** Records a failure, and sends every worker's next step through {@link #checkpoint}. */
    void fail(Scope scope, Throwable failure) {
        if (scope.fail(failure)) {
            failing.incrementAndGet();
            for (WorkerHandle worker : scheduler.registry.handles()) {
                worker.forks.alert();
            }
        }
    }

    /** Stops the outermost call, and interrupts the other threads that run a part of it. */
    void interrupt(Scope scope) {
        Scope root = scope.root;
        if (!root.markInterrupted()) {
            return;
        }
        fail(root, interruption());
        for (WorkerHandle worker : scheduler.registry.handles()) {
            ForkDeque deque = worker.forks;
            // A worker changes its scope under this monitor, so the interrupt cannot land on its next task.
            synchronized (deque) {
                Scope running = (Scope) deque.scope();
                if (running != null && running.root == root && worker.thread != Thread.currentThread()) {
                    try {
                        worker.interruptThread();
                    } catch (RuntimeException | Error e) {
                        // The call has failed already, so this is suppressed on that failure.
                        root.fail(e);
                    }
                }
            }
        }
    }

    static CancellationException interruption() {
        return new CancellationException("The parallel call was interrupted.");
    }

    static CancellationException shutDown() {
        return new CancellationException("The parallel call was stopped by shutdownNow.");
    }

    /** Throws if the calling worker should start no more of its current call. */
    void checkpoint(Worker worker) {
        Scope scope = current(worker);
        boolean interrupted = Thread.currentThread().isInterrupted();
        boolean stopping = scheduler.runState.isStopping();
        if (!interrupted && !stopping && (scope == null || failing.get() == 0 || !scope.isStoppedHereOrAbove())) {
            return;
        }
        // Code that catches this and goes on is stopped again at its next step.
        worker.handle.forks.alert();
        if (scope == null) {
            throw stopping ? shutDown() : interruption();
        }
        if (stopping) {
            if (!scope.root.isStopped()) {
                fail(scope.root, shutDown());
            }
        } else if (interrupted) {
            interrupt(scope);
        }
        throw new Scope.Abandoned();
    }

    /** Ends a scope of which no part runs any more, and throws its first failure. */
    void end(Scope scope) {
        if (scope.isStopped()) {
            failing.decrementAndGet();
            scope.<RuntimeException>throwIfFailed();
        }
    }
}
