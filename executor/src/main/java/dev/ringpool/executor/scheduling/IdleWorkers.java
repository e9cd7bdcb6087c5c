package dev.ringpool.executor.scheduling;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * Who is searching and who is asleep. No wake-up is lost, because each side stores before it loads:
 *
 * <pre>
 * submitter                            worker
 * publish the task                     join the sleepers, stop searching
 * read the sleepers and searchers      read every queue, and park only if all are empty
 * </pre>
 *
 * A submitter that sees a searcher leaves the task to it. The last searcher to stop reads every queue afterwards:
 * before it parks, or to wake a successor if it has found a task.
 *
 * <p>A worker that submits while all others are busy saves the fence between its two steps. It first declares itself
 * <i>unfenced</i>, with a fence, and then finds nobody asleep after each push. So whoever lies down later sees that
 * declaration, even if it cannot see the push yet. It then parks with a time limit and reads the queues again, for
 * as long as the declaration stands. Whoever decides on starting or retiring a thread counts it as work, too.
 *
 * <p>A waker changes nothing that would need undoing. The woken worker takes itself off the list, so a submitter
 * that dies or stalls in the middle of a wake-up holds nobody up.
 */
final class IdleWorkers extends Padded {
    private static final VarHandle SEARCHING = longField(MethodHandles.lookup(), "searching");
    private static final VarHandle NAPPING = longField(MethodHandles.lookup(), "napping");

    /** Written by workers as they start and stop searching. */
    private volatile long searching;

    /** The searchers that are parked for a moment. Written by them; it only decides who may spin. */
    private volatile long napping;

    @SuppressWarnings({"unused", "MultiVariableDeclaration"}) // See Padded.
    private long z0, z1, z2, z3, z4, z5, z6, z7, z8, z9, z10, z11, z12, z13, z14, z15;

    private final Object lock;

    /** The latest to lie down, whose caches are warmest. Written under the lock. */
    private volatile @Nullable Sleeper newest;

    /** Guarded by the lock. */
    private int sleeping;

    IdleWorkers(Object lock) {
        this.lock = lock;
    }

    /** Call after publishing work, with a full fence between. Returns false if nobody sleeps. */
    boolean wakeIfNoneSearches() {
        Sleeper sleeper = newest;
        if (sleeper != null && searching == 0) {
            sleeper.wake();
        }
        return sleeper != null;
    }

    boolean hasSleeper() {
        return newest != null;
    }

    boolean hasSearcher() {
        return searching != 0;
    }

    /** Tells whether the next wake-up would bring in a worker that is not already on its way. */
    boolean hasUnclaimedSleeper() {
        Sleeper sleeper = newest;
        return sleeper != null && searching == 0 && !sleeper.isWoken();
    }

    void wakeOne() {
        Sleeper sleeper = newest;
        if (sleeper != null) {
            sleeper.wake();
        }
    }

    void wakeAll() {
        synchronized (lock) {
            for (Sleeper sleeper = newest; sleeper != null; sleeper = sleeper.older) {
                sleeper.wake();
            }
        }
    }

    /** Returns how many were searching before. */
    long startSearching() {
        return (long) SEARCHING.getAndAdd(this, 1L);
    }

    /** Returns whether the caller was the last searcher. */
    boolean stopSearching() {
        return (long) SEARCHING.getAndAdd(this, -1L) == 1;
    }

    long napping() {
        return napping;
    }

    void addNapping(long change) {
        NAPPING.getAndAdd(this, change);
    }

    /** Turns a searcher into a sleeper, which must then read every queue before it parks. */
    void lieDown(Sleeper sleeper) {
        synchronized (lock) {
            Sleeper previous = newest;
            sleeper.older = previous;
            if (previous != null) {
                previous.newer = sleeper;
            }
            sleeping++;
            newest = sleeper;
        }
        // Atomic: the store of this side. It pairs with the loads in wakeIfNoneSearches().
        stopSearching();
    }

    /** Turns a sleeper into a searcher. It counts as both in between, so that no second worker is woken for nothing. */
    void getUp(Sleeper sleeper) {
        startSearching();
        synchronized (lock) {
            Sleeper older = sleeper.older;
            Sleeper newer = sleeper.newer;
            if (older != null) {
                older.newer = newer;
            }
            if (newer != null) {
                newer.older = older;
            } else {
                newest = older;
            }
            sleeper.older = null;
            sleeper.newer = null;
            sleeping--;
        }
    }

    /** The caller holds the lock. */
    int sleeping() {
        return sleeping;
    }
}
