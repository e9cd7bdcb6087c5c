package dev.ringpool.queues;

import java.lang.invoke.VarHandle;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * A ring that many threads take from. A consumer claims positions by a CAS on {@code read}, and then clears
 * their slots. A producer fills a slot only once it is clear, so a slow consumer can neither read nor
 * erase the next lap's element.
 */
abstract class SharedConsumerRing<E> extends Ring<E> {
    /** After more losses than this in one call, a thread only tries to get through. */
    private static final int PATIENT_LOSSES = 1;

    @SuppressWarnings("rawtypes") // A class literal has no type argument.
    private static final AtomicLongFieldUpdater<SharedConsumerRing> RECYCLED =
            AtomicLongFieldUpdater.newUpdater(SharedConsumerRing.class, "recycled");

    /** 1 once another ring has taken over the slots. Written by that ring's maker. */
    volatile long recycled;

    SharedConsumerRing(int capacity, long start) {
        super(capacity, start);
    }

    /**
     * Makes a ring on the slots of a spent one. To it they are as after a lap: a consumer of the old ring that is still
     * clearing one is waited for, and the old ring's counters let nobody claim or fill another.
     */
    SharedConsumerRing(SharedConsumerRing<E> spent) {
        super(spent.capacity, spent.slots, 0);
        if (!spent.isEmpty()) {
            throw new IllegalStateException("Only an empty queue can be recycled. Take its elements first.");
        }
        // CAS: pairs with the load in room(), which then finds none in the spent ring.
        if (!RECYCLED.compareAndSet(spent, 0L, 1L)) {
            throw new IllegalStateException("A queue can be recycled only once. Use the queue that the call returned.");
        }
        spent.writeLimit = spent.read;
    }

    /** Tells whether a thread that gives way should give up its core too. */
    abstract boolean yields();

    /** Returns what {@link #published} does, or less but more than {@code position}. */
    long readable(long position) {
        return published();
    }

    /**
     * Gives way to the thread that has just won the CAS on {@code write} or on {@code read}. Two threads that both race
     * through a counter pay a cache miss per step, so the loser stays away while the winner races, up to a limit. Then
     * it pushes in, and they have changed places. A counter under light load costs only the first, short turn.
     */
    final void giveWay(boolean producing, int losses) {
        if (losses > PATIENT_LOSSES) {
            Backoff.afterLoss(losses, yields());
            return;
        }
        long seen = producing ? write : read;
        for (int turn = 0; turn < Backoff.TURNS; turn++) {
            Backoff.standBack(turn, yields());
            long now = producing ? write : read;
            if (!Backoff.isRacing(turn, now - seen)) {
                return;
            }
            seen = now;
        }
    }

    /** Tells whether the queue holds no element. Any thread may call this. */
    @Override
    public boolean isEmpty() {
        // A backlog that a consumer has seen is answered for without the producers' cache line.
        long position = read;
        return position >= readLimit && position >= published();
    }

    /** Removes the oldest element, or returns null if the queue is empty. Any thread may call this. Lock-free. */
    @Override
    @SuppressWarnings("unchecked")
    public @Nullable E poll() {
        for (int losses = 0; ; losses++) {
            long position = read;
            if (position >= readLimit && position >= noteReadLimit(position, readable(position))) {
                return null;
            }
            @Nullable Object[] array = slots;
            int index = (int) position & (array.length - 1);
            // Only a claim clears a slot, so if the CAS succeeds this is the element. Nothing after it needs stack.
            Object element = array[index];
            // CAS: pairs with the load of read in room(), and with a parking producer's in Sleepers. The element is
            // therefore read before its slot is refilled.
            if (READ.compareAndSet(this, position, position + 1)) {
                array[index] = null;
                return (E) element;
            }
            giveWay(false, losses);
        }
    }

    @Override
    public int drainTo(E[] target, int from, int limit) {
        Objects.checkFromIndexSize(from, limit, target.length);
        for (int losses = 0; ; losses++) {
            long position = read;
            long end = readLimit;
            if (end - position < limit) {
                end = noteReadLimit(position, published());
            }
            int count = (int) Math.min(limit, end - position);
            if (count <= 0) {
                return 0;
            }
            checkStorable(target, position, count);
            if (tryTake(position, target, from, count)) {
                return count;
            }
            Backoff.afterLoss(losses, yields());
        }
    }

    private long noteReadLimit(long position, long end) {
        if (end > position) {
            // Release: pairs with the volatile load of readLimit in other consumers, and passes on what published()
            // acquired. A racing, older value only sends the next consumer here again.
            READ_LIMIT.lazySet(this, end);
        }
        return end;
    }

    @SuppressWarnings("unchecked")
    private boolean tryTake(long position, E[] target, int from, int count) {
        @Nullable Object[] array = slots;
        int mask = array.length - 1;
        // CAS: as in poll(), for the whole batch.
        if (!READ.compareAndSet(this, position, position + count)) {
            return false;
        }
        try {
            copyOut(position, target, from, count);
            // Release fence: pairs with the acquire in areClear(), so all is copied before a slot is refilled.
            VarHandle.releaseFence();
            for (int i = 0; i < count; i++) {
                // One by one. A bulk fill may store twice, and the second could hit the next lap.
                array[(int) (position + i) & mask] = null;
            }
        } catch (StackOverflowError e) {
            // A slot left uncleared would stop the producers for ever. This needs no call: a volatile store, then a
            // volatile load, stand in for the fence.
            for (int i = 0; i < count; i++) {
                target[from + i] = (E) array[(int) (position + i) & mask];
                readLimit = position;
                if (read != position) {
                    array[(int) (position + i) & mask] = null;
                }
            }
        }
        return true;
    }

    /** Returns how many of the {@code wanted} positions from {@code position} on lie within the capacity. */
    final int room(long position, int wanted) {
        long limit = writeLimit;
        if (limit - position < wanted) {
            long current = recycled == 0 ? read + capacity : position;
            if (current != limit) {
                // Release: pairs with the volatile load above in other producers. It passes on that the last lap was
                // claimed, hence stored, so a null in its slot means cleared and not "yet to be filled".
                WRITE_LIMIT.lazySet(this, current);
                limit = current;
            }
        }
        return (int) Math.min(wanted, limit - position);
    }

    /** Tells whether the last lap's consumers have finished with positions for which there is room. */
    final boolean areClear(long position, int count) {
        @Nullable Object[] array = slots;
        for (int i = 0; i < count; i++) {
            if (array[(int) (position + i) & (array.length - 1)] != null) {
                // The fence also makes a caller's retry load the slots again.
                VarHandle.acquireFence();
                return false;
            }
        }
        // Acquire fence: pairs with the CAS in poll() and the fence in tryTake(), once for the whole batch.
        VarHandle.acquireFence();
        return true;
    }
}
