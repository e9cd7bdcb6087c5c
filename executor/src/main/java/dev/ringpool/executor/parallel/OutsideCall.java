package dev.ringpool.executor.parallel;

import dev.ringpool.executor.futures.TaskFuture;
import dev.ringpool.executor.scheduling.Scheduler;
import dev.ringpool.executor.scheduling.Undiscardable;
import dev.ringpool.executor.scheduling.Worker;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The one task that carries a parallel call from an outside thread into the pool, while that thread waits. */
public final class OutsideCall extends TaskFuture<@Nullable Object> implements Undiscardable {
    private final Scopes scopes;
    private final Scope scope;

    private OutsideCall(Scheduler scheduler, Scopes scopes, Scope scope, Supplier<?> work) {
        super(scheduler, () -> runInScope(scheduler, scopes, scope, work));
        this.scopes = scopes;
        this.scope = scope;
    }

    static OutsideCall of(Scheduler scheduler, Scopes scopes, Supplier<?> work) {
        return new OutsideCall(scheduler, scopes, new Scope(null), work);
    }

    private static @Nullable Object runInScope(Scheduler scheduler, Scopes scopes, Scope scope, Supplier<?> work) {
        Worker worker = Objects.requireNonNull(scheduler.currentWorker());
        worker.shelf().enter(scope);
        try {
            scopes.checkpoint(worker);
            return work.get();
        } finally {
            worker.shelf().enter(null);
        }
    }

    /** Returns the result, or throws the first failure, once no part of the call runs. */
    @Nullable
    Object await() {
        Object result = null;
        boolean interrupted = false;
        while (true) {
            try {
                result = get();
                break;
            } catch (InterruptedException e) {
                interrupted = true;
                scopes.interrupt(scope);
                cancelIfUnstarted();
            } catch (ExecutionException e) {
                scopes.fail(scope, Objects.requireNonNull(e.getCause()));
                break;
            } catch (CancellationException e) {
                if (!interrupted) {
                    throw Scopes.shutDown();
                }
                break;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
        scopes.end(scope);
        return result;
    }
}
