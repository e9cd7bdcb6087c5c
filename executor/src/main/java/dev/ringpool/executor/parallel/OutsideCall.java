package dev.ringpool.executor.parallel;

import dev.ringpool.executor.futures.PoolFutures;
import dev.ringpool.executor.futures.TaskFuture;
import dev.ringpool.executor.scheduler.control.Scheduler;
import dev.ringpool.executor.scheduler.worker.Worker;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The one task that carries a parallel call from an outside thread into the pool, while that thread waits. */
public final class OutsideCall extends TaskFuture<@Nullable Object> {
    private final Scopes scopes;
    private final Scope scope;

    private OutsideCall(PoolFutures pool, Scopes scopes, Scope scope, Supplier<?> work) {
        super(pool, () -> runInScope(pool.scheduler, scopes, scope, work));
        this.scopes = scopes;
        this.scope = scope;
    }

    static OutsideCall of(PoolFutures pool, Scopes scopes, Supplier<?> work) {
        return new OutsideCall(pool, scopes, new Scope(null), work);
    }

    @Override
    public boolean isDiscardable() {
        return false;
    }

    @Override
    public boolean hasHiddenWaiter() {
        return true;
    }

    private static @Nullable Object runInScope(Scheduler scheduler, Scopes scopes, Scope scope, Supplier<?> work) {
        Worker worker = Objects.requireNonNull(scheduler.currentWorker());
        worker.handle.forks.enter(scope);
        try {
            scopes.checkpoint(worker);
            return work.get();
        } finally {
            worker.handle.forks.enter(null);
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
