package dev.ringpool.executor.keyed;

import dev.ringpool.executor.scheduler.state.Backlog;
import dev.ringpool.executor.scheduler.worker.Job;
import dev.ringpool.executor.scheduler.worker.Worker;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * The tasks of one key, from its first until it is idle again. It is also their proxy in the pool's queues.
 *
 * <p>Any thread may append a node or empty one. Only the <i>owner</i> runs tasks and moves the head. An owner that runs
 * out of tasks closes the queue, by the same CAS that an append needs, so either it finds the new task or the submitter
 * finds the queue closed and opens another. A queue that is open has an owner, or is in one of the pool's queues.
 */
@SuppressWarnings("ReferenceEquality") // Nodes are told apart by identity.
final class KeyQueue extends Job implements Backlog.Proxy {
    /** A thread owns the queue. This stays set when the owner has closed it. */
    static final int OWNED = 1;

    /** The proxy is in one of the pool's queues. With OWNED, the owner took the key out of turn. */
    static final int QUEUED = 2;

    /** The proxy is still there, but the queue is closed. */
    static final int TOMBSTONE = 4;

    /** Spreads the cost of a sweep. */
    private static final int FEWEST_CANCELS = 64;

    /** How many tasks may pass the bound when a worker first gives up waiting for room. */
    private static final int FIRST_ALLOWANCE = 256;

    private static final AtomicIntegerFieldUpdater<KeyQueue> STATE =
            AtomicIntegerFieldUpdater.newUpdater(KeyQueue.class, "state");

    final long space;
    final Object key;
    final int hash;

    /** The task that opened the queue, and so the only one that did not wait behind another. */
    final KeyNode first;

    final Turns turns;

    /** Changed atomically. That orders one owner's writes before the next one's reads. */
    private volatile int state;

    /** No earlier node holds a task. Written by the owner. */
    volatile KeyNode head;

    /** A node at or before the last, so races do no harm. Null until the pool has accepted the queue. */
    @Nullable
    KeyNode tail;

    /** The next queue in the table's bucket. Written under the stripe's lock. */
    @Nullable
    KeyQueue sibling;

    /** The thread inside one of the tasks. Another thread may read a stale value, but never itself. */
    @Nullable
    Thread runner;

    // The head at which a worker last gave up waiting for room, and what that allowed. Under this queue's monitor.
    private @Nullable KeyNode stalledAt;
    private long allowance;
    private long allowanceLeft;

    /** Whether the proxy has been sent to the back, behind newer tasks. Written by the owner before it lets go. */
    boolean overtaken;

    /** A hint: threads that cancel at once may lose a count. */
    private int untilSweep = FEWEST_CANCELS;

    KeyQueue(Turns turns, long space, Object key, int hash, KeyNode first, int state) {
        this.turns = turns;
        this.space = space;
        this.key = key;
        this.hash = hash;
        this.first = first;
        this.head = first;
        STATE.lazySet(this, state);
        first.queue = this;
    }

    // The list

    /** Returns false if the queue is closed. */
    boolean append(KeyNode node) {
        node.queue = this;
        KeyNode hint = tail;
        for (KeyNode last = hint != null ? hint : head; ; ) {
            KeyNode next = last.next;
            if (next == KeyNode.CLOSED) {
                return false;
            } else if (next != null) {
                last = next == last ? head : next;
            } else if (last.link(null, node)) {
                tail = node;
                return true;
            }
        }
    }

    /** Returns false if a task waits. */
    boolean close() {
        for (KeyNode node = head; !node.holdsTask(); ) {
            KeyNode next = node.next;
            if (next == KeyNode.CLOSED || (next == null && node.link(null, KeyNode.CLOSED))) {
                return true;
            } else if (next != null) {
                node = next == node ? head : next;
            }
        }
        return false;
    }

    /** Owner only. */
    void moveHead(KeyNode node) {
        KeyNode old = head;
        if (node != old) {
            head = node;
            old.leaveBehind();
        }
    }

    /** Returns the oldest node that holds a task, or null. */
    @Nullable
    KeyNode firstWaiting() {
        KeyNode node = head;
        return node.holdsTask() ? node : waitingAfter(node);
    }

    /** Unlinks the empty nodes that it passes. Links only ever move forward, so threads may do that side by side. */
    @Nullable
    KeyNode waitingAfter(KeyNode start) {
        for (KeyNode node = start; ; ) {
            KeyNode next = node.next;
            if (next == null || next == KeyNode.CLOSED) {
                return null;
            }
            KeyNode after = next.next;
            if (after == next) {
                node = head;
                if (node.holdsTask()) {
                    return node;
                }
            } else if (next.holdsTask()) {
                return next;
            } else if (after == null || after == KeyNode.CLOSED) {
                return null;
            } else {
                node.link(next, after);
            }
        }
    }

    /** Notes a node emptied out of turn. A sweep comes after as many as the last one kept, so each pays a step. */
    void countCancel() {
        if (--untilSweep <= 0) {
            int kept = 0;
            for (KeyNode node = firstWaiting(); node != null; node = waitingAfter(node)) {
                kept++;
            }
            untilSweep = Math.max(FEWEST_CANCELS, kept);
        }
    }

    /**
     * Counts off one task that passes the bound, or returns false. Each wait that runs out at the same head allows twice
     * as many as the last, so a key that waits for its submitter gets them all, and one that is only slow gets few.
     */
    synchronized boolean takeAllowance(boolean outOfPatience) {
        KeyNode at = head;
        if (stalledAt != at || allowanceLeft == 0) {
            if (!outOfPatience) {
                return false;
            }
            allowance = stalledAt == at ? 2 * allowance : FIRST_ALLOWANCE;
            allowanceLeft = allowance;
            stalledAt = at;
        }
        allowanceLeft--;
        return true;
    }

    // Ownership

    boolean needsWorker() {
        return state == QUEUED;
    }

    /** Becomes the owner while the proxy stays in its queue. Returns false if there is an owner. */
    boolean borrow() {
        return STATE.compareAndSet(this, QUEUED, QUEUED | OWNED);
    }

    /** Notes that the proxy has left its queue, and returns the state before. Without OWNED, the caller now owns. */
    int dequeue() {
        return STATE.getAndSet(this, OWNED);
    }

    /** Owner only: lets go. Returns true if the proxy is in no queue, and the caller has to put it into one. */
    boolean disown() {
        overtaken = true;
        return STATE.getAndSet(this, QUEUED) == OWNED;
    }

    /** Owner only, after {@link #close}: returns true if that leaves a tombstone. */
    boolean abandonProxy() {
        return state != OWNED && STATE.compareAndSet(this, QUEUED | OWNED, TOMBSTONE | OWNED);
    }

    // The proxy

    @Override
    protected void runOn(Worker worker) {
        turns.serve(this, worker);
    }

    @Override
    public boolean dropIfTombstone(Object pool) {
        return STATE.compareAndSet(this, TOMBSTONE | OWNED, OWNED);
    }

    @Override
    public boolean withdraw(Object pool) {
        turns.withdraw(this);
        return false;
    }

    @Override
    public boolean isDiscardable() {
        return false;
    }

    @Override
    public @Nullable Runnable evictFirst() {
        return turns.evictThroughProxy(this);
    }

    @Override
    public void run() {
        throw new IllegalStateException("Only a worker runs a key's tasks.");
    }
}
