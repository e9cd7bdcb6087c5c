package dev.ringpool.queues.classic;

import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Michael and Scott's unbounded queue with one lock for producers and another for consumers. Every operation may wait
 * for a lock, but an {@code offer} and a {@code poll} never wait for each other.
 *
 * @param <E> the type of the elements
 */
public final class TwoLockQueue<E> extends LinkedNodes<E> {
    /*
     * The list starts with a dummy node, so the two sides meet in one field only: the last node's link, which is
     * therefore accessed as a volatile. Whoever needs both locks takes the head lock first.
     */
    private final ReentrantLock headLock = new ReentrantLock();
    private final ReentrantLock tailLock = new ReentrantLock();

    /** The dummy. Guarded by the head lock. */
    private Node<E> head = Node.dummy();

    /** The last node. Guarded by the tail lock. */
    private Node<E> tail = head;

    /** Creates an empty queue. */
    public TwoLockQueue() {}

    @Override
    public boolean offer(E element) {
        Node<E> node = Node.of(element);
        tailLock.lock();
        try {
            tail.setNextVolatile(node);
            tail = node;
            return true;
        } finally {
            tailLock.unlock();
        }
    }

    @Override
    public @Nullable E poll() {
        headLock.lock();
        try {
            Node<E> first = head.nextVolatile();
            if (first == null) {
                return null;
            }
            head = first;
            return first.takeElement();
        } finally {
            headLock.unlock();
        }
    }

    @Override
    public @Nullable E peek() {
        headLock.lock();
        try {
            Node<E> first = head.nextVolatile();
            return first == null ? null : first.element;
        } finally {
            headLock.unlock();
        }
    }

    @Override
    void forEachNode(Consumer<Node<E>> visitor) {
        lockBoth();
        try {
            for (Node<E> node = head.next; node != null; node = node.next) {
                visitor.accept(node);
            }
        } finally {
            unlockBoth();
        }
    }

    @Override
    boolean unlink(Node<E> node) {
        lockBoth();
        try {
            Node<E> previous = head.unlinkLater(node);
            if (previous != null && node == tail) {
                tail = previous;
            }
            return previous != null;
        } finally {
            unlockBoth();
        }
    }

    private void lockBoth() {
        headLock.lock();
        tailLock.lock();
    }

    private void unlockBoth() {
        tailLock.unlock();
        headLock.unlock();
    }
}
