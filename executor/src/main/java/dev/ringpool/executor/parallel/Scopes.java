package dev.ringpool.executor.parallel;

import dev.ringpool.executor.scheduling.ForkShelf;
import dev.ringpool.executor.scheduling.Scheduler;
import dev.ringpool.executor.scheduling.Worker;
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
        return (Scope) worker.shelf().scope();
    }

    /** Records a failure, and sends every worker's next step through {@link #checkpoint}. */
    void fail(Scope scope, Throwable failure) {
        if (scope.fail(failure)) {
            failing.incrementAndGet();
            for (Worker worker : scheduler.crew().seats()) {
                worker.shelf().alert();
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
        for (Worker worker : scheduler.crew().seats()) {
            ForkShelf shelf = worker.shelf();
            // A worker changes its scope under this monitor, so the interrupt cannot land on its next task.
            synchronized (shelf) {
                Scope running = current(worker);
                if (running != null && running.root == root && worker.thread() != Thread.currentThread()) {
                    worker.interruptThread();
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
        boolean stopping = scheduler.lifecycle().isStopping();
        if (!interrupted && !stopping && (scope == null || failing.get() == 0 || !scope.isStoppedHereOrAbove())) {
            return;
        }
        // Code that catches this and goes on is stopped again at its next step.
        worker.shelf().alert();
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
