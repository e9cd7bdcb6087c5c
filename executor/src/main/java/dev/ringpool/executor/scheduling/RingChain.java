package dev.ringpool.executor.scheduling;

import java.util.Queue;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Rings in the order they were filled, which makes an unbounded queue of bounded ones. One thread at a time appends,
 * and sees to it that a ring with a successor gains no more tasks. Any thread may call the rest.
 */
final class RingChain<R extends Queue<Object>> {
    private static final class Link<R> {
        final R ring;

        /**
         * Set by the appender. Whoever moves the head past this link points it at itself: a dead link that the collector
         * has already promoted would otherwise keep every later ring alive.
         */
        volatile @Nullable Link<R> next;

        Link(R ring) {
            this.ring = ring;
        }
    }

    /** Every ring before it is spent. Moved forward by any thread. */
    private final AtomicReference<Link<R>> head;

    /** Appender only. */
    private Link<R> tail;

    RingChain(R first) {
        tail = new Link<>(first);
        head = new AtomicReference<>(tail);
    }

    void append(R ring) {
        Link<R> link = new Link<>(ring);
        // Volatile: pairs with the load in skipSpentRings(), and publishes all that the old ring was given.
        tail.next = link;
        tail = link;
    }

    /** Returns the ring to take from. If it is empty, call {@link #skipSpentRings}. */
    R oldest() {
        return first().ring;
    }

    /** Moves the head to the oldest ring that holds a task, or else to the last. Returns whether it holds one. */
    boolean skipSpentRings() {
        while (true) {
            Link<R> link = first();
            // The successor is read first: a ring that is empty after it has one stays empty.
            Link<R> next = link.next;
            if (!link.ring.isEmpty()) {
                return true;
            }
            if (next == null) {
                return false;
            }
            if (head.compareAndSet(link, next)) {
                link.next = link;
            }
        }
    }

    long size() {
        long size = 0;
        for (Link<R> link = first(); link != null; ) {
            size += link.ring.size();
            Link<R> next = link.next;
            if (next == link) {
                size = 0;
                next = first();
            }
            link = next;
        }
        return size;
    }

    /** Like {@link #size}, in constant time: a backlog that spans rings counts as endless. */
    long backlog() {
        Link<R> link = first();
        return link.next == null ? link.ring.size() : Long.MAX_VALUE;
    }

    @SuppressWarnings("NullAway") // The head is never null.
    private Link<R> first() {
        return head.get();
    }
}
