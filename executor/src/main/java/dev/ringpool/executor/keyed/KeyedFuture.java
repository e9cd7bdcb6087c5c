package dev.ringpool.executor.keyed;

import dev.ringpool.executor.futures.OrderedFuture;
import dev.ringpool.executor.scheduler.control.Scheduler;
import dev.ringpool.executor.scheduler.support.StackRoom;
import dev.ringpool.executor.scheduler.worker.Worker;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** The future of a keyed task. A worker that waits for it gets the key's earlier tasks run first. */
@SuppressWarnings("ReferenceEquality") // Nodes are told apart by identity.
public final class KeyedFuture<V extends @Nullable Object> extends OrderedFuture<V> {
    private final Turns turns;

    /** Cleared when the task ends, so that a future which is kept does not keep its key. */
    private @Nullable KeyNode node = new KeyNode(this);

    /** Whether the pool has accepted the node. A cancel that misses this leaves the node to be passed in its turn. */
    private boolean accepted;

    KeyedFuture(Turns turns, Callable<V> task) {
        super(turns.futures, task);
        this.turns = turns;
    }

    /** For the submitter, before the future is shared. */
    public KeyNode node() {
        return Objects.requireNonNull(node);
    }

    /** For the submitter, once the task is queued. */
    public void markAccepted() {
        accepted = true;
    }

    /** A future that was handed back can be given to {@code execute}, and is then a Runnable like any other. */
    boolean isIn(KeyNode holder) {
        return node == holder;
    }

    void runInTurn(Worker worker) {
        runOn(worker);
    }

    private @Nullable KeyQueue queue() {
        KeyNode own = node;
        return own == null ? null : own.queue;
    }

    @Override
    protected void done() {
        KeyNode own = node;
        KeyQueue queue = queue();
        node = null;
        // In a bounded pool a cancel frees the task's place at once.
        if (isCancelled() && turns.bounded && accepted && own != null && queue != null) {
            turns.remove(queue, own);
        }
    }

    @Override
    protected boolean isInLine() {
        KeyNode own = node;
        return own != null && own.holdsTask() && !isDone();
    }

    @Override
    protected boolean needsWorker() {
        KeyQueue queue = queue();
        if (queue != null && queue.runner == Thread.currentThread() && isInLine()) {
            throw new IllegalStateException("A task of pool \"" + turns.futures.scheduler.settings.name()
                    + "\" waits for a later task of its own key, which cannot start before it ends."
                    + " Do that work in the later task, or give it another key.");
        }
        return queue != null && queue.needsWorker();
    }

    @Override
    protected boolean callSpare(Worker waiter) {
        StackRoom.ensure();
        KeyQueue queue = queue();
        if (queue == null || !queue.borrow()) {
            return true;
        }
        Scheduler scheduler = turns.futures.scheduler;
        boolean called = false;
        try {
            called = scheduler.signal.callSpare(new SpareJob(spare -> turns.takeTurn(queue, spare, this)));
        } finally {
            if (!called) {
                turns.release(queue, waiter, true);
            }
        }
        if (called) {
            scheduler.rescues.countAwaited();
        }
        return called;
    }

    @Override
    protected void runFirst(Worker waiter) {
        KeyQueue queue = queue();
        if (queue != null) {
            turns.runFirstInside(queue, waiter);
        }
    }
}
