package dev.ringpool.queues;

import java.util.Queue;
import java.util.function.Consumer;

/** The batch calls of any ring. The blocking ring has the same ones as the others, but no supertype in common. */
final class Batches {
    private Batches() {}

    static <E> int offerAll(Queue<E> queue, E[] source, int from, int count) {
        return queue instanceof Ring<E> ring
                ? ring.offerAll(source, from, count)
                : ((BlockingRingQueue<E>) queue).offerAll(source, from, count);
    }

    static <E> int drainTo(Queue<E> queue, E[] target, int from, int limit) {
        return queue instanceof Ring<E> ring
                ? ring.drainTo(target, from, limit)
                : ((BlockingRingQueue<E>) queue).drainTo(target, from, limit);
    }

    static <E> int drain(Queue<E> queue, Consumer<? super E> action, int limit) {
        return queue instanceof Ring<E> ring
                ? ring.drain(action, limit)
                : ((BlockingRingQueue<E>) queue).drain(action, limit);
    }
}
