package dev.ringpool.bench.queues;

import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * The twin of {@code SpscRingQueue}: the same steps, but slots and counters are published by volatile writes in place
 * of releases. The gap between the two is what the weaker ordering buys.
 */
final class SequentiallyConsistentSpsc<E> extends MeasuredQueue<E> {
    private final AtomicReferenceArray<@Nullable E> slots;

    /** Written by the producer. */
    private final PaddedCounter tail = new PaddedCounter();

    /** The producer's own last sight of {@code head}. */
    private final PaddedCounter headSeen = new PaddedCounter();

    /** Written by the consumer. */
    private final PaddedCounter head = new PaddedCounter();

    SequentiallyConsistentSpsc(int capacity) {
        super(capacity);
        slots = new AtomicReferenceArray<>(slotCount());
    }

    @Override
    public boolean offer(E element) {
        long position = tail.getPlain();
        if (position - headSeen.getPlain() >= capacity) {
            headSeen.setPlain(head.get());
            if (position - headSeen.getPlain() >= capacity) {
                return false;
            }
        }
        slots.set(slotOf(position), element);
        tail.set(position + 1);
        return true;
    }

    @Override
    public @Nullable E poll() {
        long position = head.getPlain();
        E element = slots.get(slotOf(position));
        if (element == null) {
            return null;
        }
        slots.setPlain(slotOf(position), null);
        head.set(position + 1);
        return element;
    }
}
