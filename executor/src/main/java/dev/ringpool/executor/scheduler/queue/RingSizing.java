package dev.ringpool.executor.scheduler.queue;

/** When a chain of rings grows, and when it gives the memory of a burst back. */
public final class RingSizing {
    /** Ring sizes are set through a property only so that model checks and the soak run can make rings tiny. */
    private static final int FORCED_SLOTS = Integer.getInteger("dev.ringpool.test.ringSlots", 0);

    /** 4 KB: holds a few batches, and costs a small pool little. */
    static final int FIRST_SLOTS = FORCED_SLOTS > 0 ? FORCED_SLOTS : 1024;

    /** 256 KB, below the size from which G1 makes an array old at birth. A longer backlog chains rings of this size. */
    static final int LARGEST_SLOTS = FIRST_SLOTS << 6;

    /** A large ring that goes unneeded for this long is dropped. Recurring bursts keep it, and allocate nothing. */
    public static final long UNNEEDED_NANOS = 1_000_000_000;

    /** A ring is needed while the backlog reaches this fraction of it. */
    private static final int NEEDED_FRACTION = 16;

    /** Written by any worker that reviews the chain; a lost update only moves the moment of shrinking. */
    private volatile long lastNeeded;

    /** Returns the size of the ring that follows a full one. */
    int grow(int fullSlots, int batch) {
        lastNeeded = System.nanoTime();
        return Math.max(batch, (int) Math.min(4L * fullSlots, LARGEST_SLOTS));
    }

    boolean shouldShrink(int slots, long backlog, long now) {
        if (backlog > slots / NEEDED_FRACTION) {
            lastNeeded = now;
            return false;
        }
        return slots > FIRST_SLOTS && now - lastNeeded >= UNNEEDED_NANOS;
    }
}
