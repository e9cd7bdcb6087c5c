package dev.ringpool.executor.scheduler.state;

import dev.ringpool.executor.scheduler.queue.StealableMask;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Every slot there has been, and which are free. Whatever changes them runs under the registry's lock. */
public final class Slots {
    /** The slots whose ring may hold tasks, or whose owner may run a task out of order. */
    private final StealableMask marked = new StealableMask();

    /** Replaced before the new slot is given out. */
    private volatile WorkerSlot[] all = {};

    private @Nullable WorkerSlot free;

    /** Returns a free slot, and by preference one whose ring holds tasks. If this throws, nothing has changed. */
    WorkerSlot acquire() {
        WorkerSlot slot = free;
        if (slot == null) {
            slot = new WorkerSlot(all.length);
            WorkerSlot[] longer = Arrays.copyOf(all, slot.index + 1);
            longer[slot.index] = slot;
            marked.cover(slot.index);
            all = longer;
        }
        free = slot.next;
        slot.next = null;
        slot.owned = true;
        return slot;
    }

    /** Returns whether tasks are left in the slot's ring. */
    boolean release(WorkerSlot slot) {
        boolean holdsTasks = !slot.ring.isEmpty();
        marked.set(slot.index, holdsTasks);
        slot.owned = false;
        if (!holdsTasks && free != null && !free.ring.isEmpty()) {
            slot.next = free.next;
            free.next = slot;
        } else {
            slot.next = free;
            free = slot;
        }
        return holdsTasks;
    }

    /** Unmarks the free slots that thieves have emptied, and may give their large rings back. */
    void tidy(boolean shrink) {
        for (WorkerSlot slot = free; slot != null; slot = slot.next) {
            if (slot.ring.isEmpty()) {
                marked.set(slot.index, false);
                if (shrink) {
                    slot.ring.shrink();
                }
            }
        }
    }

    /** Owner only. A slot may be unmarked only between tasks, with its ring empty. */
    public void mark(WorkerSlot slot, boolean value) {
        marked.set(slot.index, value);
    }

    /** Returns the first marked slot from index {@code from} on, or null. */
    public @Nullable WorkerSlot nextMarked(int from) {
        int index = marked.next(from);
        return index < 0 ? null : all[index];
    }

    /** The caller must not change the array. */
    public WorkerSlot[] all() {
        return all;
    }
}
