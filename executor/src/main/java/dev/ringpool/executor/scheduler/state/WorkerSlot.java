package dev.ringpool.executor.scheduler.state;

import dev.ringpool.executor.scheduler.queue.LocalQueue;
import dev.ringpool.executor.scheduler.support.Padded;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * The right to take tasks from the queues, and the ring that goes with it, like a P in Go. A thread gives its slot up
 * when it parks or blocks, and the next thread goes on with what is in the ring.
 */
public final class WorkerSlot extends Padded {
    private static final AtomicLongFieldUpdater<WorkerSlot> LAST_LOOK =
            AtomicLongFieldUpdater.newUpdater(WorkerSlot.class, "lastLook");

    /** When the owner last read the clock between tasks. A hint, written by the owner. */
    private volatile long lastLook;

    @SuppressWarnings({"unused", "MultiVariableDeclaration"}) // See Padded.
    private long z0, z1, z2, z3, z4, z5, z6, z7, z8, z9, z10, z11, z12, z13, z14, z15;

    public final int index;
    public final LocalQueue ring = new LocalQueue();

    /** Written under the registry's lock. */
    volatile boolean owned;

    /** The next free slot. Guarded by the registry's lock. */
    @Nullable
    WorkerSlot next;

    WorkerSlot(int index) {
        this.index = index;
    }

    public boolean isOwned() {
        return owned;
    }

    public long lastLook() {
        return lastLook;
    }

    public void noteLook(long now) {
        LAST_LOOK.lazySet(this, now);
    }
}
