package dev.ringpool.bench.queues;

import org.jspecify.annotations.Nullable;

/**
 * The twin of {@code SpscRingQueue}: the same padded and cached counters, but each is published by a volatile write in
 * place of a release. The gap between the two is what the weaker ordering buys.
 */
final class SequentiallyConsistentSpsc<E> extends MeasuredQueue<E> {
    private final @Nullable Object[] slots;

    /** Written by the producer. */
    private final PaddedCounter tail = new PaddedCounter();

    /** The producer's own last sight of {@code head}. */
    private final PaddedCounter headSeen = new PaddedCounter();

    /** Written by the consumer. */
    private final PaddedCounter head = new PaddedCounter();

    /** The consumer's own last sight of {@code tail}. */
    private final PaddedCounter tailSeen = new PaddedCounter();

    SequentiallyConsistentSpsc(int capacity) {
        super(capacity);
        slots = new Object[slotCount()];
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
        slots[slotOf(position)] = element;
        tail.set(position + 1);
        return true;
    }

    @Override
    @SuppressWarnings("unchecked") // Only offer() stores into the slots.
    public @Nullable E poll() {
        long position = head.getPlain();
        if (position >= tailSeen.getPlain()) {
            tailSeen.setPlain(tail.get());
            if (position >= tailSeen.getPlain()) {
                return null;
            }
        }
        E element = (E) slots[slotOf(position)];
        slots[slotOf(position)] = null;
        head.set(position + 1);
        return element;
    }
}
