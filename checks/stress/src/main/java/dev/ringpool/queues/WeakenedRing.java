package dev.ringpool.queues;

import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * A ring of two slots, with each pair of accesses swapped as a missing release or acquire would allow. x86 never swaps
 * these pairs by itself, so here the program does it. Only the twins use it.
 */
final class WeakenedRing {
    private final AtomicReferenceArray<@Nullable Parcel> slots = new AtomicReferenceArray<>(2);

    /** Written by the one consumer. */
    private volatile int read;

    /** Written by the one producer. */
    private volatile int write;

    WeakenedRing(int... contents) {
        for (int content : contents) {
            offer(content);
        }
    }

    /** Publishes the position before the slot. */
    void offer(int content) {
        int position = write;
        if (position - read < 2) {
            write = position + 1;
            slots.set(position % 2, new Parcel(content));
        }
    }

    /** Frees the position before reading and clearing the slot. Returns -1 if empty, and 0 for an unfilled slot. */
    int poll() {
        int position = read;
        if (position == write) {
            return -1;
        }
        read = position + 1;
        return Math.max(0, Parcel.open(slots.getAndSet(position % 2, null)));
    }

    /** Checks the position before loading the slot, and not after. */
    int peek() {
        return Parcel.open(slots.get(read % 2));
    }
}
