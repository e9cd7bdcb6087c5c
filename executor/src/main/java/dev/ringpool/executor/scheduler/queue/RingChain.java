package dev.ringpool.executor.scheduler.queue;

import dev.ringpool.executor.scheduler.support.StackRoom;
import java.util.Collection;
import java.util.Queue;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Rings in the order they were filled, which makes an unbounded queue of bounded ones. One thread at a time appends,
 * and sees to it that a ring with a successor gains no more tasks. Any thread may call the rest.
 *
 * <p>The head moves under the monitor. That is rare, and lets {@link #removeIf} hold consumers back.
 */
public abstract class RingChain<R extends Queue<Object>> {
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

    /** Every ring before it is spent. Written under the monitor. */
    private volatile Link<R> head;

    /** Appender only. */
    private Link<R> tail;

    RingChain(R first) {
        tail = new Link<>(first);
        head = tail;
    }

    abstract R newRing(int slots);

    /** Takes up to {@code limit} tasks out of a ring in one step. */
    abstract int drain(R ring, Object[] target, int from, int limit);

    final void link(R ring) {
        Link<R> link = new Link<>(ring);
        // Volatile: pairs with the load in isEmpty(), and publishes all that the old ring was given.
        tail.next = link;
        tail = link;
    }

    /** Returns the ring that {@link #poll} tries first. A caller may keep it, and take from it until it is empty. */
    public final R oldestRing() {
        return head.ring;
    }

    public final @Nullable Object poll() {
        Object task = head.ring.poll();
        while (task == null && !isEmpty()) {
            task = head.ring.poll();
        }
        return task;
    }

    /** Also moves the head to the oldest ring that holds a task, or else to the last. */
    public final boolean isEmpty() {
        while (true) {
            Link<R> link = head;
            // The successor is read first: a ring that is empty after it has one stays empty.
            Link<R> next = link.next;
            if (!link.ring.isEmpty()) {
                return false;
            }
            if (next != null) {
                skip(link, next);
            } else if (link == head) {
                // Otherwise a removal has put its survivors in front.
                return true;
            }
        }
    }

    private synchronized void skip(Link<R> spent, Link<R> next) {
        // The ring of a removal's survivors is empty until the removal lets go of the monitor.
        if (head == spent && spent.ring.isEmpty()) {
            head = next;
            spent.next = spent;
        }
    }

    public final synchronized long size() {
        long size = 0;
        for (Link<R> link = head; link != null; link = link.next) {
            size += link.ring.size();
        }
        return size;
    }

    /** Like {@link #size}, in constant time: a backlog that spans rings counts as endless. */
    final long backlog() {
        Link<R> link = head;
        return link.next == null ? link.ring.size() : Long.MAX_VALUE;
    }

    /** Tells whether this very object waits here. */
    public final synchronized boolean holds(Object task) {
        for (Link<R> link = head; link != null; link = link.next) {
            for (Object entry : link.ring) {
                if (entry == task) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Returns the oldest entry that matches, or null. The filter must not block. */
    public final synchronized @Nullable Object find(Predicate<Object> filter) {
        for (Link<R> link = head; link != null; link = link.next) {
            for (Object entry : link.ring) {
                if (filter.test(entry)) {
                    return entry;
                }
            }
        }
        return null;
    }

    /** Adds the entries that wait, oldest first. */
    public final synchronized void copyTo(Collection<Object> target) {
        for (Link<R> link = head; link != null; link = link.next) {
            target.addAll(link.ring);
        }
    }

    /**
     * Takes out the entries that match, and returns how many. The others move, in order, to a new ring at the head.
     * Meanwhile that ring is empty and has a successor, so whoever finds no task waits for the monitor, and nobody
     * takes the queue for empty. All memory is taken first. The filter must not throw, block or allocate.
     */
    public synchronized int removeIf(Predicate<Object> filter) {
        Object[] tasks = new Object[(int) Math.min(size(), 1 << 30)];
        if (tasks.length == 0) {
            return 0;
        }
        Link<R> survivors = new Link<>(newRing(tasks.length));
        StackRoom.ensure();
        Link<R> emptied = head;
        survivors.next = emptied;
        head = survivors;
        int taken = 0;
        for (Link<R> link = emptied; link != null; link = link.next) {
            taken += drain(link.ring, tasks, taken, tasks.length - taken);
        }
        int removed = 0;
        for (int i = 0; i < taken; i++) {
            if (filter.test(tasks[i])) {
                removed++;
            } else {
                survivors.ring.add(tasks[i]);
            }
        }
        survivors.next = firstUnspent(emptied);
        return removed;
    }

    /** The head does not pass survivors, so without this each removal would leave its emptied rings behind them. */
    private Link<R> firstUnspent(Link<R> first) {
        Link<R> link = first;
        // The successor is read first, as in isEmpty().
        for (Link<R> next = link.next; next != null && link.ring.isEmpty(); next = link.next) {
            link = next;
        }
        return link;
    }
}
