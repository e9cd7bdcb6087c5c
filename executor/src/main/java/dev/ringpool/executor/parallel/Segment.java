package dev.ringpool.executor.parallel;

import dev.ringpool.executor.scheduler.queue.ForkDeque;
import org.jspecify.annotations.Nullable;

/** The part of a loop's range that one thread works through from left to right, with its result so far. */
abstract class Segment<S extends Segment<S>> {
    int next;
    int end;

    Segment(int from, int to) {
        this.next = from;
        this.end = to;
    }

    /** Does at least one index, and goes on for as long as {@link #mayGoOn} allows. */
    abstract void advance(@Nullable ForkDeque deque);

    /** Returns a segment of the same loop with no result yet. */
    abstract S sibling(int from, int to);

    /** Adds the result of the finished segment that directly follows this finished one. */
    void append(S right) {}

    /** Returns the length up to which a split would not pay. */
    long grain() {
        return 1;
    }

    /** A long, since a range can span more than {@code Integer.MAX_VALUE} indexes. */
    final long remaining() {
        return (long) end - next;
    }

    final S splitOffUpperHalf() {
        int middle = (int) (next + remaining() / 2);
        S upper = sibling(middle, end);
        end = middle;
        return upper;
    }

    /** False once a thief has taken an offer, or the call may have to stop. The deque is null outside the pool. */
    static boolean mayGoOn(@Nullable ForkDeque deque) {
        return (deque == null || deque.isContent()) && !Thread.currentThread().isInterrupted();
    }
}
