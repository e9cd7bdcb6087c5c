package dev.ringpool.queues.classic;

/**
 * An unbounded queue under one lock. Every operation may wait for any other.
 *
 * @param <E> the type of the elements
 */
public final class SingleLockQueue<E> extends LockedList<E> {
    /** Creates an empty queue. */
    public SingleLockQueue() {}

    @Override
    public boolean offer(E element) {
        Node<E> node = Node.of(element);
        lock.lock();
        try {
            linkLast(node);
            return true;
        } finally {
            lock.unlock();
        }
    }
}
