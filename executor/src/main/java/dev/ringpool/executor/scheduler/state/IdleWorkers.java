package dev.ringpool.executor.scheduler.state;

import dev.ringpool.executor.scheduler.support.Padded;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;

/** How many workers are searching for a task. {@code WorkSignal} has the protocol that rests on this count. */
public final class IdleWorkers extends Padded {
    private static final AtomicLongFieldUpdater<IdleWorkers> SEARCHING =
            AtomicLongFieldUpdater.newUpdater(IdleWorkers.class, "searching");

    /** The searchers that spin are counted in the upper half of the same word. */
    private static final long SPINNER = 1L << Integer.SIZE;

    /** Changed atomically by workers, and by a waker for the worker that it wakes. */
    private volatile long searching;

    @SuppressWarnings({"unused", "MultiVariableDeclaration"}) // See Padded.
    private long z0, z1, z2, z3, z4, z5, z6, z7, z8, z9, z10, z11, z12, z13, z14, z15;

    /** Half the cores, so that spinning workers leave room for the threads that would feed them. */
    private final int maxSpinners = Math.max(1, Runtime.getRuntime().availableProcessors() / 2);

    public boolean hasSearcher() {
        return searching != 0;
    }

    /** Counts a worker as searching, unless it is already. */
    public void startSearching(WorkerHandle worker) {
        if (!worker.searching) {
            SEARCHING.getAndAdd(this, 1);
            worker.searching = true;
        }
    }

    /** Counts a searcher as spinning, unless too many are. */
    public boolean trySpin() {
        long seen = searching;
        return seen / SPINNER < maxSpinners && SEARCHING.compareAndSet(this, seen, seen + SPINNER);
    }

    public void stopSpinning() {
        SEARCHING.getAndAdd(this, -SPINNER);
    }

    /** Takes a searcher's count over from its handle, for {@link #stopSearching}. Returns false if it has none. */
    public boolean handOver(WorkerHandle worker) {
        boolean was = worker.searching;
        worker.searching = false;
        return was;
    }

    /** Returns whether the caller was the last searcher. */
    public boolean stopSearching() {
        return SEARCHING.decrementAndGet(this) == 0;
    }
}
