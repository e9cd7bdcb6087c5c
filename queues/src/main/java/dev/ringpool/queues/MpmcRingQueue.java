package dev.ringpool.queues;

import java.lang.invoke.VarHandle;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * A bounded FIFO queue for any number of producers and consumers. It allocates nothing per element.
 *
 * <p>Any thread may call any method. Elements cannot be null, and can only be removed from the head.
 *
 * <p>Taking and looking are lock-free. Adding is not: it waits for a producer that has reserved an earlier slot and
 * not yet stored its element, and for a consumer that has claimed the slot it needs and not yet cleared it. Each of
 * these windows is a few instructions long; {@link CommitWait} sets how to wait when a thread is stopped inside one.
 *
 * @param <E> the type of the elements
 */
public final class MpmcRingQueue<E> extends SharedConsumerRing<E> {
    /*
     * read <= commit <= write. A producer reserves by a CAS on write, stores, and commits by a CAS on commit.
     * Everything below commit is stored.
     *
     * If only its owner could commit a slot, one preempted producer would line up the rest, and every commit would
     * then cost a context switch. So a slot is reserved only when it is clear. A reserved slot that is not null is
     * therefore complete, and any thread may move commit past it.
     *
     * No method is called between a reserve and its store, so a StackOverflowError cannot leave a slot reserved and
     * empty. One that strikes later leaves the commit to the next thread that comes by.
     */

    @SuppressWarnings("rawtypes") // A class literal has no type argument.
    private static final AtomicLongFieldUpdater<Ring> COMMIT = AtomicLongFieldUpdater.newUpdater(Ring.class, "commit");

    @SuppressWarnings("rawtypes")
    private static final AtomicLongFieldUpdater<MpmcRingQueue> COMMIT_WAITS =
            AtomicLongFieldUpdater.newUpdater(MpmcRingQueue.class, "commitWaits");

    /** The sign bit of write. Once it is set, every reserving CAS fails. */
    static final long CLOSED = Long.MIN_VALUE;

    /** How long AUTO yields after a stall, in elements: several time slices at full speed. */
    private static final long YIELD_SPAN = 1 << 20;

    /** In elements: a few cache lines of slots. */
    private static final int SAFE_DISTANCE = 64;

    /** The same for a roomy ring: about what a producer at full speed adds in one turn of standing back. */
    private static final int ROOMY_SAFE_DISTANCE = 256;

    /** A ring of this size keeps one side busy while the other stands back. */
    private static final int ROOMY_CAPACITY = 4096;

    /** Producers yield below this position, and spin from it on. Written after a stall and by expectThreads(). */
    private volatile long yieldUntil;

    /** Written by producers that have to wait. */
    volatile long commitWaits;

    private final CommitWait commitWait;

    /**
     * Creates an empty queue with {@link CommitWait#AUTO} that expects two threads.
     *
     * @param capacity the exact number of elements it can hold, from 1 to 2<sup>30</sup>
     */
    public MpmcRingQueue(int capacity) {
        this(capacity, CommitWait.AUTO, 2);
    }

    /**
     * Creates an empty queue.
     *
     * @param capacity the exact number of elements it can hold, from 1 to 2<sup>30</sup>
     * @param commitWait how a producer waits for the one before it
     * @param expectedThreads producers plus consumers, 1 or more; only {@link CommitWait#AUTO} uses it
     */
    public MpmcRingQueue(int capacity, CommitWait commitWait, int expectedThreads) {
        this(capacity, commitWait, expectedThreads, 0);
    }

    MpmcRingQueue(int capacity, CommitWait commitWait, int expectedThreads, long start) {
        super(capacity, start);
        this.commitWait = Objects.requireNonNull(commitWait, "commitWait must not be null.");
        expectThreads(expectedThreads);
    }

    private MpmcRingQueue(MpmcRingQueue<E> spent) {
        super(spent);
        this.commitWait = spent.commitWait;
        this.yieldUntil = spent.yieldUntil == Long.MAX_VALUE ? Long.MAX_VALUE : 0;
    }

    /** Adds an element, or returns false if the queue is full or closed. */
    @Override
    public boolean offer(E element) {
        if (element == null) {
            throw nullElement();
        }
        for (int round = 0; ; round++) {
            long position = write;
            if ((position == commit || mayReserveAhead(position))
                    && (position < writeLimit || room(position, 1) == 1)
                    && tryAdd(element, position)) {
                return true;
            }
            if (!awaitTurn(position, 1, round)) {
                return false;
            }
        }
    }

    @Override
    public int offerAll(E[] source, int from, int count) {
        return offerBetween(source, from, 1, count, 0);
    }

    /**
     * Adds all of the given elements, next to each other, with one reserve and one commit, or adds none.
     *
     * @param source holds the elements; it must not change during the call
     * @param from the index of the first element
     * @param count how many elements to add
     * @return false if they do not all fit or the queue is closed
     * @throws NullPointerException if one of the elements is null; none is added then
     * @throws IndexOutOfBoundsException if the range is not inside {@code source}
     */
    public boolean offerAllOrNone(E[] source, int from, int count) {
        return offerBetween(source, from, count, count, 0) == count;
    }

    /**
     * Refuses all later offers. When this returns, every offer that succeeds is visible to consumers, so a closed
     * queue that is empty stays empty. Closing again does nothing.
     */
    public void close() {
        long reserved = write;
        // CAS: pairs with the reserving CAS, which either comes first and is waited for, or fails.
        while (reserved >= 0 && !WRITE.compareAndSet(this, reserved, reserved | CLOSED)) {
            reserved = write;
        }
        awaitCommitted(reserved & ~CLOSED);
    }

    /**
     * Tells whether offers are refused for good. Like {@link #close}, it first waits for offers that were accepted just
     * in time, so a consumer that finds the queue closed and then empty has missed nothing.
     *
     * @return true once {@link #close} has been called
     */
    public boolean isClosed() {
        long reserved = write;
        if (reserved < 0) {
            awaitCommitted(reserved & ~CLOSED);
        }
        return reserved < 0;
    }

    /**
     * Returns a new, open queue with the same settings that takes over this one's array. This queue stays closed and
     * empty, so threads that still hold it come to no harm. It lets a chain of queues grow without large allocations.
     *
     * @return the queue to use from now on
     * @throws IllegalStateException if this queue is not closed and empty, or has been recycled before
     */
    public MpmcRingQueue<E> recycle() {
        if (!isClosed()) {
            throw new IllegalStateException("Only a closed queue can be recycled. Call close() first.");
        }
        return new MpmcRingQueue<>(this);
    }

    /**
     * Lets {@link CommitWait#AUTO} choose again, from this count and the cores available now.
     *
     * @param expectedThreads producers plus consumers, 1 or more
     */
    public void expectThreads(int expectedThreads) {
        if (expectedThreads < 1) {
            throw new IllegalArgumentException("expectedThreads is " + expectedThreads + ", but must be 1 or more.");
        }
        boolean yields = commitWait == CommitWait.AUTO
                ? expectedThreads > Runtime.getRuntime().availableProcessors()
                : commitWait == CommitWait.YIELD;
        yieldUntil = yields ? Long.MAX_VALUE : 0;
    }

    /**
     * Returns the wait that producers use now.
     *
     * @return {@link CommitWait#SPIN} or {@link CommitWait#YIELD}, never {@code AUTO}
     */
    public CommitWait commitWaitInForce() {
        return yields(commit) ? CommitWait.YIELD : CommitWait.SPIN;
    }

    /**
     * Returns how often a producer has waited for another one's commit.
     *
     * @return the count since the queue was created
     */
    public long commitWaits() {
        return commitWaits;
    }

    /**
     * Returns how many elements have been added.
     *
     * @return the count since the queue was created
     */
    public long addedCount() {
        return published();
    }

    /**
     * Tries once to add at a position, and to leave {@code withheld} places free. It never waits: a reservation cannot
     * be given up, so it makes none behind an open one.
     */
    boolean offerAt(E element, long position, int withheld) {
        return position == commit && room(position, 1 + withheld) > withheld && tryAdd(element, position);
    }

    /** The caller has seen that there is room at the position. */
    private boolean tryAdd(E element, long position) {
        @Nullable Object[] array = slots;
        int index = (int) position & (array.length - 1);
        // Release fence: pairs with the acquire in commitStored(). It orders the element's own fields before the
        // store below, and comes this early because it is a call.
        VarHandle.releaseFence();
        // CAS: pairs with the loads of write in commitStored(), and with the CAS in close().
        if (array[index] != null || !WRITE.compareAndSet(this, position, position + 1)) {
            return false;
        }
        array[index] = element;
        try {
            commit(position, position + 1);
        } catch (StackOverflowError e) {
            // The element is in, and the next thread to come by commits it.
        }
        return true;
    }

    private boolean mayReserveAhead(long position) {
        return position >= 0 && !yields(position);
    }

    /** Adds from {@code least} to {@code most} elements or none, and leaves {@code withheld} places free. */
    int offerBetween(E[] source, int from, int least, int most, int withheld) {
        checkElements(source, from, most);
        if (most == 0) {
            return 0;
        }
        for (int round = 0; ; round++) {
            long position = write;
            int count = position == commit || mayReserveAhead(position)
                    ? room(position, Math.min(most, capacity) + withheld) - withheld
                    : 0;
            if (count >= least && areClear(position, count) && tryAddAll(source, from, position, count)) {
                return count;
            }
            if (round == 0 && count >= least && write == position && capacity >= ROOMY_CAPACITY) {
                // A consumer is clearing these very slots, and would lose their cache lines for every batch.
                Backoff.standBack(1, yields(position));
            }
            if (!awaitTurn(position, least + withheld, round)) {
                return 0;
            }
        }
    }

    private boolean tryAddAll(E[] source, int from, long position, int count) {
        int first = index(position);
        // CAS: as in tryAdd(), for the whole batch.
        if (!WRITE.compareAndSet(this, position, position + count)) {
            return false;
        }
        // The first slot is filled last. Other threads commit only up to a null, so they never enter a batch that is
        // still being copied.
        try {
            copyIn(source, from + 1, position + 1, count - 1);
            // Release fence: pairs with the acquire in commitStored(), and covers the whole batch.
            VarHandle.releaseFence();
            slots[first] = source[from];
        } catch (StackOverflowError e) {
            // The same without a call. A volatile store, then a volatile load, stand in for the release.
            for (int i = 1; i < count; i++) {
                slots[(first + i) & (slots.length - 1)] = source[from + i];
            }
            writeLimit = position;
            if (write != position) {
                slots[first] = source[from];
            }
        }
        try {
            commit(position, position + count);
        } catch (StackOverflowError e) {
            // The batch is in, and the next thread to come by commits it.
        }
        return true;
    }

    /** Waits a little after a failed try at {@code position}. Returns false if the queue is full or closed. */
    boolean awaitTurn(long position, int needed, int round) {
        if (position < 0) {
            return false;
        }
        // Open reservations do not make the queue full: poll() cannot see them yet, and might call it empty.
        long committed = published();
        if (committed - read > capacity - needed) {
            return false;
        }
        if (write != position) {
            giveWay(true, round);
        } else if (committed != position) {
            awaitCommit(position, round);
        } else {
            Backoff.awaitOther(round);
        }
        return true;
    }

    private void commit(long position, long end) {
        // CAS: pairs with the load in published(), so a consumer that sees the position sees the elements.
        if (!COMMIT.compareAndSet(this, position, end)) {
            for (int round = 0; commitStored() < end; round++) {
                awaitCommit(position, round);
            }
        }
    }

    private void awaitCommitted(long end) {
        for (int round = 0; commitStored() < end; round++) {
            Backoff.awaitOther(round);
        }
    }

    private void awaitCommit(long position, int round) {
        if (round == 0) {
            COMMIT_WAITS.getAndAdd(this, 1L);
        }
        if (round == Backoff.SPIN_ROUNDS && commitWait == CommitWait.AUTO && !yields(position)) {
            // The other producer is off its core, so there are more threads or fewer cores than were counted.
            yieldUntil = position + YIELD_SPAN;
        }
        Backoff.awaitOther(yields(position) ? round + Backoff.SPIN_ROUNDS : round);
    }

    /** Moves commit past the reserved slots that are filled, whoever owns them, and returns it. */
    private long commitStored() {
        while (true) {
            long committed = commit;
            long reserved = write & ~CLOSED;
            long stored = committed;
            // Acquire: pairs with the releases in tryAdd() and tryAddAll(); the CAS below passes it on to consumers.
            while (stored < reserved && slotAcquire(stored) != null) {
                stored++;
            }
            // If commit has not moved, none of these slots was claimed meanwhile, so they were of this lap.
            if (stored == committed ? commit == committed : COMMIT.compareAndSet(this, committed, stored)) {
                return stored;
            }
        }
    }

    @Override
    long published() {
        long committed = commit;
        return committed == write ? committed : commitStored();
    }

    @Override
    long readable(long position) {
        long committed = commit;
        if (committed == write) {
            return committed;
        }
        if (committed <= position) {
            return commitStored();
        }
        boolean roomy = capacity >= ROOMY_CAPACITY;
        if (committed - position >= (roomy ? ROOMY_SAFE_DISTANCE : SAFE_DISTANCE)) {
            return committed;
        }
        // A producer is in the middle of an offer, just ahead. On its heels, a consumer would take its cache lines away
        // for every element, so it lets it get ahead.
        Backoff.standBack(1, false);
        if (roomy && Backoff.isRacing(1, commit - committed)) {
            // It is streaming, and each time that a consumer catches up costs it several cache misses.
            Backoff.standBack(1, false);
            Backoff.standBack(1, false);
        }
        return commit;
    }

    @Override
    boolean yields() {
        return yields(commit);
    }

    private boolean yields(long position) {
        return position < yieldUntil;
    }
}
