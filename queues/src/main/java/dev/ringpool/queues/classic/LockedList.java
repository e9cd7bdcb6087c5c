package dev.ringpool.queues.classic;

import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A linked list under one lock. Elements leave at the front; a subclass chooses the end at which they enter. */
abstract class LockedList<E> extends LinkedNodes<E> {
    /** Guards every field here, and every link. */
    final ReentrantLock lock = new ReentrantLock();

    /** Stands before the first node, so that every node has a predecessor. */
    private final Node<E> front = Node.dummy();

    private Node<E> last = front;
    private int count;

    /** Call with the lock held. */
    final void linkFirst(Node<E> node) {
        linkAfter(front, node);
    }

    /** Call with the lock held. */
    final void linkLast(Node<E> node) {
        linkAfter(last, node);
    }

    /** Call with the lock held. */
    final int count() {
        return count;
    }

    /** Call with the lock held. Returns null if the list is empty. */
    final @Nullable E unlinkFirst() {
        Node<E> first = front.next;
        if (first == null) {
            return null;
        }
        front.next = first.next;
        afterUnlinking(first, front);
        return first.element;
    }

    /** Runs with the lock held, each time an element leaves. */
    void onRoomFreed() {}

    @Override
    public @Nullable E poll() {
        lock.lock();
        try {
            return unlinkFirst();
        } finally {
            lock.unlock();
        }
    }

    @Override
    public @Nullable E peek() {
        lock.lock();
        try {
            return front.next == null ? null : front.next.element;
        } finally {
            lock.unlock();
        }
    }

    /** Returns the exact number of elements, without walking over them. */
    @Override
    public int size() {
        lock.lock();
        try {
            return count;
        } finally {
            lock.unlock();
        }
    }

    @Override
    final void forEachNode(Consumer<Node<E>> visitor) {
        lock.lock();
        try {
            for (Node<E> node = front.next; node != null; node = node.next) {
                visitor.accept(node);
            }
        } finally {
            lock.unlock();
        }
    }

    @Override
    final boolean unlink(Node<E> node) {
        lock.lock();
        try {
            Node<E> previous = front.unlinkLater(node);
            if (previous != null) {
                afterUnlinking(node, previous);
            }
            return previous != null;
        } finally {
            lock.unlock();
        }
    }

    private void linkAfter(Node<E> previous, Node<E> node) {
        node.next = previous.next;
        previous.next = node;
        if (previous == last) {
            last = node;
        }
        count++;
    }

    private void afterUnlinking(Node<E> node, Node<E> previous) {
        node.next = null;
        if (node == last) {
            last = previous;
        }
        count--;
        onRoomFreed();
    }
}
