package dev.ringpool.queues.classic;

/**
 * An unbounded stack under one lock: {@code offer} pushes and {@code poll} pops. Every operation may wait for any
 * other.
 *
 * @param <E> the type of the elements
 */
public final class SingleLockStack<E> extends LockedList<E> {
    /** Creates an empty stack. */
    public SingleLockStack() {}

    @Override
    public boolean offer(E element) {
        Node<E> node = Node.of(element);
        lock.lock();
        try {
            linkFirst(node);
            return true;
        } finally {
            lock.unlock();
        }
    }
}
