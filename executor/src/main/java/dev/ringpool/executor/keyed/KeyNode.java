package dev.ringpool.executor.keyed;

import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/** A task's link in a {@link KeyQueue}. Whoever empties the node has the task: to run, evict, cancel or hand back. */
public final class KeyNode {
    private static final AtomicReferenceFieldUpdater<KeyNode, Runnable> TASK =
            AtomicReferenceFieldUpdater.newUpdater(KeyNode.class, Runnable.class, "task");
    private static final AtomicReferenceFieldUpdater<KeyNode, KeyNode> NEXT =
            AtomicReferenceFieldUpdater.newUpdater(KeyNode.class, KeyNode.class, "next");

    /** Follows the last node of a queue that takes no more. */
    static final KeyNode CLOSED = new KeyNode(null);

    private volatile @Nullable Runnable task;

    /** Null at the tail. Points at this node itself once the head has moved on from it. */
    volatile @Nullable KeyNode next;

    /** Written by the submitter, before it links the node. */
    @Nullable
    KeyQueue queue;

    public KeyNode(@Nullable Runnable task) {
        // No fence: the link or the queue's entry publishes it.
        TASK.lazySet(this, task);
    }

    @Nullable
    Runnable peek() {
        return task;
    }

    boolean holdsTask() {
        return task != null;
    }

    @Nullable
    Runnable take() {
        return TASK.getAndSet(this, null);
    }

    boolean link(@Nullable KeyNode expected, KeyNode successor) {
        return NEXT.compareAndSet(this, expected, successor);
    }

    /** A dead node that the collector has promoted would otherwise keep all later ones alive. */
    void leaveBehind() {
        // Release: whoever sees this sees the new head.
        NEXT.lazySet(this, this);
    }
}
