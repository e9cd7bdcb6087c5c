package dev.ringpool.executor.parallel;

import dev.ringpool.executor.scheduler.control.Scheduler;
import dev.ringpool.executor.scheduler.state.WorkerHandle;
import dev.ringpool.executor.scheduler.state.WorkerRegistry;
import dev.ringpool.executor.scheduler.support.SpinPolicy;
import dev.ringpool.executor.scheduler.support.StackRoom;
import dev.ringpool.executor.scheduler.worker.Worker;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Decides when a worker forks, and runs two halves in parallel when it does. */
final class Forks {
    /** One for a thief that comes now and one for the next. Each more multiplies the forks by about the depth. */
    private static final int ENOUGH_OFFERS = 2;

    private final Scheduler scheduler;
    private final Scopes scopes;

    /** Workers parked in a join. While there is none, a new fork has no joiner to wake. */
    private final AtomicInteger parked = new AtomicInteger();

    Forks(Scheduler scheduler, Scopes scopes) {
        this.scheduler = scheduler;
        this.scopes = scopes;
    }

    /** The slow path of every join and loop step. Throws if the call has been stopped. */
    boolean shouldFork(Worker worker) {
        Scope scope = Scopes.current(worker);
        // The top levels always fork, so that a few long leaves spread over all workers before any thief has woken.
        int eagerLevels = Integer.SIZE - Integer.numberOfLeadingZeros(scheduler.registry.target()) + 1;
        boolean eager = scope == null || scope.depth < eagerLevels;
        boolean content = worker.handle.forks.settleFor(eager ? Integer.MAX_VALUE : ENOUGH_OFFERS);
        scopes.checkpoint(worker);
        return !content;
    }

    /** Runs the left half while the right is on offer. Returns both results, or throws, once neither half runs. */
    Fork runBoth(Worker worker, Supplier<?> left, Supplier<?> right) {
        StackRoom.ensure();
        Scope parent = Scopes.current(worker);
        Fork fork = new Fork(scopes, new Scope(parent), right);
        worker.offerFork(fork);
        try {
            worker.handle.forks.enter(fork.scope);
            announce(parent);
            fork.leftResult = left.get();
        } catch (Throwable failure) {
            scopes.fail(fork.scope, failure);
        }
        try {
            if (!worker.handle.forks.takeBack(fork)) {
                awaitThief(worker, fork);
            } else if (!fork.scope.isStopped()) {
                fork.runRight(worker);
            }
        } finally {
            worker.handle.forks.enter(parent);
        }
        scopes.end(fork.scope);
        return fork;
    }

    private void announce(@Nullable Scope parent) {
        scheduler.signal.notifyWork();
        // Loads after the offer's store: they pair with park(), which registers and then looks at the deques.
        for (Scope scope = parked.get() == 0 ? null : parent; scope != null; scope = scope.parent) {
            Thread waiter = scope.waiter;
            if (waiter != null) {
                LockSupport.unpark(waiter);
                return;
            }
        }
    }

    /** Helps with what the thief has forked in turn, and with nothing else: this thread may hold a lock. */
    private void awaitThief(Worker worker, Fork fork) {
        boolean interrupted = false;
        long idleSince = System.nanoTime();
        while (!fork.done) {
            if (Thread.interrupted()) {
                interrupted = true;
                scopes.interrupt(fork.scope);
            }
            Fork descendant = stealWithin(fork.scope);
            if (descendant == null) {
                long spent = System.nanoTime() - idleSince;
                if (spent < SpinPolicy.SPIN_NANOS) {
                    SpinPolicy.pause(spent);
                } else {
                    descendant = park(worker, fork);
                }
            }
            if (descendant != null) {
                worker.counts.addSteals(1);
                descendant.runFor(worker);
                idleSince = System.nanoTime();
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    /** Parks, unless the recheck finds the fork done or something to help with. */
    private @Nullable Fork park(Worker worker, Fork fork) {
        fork.scope.waiter = Thread.currentThread();
        parked.incrementAndGet();
        Fork descendant = stealWithin(fork.scope);
        if (descendant == null && !fork.done) {
            worker.handle.sleepsFor = fork;
            LockSupport.park(fork);
            worker.handle.sleepsFor = null;
        }
        parked.decrementAndGet();
        fork.scope.waiter = null;
        return descendant;
    }

    private @Nullable Fork stealWithin(Scope scope) {
        WorkerRegistry registry = scheduler.registry;
        for (WorkerHandle at = registry.nextForking(0); at != null; at = registry.nextForking(at.index + 1)) {
            Fork fork = (Fork) at.forks.steal(offer -> ((Fork) offer).scope.isWithin(scope));
            if (fork != null) {
                return fork;
            }
        }
        return null;
    }
}
