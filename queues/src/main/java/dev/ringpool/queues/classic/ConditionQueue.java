package dev.ringpool.queues.classic;

import java.util.Collection;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import org.jspecify.annotations.Nullable;

/**
 * A bounded blocking queue on one lock, with a condition for each side to wait on. Every operation may wait for any
 * other.
 *
 * @param <E> the type of the elements
 */
public final class ConditionQueue<E> extends LockedList<E> implements BlockingQueue<E> {
    private final Condition hasElement = lock.newCondition();
    private final Condition hasRoom = lock.newCondition();
    private final int capacity;

    /**
     * Creates an empty queue.
     *
     * @param capacity the most elements it holds at once
     * @throws IllegalArgumentException if the capacity is less than 1
     */
    public ConditionQueue(int capacity) {
        if (capacity < 1) {
            throw new IllegalArgumentException("capacity is " + capacity + ", but must be at least 1.");
        }
        this.capacity = capacity;
    }

    @Override
    public boolean offer(E element) {
        Node<E> node = Node.of(element);
        lock.lock();
        try {
            return linkIfRoom(node);
        } finally {
            lock.unlock();
        }
    }

    @Override
    public void put(E element) throws InterruptedException {
        Node<E> node = Node.of(element);
        lock.lockInterruptibly();
        try {
            while (!linkIfRoom(node)) {
                hasRoom.await();
            }
        } finally {
            lock.unlock();
        }
    }

    @Override
    public boolean offer(E element, long timeout, TimeUnit unit) throws InterruptedException {
        Node<E> node = Node.of(element);
        long nanosLeft = unit.toNanos(timeout);
        lock.lockInterruptibly();
        try {
            while (count() == capacity && nanosLeft > 0) {
                nanosLeft = hasRoom.awaitNanos(nanosLeft);
            }
            return linkIfRoom(node);
        } finally {
            lock.unlock();
        }
    }

    @Override
    public E take() throws InterruptedException {
        lock.lockInterruptibly();
        try {
            while (count() == 0) {
                hasElement.await();
            }
            return Objects.requireNonNull(unlinkFirst());
        } finally {
            lock.unlock();
        }
    }

    @Override
    public @Nullable E poll(long timeout, TimeUnit unit) throws InterruptedException {
        long nanosLeft = unit.toNanos(timeout);
        lock.lockInterruptibly();
        try {
            while (count() == 0 && nanosLeft > 0) {
                nanosLeft = hasElement.awaitNanos(nanosLeft);
            }
            return unlinkFirst();
        } finally {
            lock.unlock();
        }
    }

    @Override
    public int remainingCapacity() {
        return capacity - size();
    }

    @Override
    public int drainTo(Collection<? super E> target) {
        return drainTo(target, Integer.MAX_VALUE);
    }

    /** Moves elements to the target. An element that the target refuses by throwing stays in this queue. */
    @Override
    public int drainTo(Collection<? super E> target, int limit) {
        if (Objects.requireNonNull(target, "The target is null.") == this) {
            throw new IllegalArgumentException("A queue cannot be drained into itself. Pass another collection.");
        }
        lock.lock();
        try {
            int moved = 0;
            while (moved < limit && count() > 0) {
                target.add(element());
                unlinkFirst();
                moved++;
            }
            return moved;
        } finally {
            lock.unlock();
        }
    }

    @Override
    void onRoomFreed() {
        hasRoom.signal();
    }

    private boolean linkIfRoom(Node<E> node) {
        if (count() == capacity) {
            return false;
        }
        linkLast(node);
        hasElement.signal();
        return true;
    }
}
