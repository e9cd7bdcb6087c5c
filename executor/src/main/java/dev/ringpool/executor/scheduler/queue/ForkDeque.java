package dev.ringpool.executor.scheduler.queue;

import java.util.ArrayDeque;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The halves of joins that a worker has on offer. The owner takes the newest back and thieves take the oldest, which
 * is the largest. Forks are rare, because a worker with enough on offer makes plain calls, so a monitor is enough.
 */
public final class ForkDeque {
    /** A scope whose threads may all have been interrupted. */
    public interface Interruptible {
        boolean wasInterrupted();
    }

    /** Guarded by the monitor. */
    private final ArrayDeque<Runnable> offers = new ArrayDeque<>();

    /** Written under the monitor. */
    private volatile int size;

    /** Lets joins and loops skip their slow path. Set by the owner, and cleared by anyone, under the monitor. */
    private volatile boolean content;

    /** The parallel call whose work the owner is doing. Written by the owner under the monitor. */
    private volatile @Nullable Object scope;

    public boolean isContent() {
        return content;
    }

    /** Sends the owner's next join or loop step through the slow path. */
    public synchronized void alert() {
        content = false;
    }

    /**
     * Owner only. Declares the deque content if it holds that many offers, and returns whether it does. Whatever else
     * must reach the owner has to be checked after this call, so that no alert is lost.
     */
    public synchronized boolean settleFor(int enough) {
        content = size >= enough;
        return content;
    }

    public @Nullable Object scope() {
        return scope;
    }

    /** Owner only. A thread that was elsewhere when the scope's threads were interrupted gets its interrupt now. */
    public synchronized void enter(@Nullable Object newScope) {
        scope = newScope;
        content = false;
        if (newScope instanceof Interruptible call && call.wasInterrupted()) {
            Thread.currentThread().interrupt();
        }
    }

    public synchronized void offer(Runnable fork) {
        offers.addLast(fork);
        // Volatile store, and then WorkSignal.notifyWork(): pairs with a parking worker's recheck.
        size = offers.size();
    }

    /** Owner only. Returns false if a thief has the fork. */
    public synchronized boolean takeBack(Runnable fork) {
        if (offers.peekLast() != fork) {
            return false;
        }
        offers.removeLast();
        shrunk();
        return true;
    }

    /** Takes the oldest offer. */
    public synchronized @Nullable Runnable steal() {
        Runnable fork = offers.pollFirst();
        if (fork != null) {
            shrunk();
        }
        return fork;
    }

    /** Takes the oldest offer that the thief may run. */
    public @Nullable Runnable steal(Predicate<Runnable> allowed) {
        if (size == 0) {
            return null;
        }
        synchronized (this) {
            for (Runnable fork : offers) {
                if (allowed.test(fork)) {
                    offers.removeFirstOccurrence(fork);
                    shrunk();
                    return fork;
                }
            }
            return null;
        }
    }

    private void shrunk() {
        size = offers.size();
        content = false;
    }

    public int size() {
        return size;
    }
}
