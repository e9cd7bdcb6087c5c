package dev.ringpool.executor.parallel;

import dev.ringpool.executor.scheduler.queue.ForkDeque;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/** One join or loop in progress, with the calls nested in it below it. It collects failures, and can be stopped. */
final class Scope implements ForkDeque.Interruptible {
    /** Unwinds a part whose call has failed elsewhere. It is never what the call reports. */
    @SuppressWarnings("serial")
    static final class Abandoned extends CancellationException {
        Abandoned() {
            super("Another part of the enclosing parallel call has failed or was interrupted.");
        }
    }

    final @Nullable Scope parent;
    final Scope root;
    final int depth;

    /** The thread that is parked until this scope's fork is done. Written by that thread. */
    volatile @Nullable Thread waiter;

    /** Written under the monitor. */
    private volatile boolean stopped;

    /** Guarded by the monitor. */
    private @Nullable Throwable failure;

    /** Written under the monitor, in the root only. */
    private volatile boolean interrupted;

    Scope(@Nullable Scope parent) {
        this.parent = parent;
        this.root = parent == null ? this : parent.root;
        this.depth = parent == null ? 0 : parent.depth + 1;
    }

    /** Records a failure. Returns true for the first, whose caller then has to stop the other parts. */
    synchronized boolean fail(Throwable next) {
        Throwable first = failure;
        if (first == null || first instanceof Abandoned) {
            failure = next;
        } else if (next != first && !(next instanceof Abandoned)) {
            first.addSuppressed(next);
        }
        stopped = true;
        return first == null;
    }

    /** Returns true the first time. */
    synchronized boolean markInterrupted() {
        boolean first = !interrupted;
        interrupted = true;
        return first;
    }

    @Override
    public boolean wasInterrupted() {
        return root.interrupted;
    }

    boolean isStopped() {
        return stopped;
    }

    boolean isStoppedHereOrAbove() {
        for (Scope scope = this; scope != null; scope = scope.parent) {
            if (scope.stopped) {
                return true;
            }
        }
        return false;
    }

    boolean isWithin(Scope ancestor) {
        Scope scope = this;
        while (scope != null && scope.depth > ancestor.depth) {
            scope = scope.parent;
        }
        return scope == ancestor;
    }

    /** Throws the first failure as it is, checked or not. */
    @SuppressWarnings("unchecked")
    synchronized <T extends Throwable> void throwIfFailed() throws T {
        if (failure != null) {
            throw (T) failure;
        }
    }
}
