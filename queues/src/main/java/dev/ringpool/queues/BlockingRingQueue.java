package dev.ringpool.queues;

import java.util.AbstractQueue;
import java.util.Collection;
import java.util.Iterator;
import java.util.Objects;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A bounded FIFO {@link BlockingQueue} on an {@link MpmcRingQueue}. Adding and taking allocate nothing, and take a
 * lock only to park a thread or to wake one. It can be the work queue of a {@code ThreadPoolExecutor}.
 *
 * <p>Any thread may call any method. Elements cannot be null. No operation is lock-free: besides the short waits of
 * the ring, which ignore interrupts and timeouts, any of them may wait for a removal from the middle. Such a removal
 * takes time in proportion to the size. An element is either removed or taken, never both.
 *
 * <p>A thread that waits for an element or for room spins and yields for a moment, then parks. Waiters are woken in
 * order, but a newcomer may overtake them. A timed call never gives up early. While millions of elements pass each
 * second, a call that may wait can pause for ten microseconds to let the other side get ahead.
 *
 * @param <E> the type of the elements
 */
public final class BlockingRingQueue<E> extends AbstractQueue<E> implements BlockingQueue<E> {
    private final MpmcRingQueue<E> ring;
    private final RemovableRing<E> removal;
    private final Sleepers consumers;
    private final Sleepers producers;
    private final Headway behindProducers;
    private final Headway behindConsumers;

    /**
     * Creates an empty queue with {@link CommitWait#AUTO} that expects two threads.
     *
     * @param capacity the exact number of elements it can hold, from 1 to 2<sup>30</sup>
     */
    public BlockingRingQueue(int capacity) {
        this(new MpmcRingQueue<>(capacity));
    }

    /**
     * Creates an empty queue.
     *
     * @param capacity the exact number of elements it can hold, from 1 to 2<sup>30</sup>
     * @param commitWait how a producer waits for the one before it
     * @param expectedThreads producers plus consumers, 1 or more; only {@link CommitWait#AUTO} uses it
     */
    public BlockingRingQueue(int capacity, CommitWait commitWait, int expectedThreads) {
        this(new MpmcRingQueue<>(capacity, commitWait, expectedThreads));
    }

    BlockingRingQueue(MpmcRingQueue<E> ring) {
        this.ring = ring;
        this.consumers = new Sleepers(() -> !ring.isEmpty());
        this.producers = new Sleepers(() -> ring.size() < ring.capacity());
        this.behindProducers = new Headway(ring::published);
        this.behindConsumers = new Headway(() -> ring.read + ring.capacity);
        this.removal = new RemovableRing<>(ring, () -> {
            producers.wakeAll();
            // A consumer may have parked while the removal made the ring look empty.
            consumers.wakeAll();
        });
    }

    @Override
    public boolean offer(E element) {
        long stamp = removal.stamp();
        if (ring.offer(element) || (removal.movedSince(stamp) && removal.undisturbed(() -> ring.offer(element)))) {
            consumers.wake(1);
            return true;
        }
        return false;
    }

    @Override
    public void put(E element) throws InterruptedException {
        checkInterrupt();
        keepBehindConsumers();
        for (int round = 0; !offer(element); round++) {
            producers.await(round, Long.MAX_VALUE);
        }
    }

    @Override
    public boolean offer(E element, long timeout, TimeUnit unit) throws InterruptedException {
        long nanos = unit.toNanos(timeout);
        checkInterrupt();
        if (nanos > Headway.PAUSE_NANOS) {
            keepBehindConsumers();
        }
        boolean added = offer(element);
        long start = added ? 0 : System.nanoTime();
        for (int round = 0; !added && producers.awaitWithin(round, start, nanos); round++) {
            added = offer(element);
        }
        return added;
    }

    /**
     * Adds as many of the given elements as fit now, next to each other and in order.
     *
     * @param source holds the elements; it must not change during the call
     * @param from the index of the first element
     * @param count how many elements to offer
     * @return how many were added, counted from the first
     * @throws NullPointerException if one of the elements is null; none is added then
     * @throws IndexOutOfBoundsException if the range is not inside {@code source}
     */
    public int offerAll(E[] source, int from, int count) {
        long stamp = removal.stamp();
        int added = ring.offerAll(source, from, count);
        if (added == 0 && removal.movedSince(stamp)) {
            added = removal.undisturbed(() -> ring.offerAll(source, from, count));
        }
        consumers.wake(added);
        return added;
    }

    @Override
    public @Nullable E poll() {
        long stamp = removal.stamp();
        E element = ring.poll();
        if (element == null && removal.movedSince(stamp)) {
            element = removal.undisturbed(ring::poll);
        }
        if (element != null) {
            producers.wake(1);
        }
        return element;
    }

    @Override
    public E take() throws InterruptedException {
        checkInterrupt();
        keepBehindProducers();
        E element = poll();
        for (int round = 0; element == null; round++) {
            consumers.await(round, Long.MAX_VALUE);
            element = poll();
        }
        return element;
    }

    @Override
    public @Nullable E poll(long timeout, TimeUnit unit) throws InterruptedException {
        long nanos = unit.toNanos(timeout);
        checkInterrupt();
        if (nanos > Headway.PAUSE_NANOS) {
            keepBehindProducers();
        }
        E element = poll();
        long start = element != null ? 0 : System.nanoTime();
        for (int round = 0; element == null && consumers.awaitWithin(round, start, nanos); round++) {
            element = poll();
        }
        return element;
    }

    /**
     * Moves the oldest elements into an array, without waiting for any.
     *
     * @param target receives the elements
     * @param from the index for the first element
     * @param limit the most elements to move
     * @return how many were moved, which is less than {@code limit} only if the queue held no more
     * @throws ArrayStoreException if {@code target} cannot hold one of the elements; none is removed then
     * @throws IndexOutOfBoundsException if the range is not inside {@code target}
     */
    public int drainTo(E[] target, int from, int limit) {
        long stamp = removal.stamp();
        int moved = ring.drainTo(target, from, limit);
        if (moved == 0 && removal.movedSince(stamp)) {
            moved = removal.undisturbed(() -> ring.drainTo(target, from, limit));
        }
        producers.wake(moved);
        return moved;
    }

    /**
     * Removes the oldest elements one by one and hands each to an action. If the action throws, the element it was
     * given is gone and all later ones stay queued.
     *
     * @param action receives the elements
     * @param limit the most elements to remove
     * @return how many were removed
     */
    public int drain(Consumer<? super E> action, int limit) {
        Objects.requireNonNull(action, "action must not be null.");
        if (limit < 0) {
            throw new IllegalArgumentException("limit is " + limit + ", but must be 0 or more.");
        }
        for (int drained = 0; drained < limit; drained++) {
            E element = poll();
            if (element == null) {
                return drained;
            }
            action.accept(element);
        }
        return limit;
    }

    @Override
    public int drainTo(Collection<? super E> target) {
        return drainTo(target, Integer.MAX_VALUE);
    }

    /** Moves elements as {@link #drain} does, and at most as many as were queued when the call began. */
    @Override
    public int drainTo(Collection<? super E> target, int limit) {
        if (Objects.requireNonNull(target, "target must not be null.") == this) {
            throw new IllegalArgumentException("target is this queue, but must be another collection.");
        }
        return drain(target::add, Math.max(0, Math.min(limit, size())));
    }

    @Override
    public @Nullable E peek() {
        long stamp = removal.stamp();
        E element = ring.peek();
        return removal.movedSince(stamp) ? removal.undisturbed(ring::peek) : element;
    }

    /** Returns a size that the queue really had during the call. */
    @Override
    public int size() {
        long stamp = removal.stamp();
        int size = ring.size();
        return removal.movedSince(stamp) ? removal.undisturbed(ring::size) : size;
    }

    /**
     * Returns the most elements this queue can hold.
     *
     * @return exactly the capacity that it was created with
     */
    public int capacity() {
        return ring.capacity();
    }

    @Override
    public int remainingCapacity() {
        return capacity() - size();
    }

    /** Removes the oldest equal element among those that were queued when the call began. */
    @Override
    public boolean remove(@Nullable Object element) {
        return element != null && removal.removeFirst(element::equals);
    }

    /** Removes all matches in one pass, which is far cheaper than removing them one by one. */
    @Override
    public boolean removeIf(Predicate<? super E> filter) {
        return removal.removeAll(Objects.requireNonNull(filter, "filter must not be null."));
    }

    @Override
    public boolean removeAll(Collection<?> unwanted) {
        return removeIf(unwanted::contains);
    }

    @Override
    public boolean retainAll(Collection<?> wanted) {
        Objects.requireNonNull(wanted, "wanted must not be null.");
        return removeIf(element -> !wanted.contains(element));
    }

    /** Removes as many elements as were queued when the call began, so it ends even while producers keep adding. */
    @Override
    public void clear() {
        drain(element -> {}, size());
    }

    /**
     * Returns a weakly consistent iterator. It yields, in order and once each, the elements that were queued when it
     * was made and have not left by the time it reaches them. Its {@code remove} removes the very occurrence that it
     * returned, or nothing if that has left.
     */
    @Override
    public Iterator<E> iterator() {
        return removal.iterator();
    }

    @Override
    public Spliterator<E> spliterator() {
        return Spliterators.spliterator(this, Spliterator.ORDERED | Spliterator.NONNULL | Spliterator.CONCURRENT);
    }

    private void keepBehindProducers() {
        long position = ring.read;
        if (position >= ring.readLimit && ring.capacity >= Headway.MIN_CAPACITY) {
            behindProducers.keep(position);
        }
    }

    private void keepBehindConsumers() {
        long position = ring.write;
        if (position >= ring.writeLimit && ring.capacity >= Headway.MIN_CAPACITY) {
            behindConsumers.keep(position);
        }
    }

    private static void checkInterrupt() throws InterruptedException {
        if (Thread.interrupted()) {
            throw new InterruptedException();
        }
    }
}
