package dev.ringpool.bench.queues;

import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * The reserve-and-commit ring, written literally. A producer waits at its commit for the one before it, for as long as
 * that takes, so one preempted producer lines all others up behind it. It is here to show that collapse. Consumed
 * slots are not cleared.
 */
@SuppressWarnings("ThreadPriorityCheck") // Yielding is part of what is measured.
public final class TextbookQueue<E> extends MeasuredQueue<E> {
    private final AtomicReferenceArray<E> slots;
    private final boolean yields;

    /** Written by producers, to reserve. */
    private final PaddedCounter write = new PaddedCounter();

    /** Written by producers, in the order of their reservations. */
    private final PaddedCounter commit = new PaddedCounter();

    /** Written by consumers, to claim. */
    private final PaddedCounter read = new PaddedCounter();

    /** Makes a queue whose producers yield, or else spin, while they wait to commit. */
    public TextbookQueue(int capacity, boolean yields) {
        super(capacity);
        this.yields = yields;
        slots = new AtomicReferenceArray<>(slotCount());
    }

    @Override
    public boolean offer(E element) {
        long position;
        do {
            position = write.get();
            if (position - read.get() >= capacity) {
                return false;
            }
        } while (!write.compareAndSet(position, position + 1));
        slots.setPlain(slotOf(position), element);
        while (!commit.compareAndSet(position, position + 1)) {
            if (yields) {
                Thread.yield();
            } else {
                Thread.onSpinWait();
            }
        }
        return true;
    }

    @Override
    public @Nullable E poll() {
        while (true) {
            long position = read.get();
            if (position >= commit.get()) {
                return null;
            }
            E element = slots.getPlain(slotOf(position));
            if (read.compareAndSet(position, position + 1)) {
                return element;
            }
        }
    }
}
