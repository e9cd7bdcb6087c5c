package dev.ringpool.executor.scheduler.queue;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;

/**
 * One bit for each slot or worker, set while it may have something to steal. Thieves visit only these, so idle ones
 * cost them nothing. The owner sets its bit before it publishes work, and clears it only when it has none.
 */
public final class StealableMask {
    /** Replaced by {@link #cover} with a longer array of the same words. */
    private volatile AtomicLong[] words = {new AtomicLong()};

    /** Makes room for an index, which is at most one more than any so far. One thread at a time may call this. */
    public void cover(int index) {
        int length = words.length;
        if (index / Long.SIZE == length) {
            AtomicLong[] longer = Arrays.copyOf(words, length + 1);
            longer[length] = new AtomicLong();
            words = longer;
        }
    }

    /** Owner only. */
    public void set(int index, boolean stealable) {
        AtomicLong word = words[index / Long.SIZE];
        long bit = 1L << index;
        if (((word.get() & bit) != 0) != stealable) {
            word.getAndAdd(stealable ? bit : -bit);
        }
    }

    /** Returns the first index from {@code from} on whose bit is set, or -1. */
    public int next(int from) {
        AtomicLong[] all = words;
        for (int index = from; index / Long.SIZE < all.length; index = (index | (Long.SIZE - 1)) + 1) {
            long rest = all[index / Long.SIZE].get() >>> index;
            if (rest != 0) {
                return index + Long.numberOfTrailingZeros(rest);
            }
        }
        return -1;
    }
}
