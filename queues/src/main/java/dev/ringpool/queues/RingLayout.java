package dev.ringpool.queues;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.AbstractQueue;
import org.jspecify.annotations.Nullable;

/**
 * The fields of a ring, laid out so that producers and consumers write to different cache lines.
 *
 * <p>The JVM places a class's fields after those of its superclass, and keeps fields of one size in the order they
 * are declared. So unused longs between the groups keep them 128 bytes apart: two cache lines, because processors
 * fetch lines in pairs. Each final ring class ends with the same padding, against whatever object follows it.
 */
@SuppressWarnings({"unused", "MultiVariableDeclaration"})
final class RingLayout {
    private RingLayout() {}

    static VarHandle longField(Class<?> owner, String name) {
        try {
            return MethodHandles.lookup().findVarHandle(owner, name, long.class);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError(e.getMessage(), e);
        }
    }

    /** What never changes, and so stays in every core's cache. */
    abstract static class Storage<E> extends AbstractQueue<E> {
        /** The largest power of two that is a valid array length. */
        static final int MAX_CAPACITY = 1 << 30;

        static final VarHandle SLOT = MethodHandles.arrayElementVarHandle(Object[].class);

        /** A power of two in length. A producer fills a slot; the consumer that claims it sets it back to null. */
        final @Nullable Object[] slots;

        final int capacity;

        Storage(int capacity, @Nullable Object[] slots) {
            this.capacity = capacity;
            this.slots = slots;
        }

        static @Nullable Object[] slotsFor(int capacity) {
            if (capacity < 1 || capacity > MAX_CAPACITY) {
                throw new IllegalArgumentException(
                        "capacity is " + capacity + ", but must be between 1 and " + MAX_CAPACITY + ".");
            }
            return new Object[Integer.highestOneBit(2 * capacity - 1)];
        }
    }

    abstract static class ConsumerSide<E> extends Storage<E> {
        static final VarHandle READ = longField(ConsumerSide.class, "read");
        static final VarHandle READ_LIMIT = longField(ConsumerSide.class, "readLimit");

        private long a0, a1, a2, a3, a4, a5, a6, a7, a8, a9, a10, a11, a12, a13, a14, a15;

        /** The position of the next element to take. Written by consumers. */
        volatile long read;

        /** A past value of the published position, which spares a look at the producers' line. Written by consumers. */
        volatile long readLimit;

        ConsumerSide(int capacity, @Nullable Object[] slots, long start) {
            super(capacity, slots);
            read = start;
            readLimit = start;
        }
    }

    abstract static class ProducerSide<E> extends ConsumerSide<E> {
        static final VarHandle WRITE = longField(ProducerSide.class, "write");
        static final VarHandle WRITE_LIMIT = longField(ProducerSide.class, "writeLimit");

        private long b0, b1, b2, b3, b4, b5, b6, b7, b8, b9, b10, b11, b12, b13, b14, b15;

        /** The position of the next slot to fill. Written by producers. */
        volatile long write;

        /** A past value of read + capacity, which spares a look at the consumers' line. Written by producers. */
        volatile long writeLimit;

        ProducerSide(int capacity, @Nullable Object[] slots, long start) {
            super(capacity, slots, start);
            write = start;
            writeLimit = start + capacity;
        }
    }
}
