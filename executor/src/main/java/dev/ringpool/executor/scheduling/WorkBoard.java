package dev.ringpool.executor.scheduling;

import java.util.concurrent.atomic.AtomicLongArray;

/**
 * One bit per worker, set while it may have something to steal. Searchers visit only these workers, so sleeping ones
 * cost them nothing. A worker sets its bit before it publishes work, and clears it only when it has none.
 */
final class WorkBoard {
    private final AtomicLongArray words = new AtomicLongArray(2 * Settings.MAX_WORKERS / Long.SIZE + 1);

    void post(int worker) {
        words.getAndAdd(worker / Long.SIZE, 1L << worker);
    }

    void remove(int worker) {
        words.getAndAdd(worker / Long.SIZE, -(1L << worker));
    }

    /** Returns the first posted worker from {@code from} up to but excluding {@code end}, or -1. */
    int next(int from, int end) {
        for (int index = from; index < end; index = (index | (Long.SIZE - 1)) + 1) {
            long rest = words.get(index / Long.SIZE) >>> index;
            if (rest != 0) {
                int found = index + Long.numberOfTrailingZeros(rest);
                return found < end ? found : -1;
            }
        }
        return -1;
    }
}
