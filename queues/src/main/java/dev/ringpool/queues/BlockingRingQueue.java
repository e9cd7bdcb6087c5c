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
 * the ring, any of them may wait for a removal from the middle. Such a removal takes time in proportion to the size. An
 * element is either removed or taken, never both. An interrupt ends these waits too in {@code put}, {@code take} and
 * the timed calls, and so does a timeout, once 20 milliseconds have passed.
 *
 * <p>A thread that waits for an element or for room spins and yields for a moment, then parks. Waiters are woken in
 * order, but a newcomer may overtake them. A timed call never gives up early. While millions of elements pass each
 * second, a call that may wait can pause for ten microseconds to let the other side get ahead.
 *
 * @param <E> the type of the elements
 */
public final class BlockingRingQueue<E> extends AbstractQueue<E> implements BlockingQueue<E> {
    /**
     * The least that a timed call waits for a thread in the middle of a step: a few time slices. Without it, a short
     * timeout would often fail although there is room or an element.
     */
    private static final long STALL_GRACE_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

    private static final long NO_LIMIT = Long.MAX_VALUE;

    private final MpmcRingQueue<E> ring;
    private final RefusedElements<E> refused;
    private final RemovableRing<E> removal;
    private final Sleepers consumers;
    private final Sleepers producers;
    private final ContentionDelay behindProducers;
    private final ContentionDelay behindConsumers;

    /**
     * Set by a call that did its work and then had no stack to wake a thread. It must not throw, as its caller would
     * miss the result. Cleared by the next thread that has to wait, which wakes all.
     */
    private volatile boolean wakeUpOwed;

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
        this.consumers = new Sleepers(this::mayHaveElement);
        this.producers = new Sleepers(this::mayHaveRoom);
        this.behindProducers = new ContentionDelay(ring::published);
        this.behindConsumers = new ContentionDelay(() -> ring.read + ring.capacity);
        // They do not park again before the removal has ended.
        this.removal = new RemovableRing<>(ring, producers::wakeAll);
        this.refused = new RefusedElements<>(removal);
    }

    @Override
    @SuppressWarnings("unchecked")
    public boolean offer(E element) {
        if (refused.count() > 0) {
            return offerAll((E[]) new Object[] {element}, 0, 1) == 1;
        }
        long stamp = removal.stamp();
        if (!ring.offer(element) && !(removal.movedSince(stamp) && removal.undisturbed(() -> ring.offer(element)))) {
            return false;
        }
        try {
            consumers.wake(1);
        } catch (StackOverflowError e) {
            wakeUpOwed = true;
        }
        return true;
    }

    @Override
    public void put(E element) throws InterruptedException {
        offerWithin(element, NO_LIMIT);
    }

    @Override
    public boolean offer(E element, long timeout, TimeUnit unit) throws InterruptedException {
        return offerWithin(element, unit.toNanos(timeout));
    }

    private boolean offerWithin(E element, long nanos) throws InterruptedException {
        checkInterrupt();
        if (element == null) {
            throw Ring.nullElement();
        }
        if (nanos > ContentionDelay.PAUSE_NANOS) {
            keepBehindConsumers();
        }
        long start = 0;
        for (int waits = 0, stalls = 0; ; ) {
            long stamp = removal.stamp();
            long position = ring.write;
            int withheld = refused.count();
            if (ring.offerAt(element, position, withheld)) {
                try {
                    consumers.wake(1);
                } catch (StackOverflowError e) {
                    wakeUpOwed = true;
                }
                return true;
            }
            if (waits == 0 && stalls == 0 && nanos != NO_LIMIT) {
                start = System.nanoTime();
            }
            boolean full = !ring.awaitTurn(position, 1 + withheld, stalls);
            if (full && !removal.movedSince(stamp)) {
                stalls = 0;
                if (!await(producers, waits++, start, nanos)) {
                    return false;
                }
                continue;
            }
            if (full) {
                Backoff.awaitOther(stalls);
            }
            stalls++;
            if (!outlastsStall(producers, start, nanos)) {
                return false;
            }
        }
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
        int added = ring.offerBetween(source, from, 1, count, refused.count());
        if (added == 0 && removal.movedSince(stamp)) {
            added = removal.undisturbed(() -> ring.offerBetween(source, from, 1, count, refused.count()));
        }
        try {
            consumers.wake(added);
        } catch (StackOverflowError e) {
            wakeUpOwed = true;
        }
        return added;
    }

    @Override
    public @Nullable E poll() {
        E element = takeOldest();
        if (element != null) {
            try {
                producers.wake(1);
            } catch (StackOverflowError e) {
                wakeUpOwed = true;
            }
        }
        return element;
    }

    @Override
    @SuppressWarnings("NullAway") // With no limit there is always an element.
    public E take() throws InterruptedException {
        return pollWithin(NO_LIMIT);
    }

    @Override
    public @Nullable E poll(long timeout, TimeUnit unit) throws InterruptedException {
        return pollWithin(unit.toNanos(timeout));
    }

    private @Nullable E pollWithin(long nanos) throws InterruptedException {
        checkInterrupt();
        if (nanos > ContentionDelay.PAUSE_NANOS) {
            keepBehindProducers();
        }
        long start = 0;
        for (int waits = 0, stalls = 0; ; ) {
            long stamp = removal.stamp();
            E element = tryTakeOldest();
            if (element != null) {
                try {
                    producers.wake(1);
                } catch (StackOverflowError e) {
                    wakeUpOwed = true;
                }
                return element;
            }
            if (waits == 0 && stalls == 0 && nanos != NO_LIMIT) {
                start = System.nanoTime();
            }
            if (removal.movedSince(stamp)) {
                Backoff.awaitOther(stalls++);
                if (!outlastsStall(consumers, start, nanos)) {
                    return null;
                }
            } else if (!await(consumers, waits++, start, nanos)) {
                return null;
            }
        }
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
        Objects.checkFromIndexSize(from, limit, target.length);
        long stamp = removal.stamp();
        int moved =
                refused.count() > 0 ? refused.drainTo(target, from, limit, ring) : ring.drainTo(target, from, limit);
        if (moved == 0 && removal.movedSince(stamp)) {
            moved = removal.undisturbed(() -> ring.drainTo(target, from, limit));
        }
        try {
            producers.wake(moved);
        } catch (StackOverflowError e) {
            wakeUpOwed = true;
        }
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

    /**
     * Moves elements one by one, and at most as many as were queued when the call began. If the target throws, the
     * element it was given is the oldest in this queue again. Other threads are not held up meanwhile, so one may have
     * taken its place: the queue is then over its capacity by that element.
     */
    @Override
    public int drainTo(Collection<? super E> target, int limit) {
        if (Objects.requireNonNull(target, "target must not be null.") == this) {
            throw new IllegalArgumentException("target is this queue, but must be another collection.");
        }
        int most = Math.min(limit, size());
        if (most <= 0) {
            return 0;
        }
        RefusedElements.Entry<E> wayBack = new RefusedElements.Entry<>();
        for (int moved = 0; moved < most; moved++) {
            E element = takeOldest();
            if (element == null) {
                return moved;
            }
            Sleepers served = producers;
            try {
                target.add(element);
            } catch (Throwable e) {
                refused.addFirst(wayBack, element);
                served = consumers;
                throw e;
            } finally {
                try {
                    served.wake(1);
                } catch (StackOverflowError e) {
                    wakeUpOwed = true;
                }
            }
        }
        return most;
    }

    @Override
    public @Nullable E peek() {
        E oldest = refused.count() > 0 ? refused.peek() : null;
        if (oldest != null) {
            return oldest;
        }
        long stamp = removal.stamp();
        E element = ring.peek();
        return removal.movedSince(stamp) ? removal.undisturbed(ring::peek) : element;
    }

    /** Returns a size that the queue really had during the call. */
    @Override
    public int size() {
        while (true) {
            int ahead = refused.count();
            long stamp = removal.stamp();
            int size = ring.size();
            if (removal.movedSince(stamp)) {
                size = removal.undisturbed(ring::size);
            }
            if (ahead == refused.count()) {
                return ahead + size;
            }
        }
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
        return Math.max(0, capacity() - size());
    }

    /** Removes the oldest equal element among those that were queued when the call began. */
    @Override
    public boolean remove(@Nullable Object element) {
        if (element == null) {
            return false;
        }
        return (refused.count() > 0 && refused.removeFirst(element::equals)) || removal.removeFirst(element::equals);
    }

    /** Removes all matches in one pass, which is far cheaper than removing them one by one. */
    @Override
    public boolean removeIf(Predicate<? super E> filter) {
        Objects.requireNonNull(filter, "filter must not be null.");
        return refused.count() > 0 ? refused.removeAll(filter) : removal.removeAll(filter);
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
        return refused.count() > 0 ? refused.iterator() : removal.iterator();
    }

    @Override
    public Spliterator<E> spliterator() {
        return Spliterators.spliterator(this, Spliterator.ORDERED | Spliterator.NONNULL | Spliterator.CONCURRENT);
    }

    private @Nullable E takeOldest() {
        long stamp = removal.stamp();
        E element = tryTakeOldest();
        return element == null && removal.movedSince(stamp) ? removal.undisturbed(this::tryTakeOldest) : element;
    }

    /** May find nothing only because a removal is running. */
    private @Nullable E tryTakeOldest() {
        E element = refused.count() > 0 ? refused.poll() : null;
        return element != null ? element : ring.poll();
    }

    private boolean mayHaveElement() {
        long stamp = removal.stamp();
        return !ring.isEmpty() || refused.count() > 0 || removal.movedSince(stamp);
    }

    private boolean mayHaveRoom() {
        long stamp = removal.stamp();
        return ring.size() + refused.count() < ring.capacity || removal.movedSince(stamp);
    }

    /** Waits for room or for an element, or returns false if the time is up. */
    private boolean await(Sleepers side, int round, long start, long nanos) throws InterruptedException {
        if (wakeUpOwed) {
            wakeUpOwed = false;
            try {
                producers.wakeAll();
                consumers.wakeAll();
            } catch (StackOverflowError e) {
                wakeUpOwed = true;
                throw e;
            }
        }
        if (nanos == NO_LIMIT) {
            side.await(round, NO_LIMIT);
            return true;
        }
        return side.awaitWithin(round, start, nanos);
    }

    /** Tells whether to go on waiting for a thread in the middle of a step. */
    private static boolean outlastsStall(Sleepers side, long start, long nanos) throws InterruptedException {
        boolean interrupted = Thread.currentThread().isInterrupted();
        if (!interrupted && (nanos == NO_LIMIT || System.nanoTime() - start < Math.max(nanos, STALL_GRACE_NANOS))) {
            return true;
        }
        // The caller may have been woken for room or an element that it now leaves to another.
        side.wake(1);
        checkInterrupt();
        return false;
    }

    private void keepBehindProducers() {
        long position = ring.read;
        if (position >= ring.readLimit && ring.capacity >= ContentionDelay.MIN_CAPACITY) {
            behindProducers.keep(position);
        }
    }

    private void keepBehindConsumers() {
        long position = ring.write;
        if (position >= ring.writeLimit && ring.capacity >= ContentionDelay.MIN_CAPACITY) {
            behindConsumers.keep(position);
        }
    }

    private static void checkInterrupt() throws InterruptedException {
        if (Thread.interrupted()) {
            throw new InterruptedException();
        }
    }
}
