package dev.ringpool.executor.scheduler.queue;

import dev.ringpool.executor.scheduler.support.Padded;
import dev.ringpool.executor.scheduler.support.StackRoom;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;
import java.util.concurrent.locks.AbstractQueuedLongSynchronizer;

/**
 * The bound on waiting tasks, wherever they wait. There is a place for each task that may wait and one for each
 * worker. A submit takes a place, and the task keeps it until it ends, so a pool is never full while a worker is free.
 * In a paused pool no worker is free: the workers' places are withdrawn, and a task's place is free from its start.
 *
 * <p>A worker keeps the places that it frees in an {@link Account}, and spends them on its own submits, so it writes
 * no shared cache line. A submit that finds no shared place collects every account first, so the bound is exact.
 */
public final class Capacity extends Padded {
    private static final AtomicLongFieldUpdater<Capacity> SHARED =
            AtomicLongFieldUpdater.newUpdater(Capacity.class, "shared");

    /** What a worker draws at a time, which spreads the monitor and a cache miss to under a nanosecond per task. */
    private static final int BATCH = 256;

    /** Free places that are in no account. Below zero while more are taken than there are. Changed atomically. */
    private volatile long shared;

    @SuppressWarnings({"unused", "MultiVariableDeclaration"}) // See Padded.
    private long z0, z1, z2, z3, z4, z5, z6, z7, z8, z9, z10, z11, z12, z13, z14, z15;

    /**
     * Counts the places that submits had no stack left to give back; the next collection frees them. A call or even a
     * monitor could overflow again, so two threads that add to it in the same instant lose a place.
     */
    public volatile long stranded;

    private final int limit;
    private final Waiters waiters = new Waiters();

    // Guarded by the monitor.
    private final List<Account> accounts = new ArrayList<>();
    private long reclaimed;
    private int workerPlaces;
    private boolean paused;

    /** Accounts must not be spent, since their places are owed. Written under the monitor. */
    private volatile boolean overdrawn;

    /** Written once, at shutdown. */
    private volatile boolean closed;

    public Capacity(int limit, int workers) {
        this.limit = limit;
        this.workerPlaces = workers;
        this.shared = (long) limit + workers;
    }

    public int limit() {
        return limit;
    }

    public synchronized Account newAccount() {
        Account account = new Account(this);
        accounts.add(account);
        return account;
    }

    /** Takes all of the places or none. */
    public boolean tryTake(int places) {
        return takeShared(places) || collectAndTake(places);
    }

    private boolean takeShared(int places) {
        for (long free = shared; free >= places; free = shared) {
            if (SHARED.compareAndSet(this, free, free - places)) {
                return true;
            }
        }
        return false;
    }

    private synchronized boolean collectAndTake(int places) {
        StackRoom.ensure();
        // The accounts are read one after another, so only a pass that finds nothing shows that the pool is full.
        boolean found;
        do {
            found = collect();
            if (takeShared(places)) {
                return true;
            }
        } while (found);
        return false;
    }

    private boolean collect() {
        long found = stranded - reclaimed;
        reclaimed += found;
        for (int i = 0; i < accounts.size(); i++) {
            found += accounts.get(i).empty(paused);
        }
        overdrawn = SHARED.addAndGet(this, found) < 0 || paused;
        return found > 0;
    }

    /** Waits for a place. After shutdown it gets one at once, and the submit that follows is refused. */
    public boolean take(long timeoutNanos) throws InterruptedException {
        // The caller has to get as far as the submit, which gives the place back if it fails.
        StackRoom.ensure();
        if (timeoutNanos == Long.MAX_VALUE) {
            waiters.acquireSharedInterruptibly(1);
            return true;
        }
        return waiters.tryAcquireSharedNanos(1, timeoutNanos);
    }

    /** Takes a place even beyond the limit. */
    public void force() {
        if (SHARED.decrementAndGet(this) < 0) {
            synchronized (this) {
                collect();
            }
        }
    }

    /** If this throws, no place is freed. */
    public void free(int places) {
        StackRoom.ensure();
        freeUnchecked(places);
    }

    /** For a caller that has made sure of its stack, and is past the point at which it could fail. */
    public void freeUnchecked(int places) {
        // Atomic add, then a look for waiters: pairs with a waiter, who queues up and then reads the places.
        SHARED.getAndAdd(this, places);
        waiters.releaseShared(0);
    }

    /** Follows a resize, a pause or a resume. */
    public void adjust(int workers, boolean isPaused) {
        synchronized (this) {
            int places = isPaused ? 0 : workers;
            SHARED.getAndAdd(this, Math.min(0, places - workerPlaces));
            paused = isPaused;
            collect();
            // Only now, so that a running task's place is never counted twice.
            SHARED.getAndAdd(this, Math.max(0, places - workerPlaces));
            workerPlaces = places;
        }
        waiters.releaseShared(0);
    }

    public void close() {
        closed = true;
        waiters.releaseShared(0);
    }

    /** One worker's free places. Only that worker calls it. */
    public static final class Account extends Padded {
        private static final AtomicLongFieldUpdater<Account> STEPS =
                AtomicLongFieldUpdater.newUpdater(Account.class, "steps");
        private static final AtomicLongFieldUpdater<Account> SPENT =
                AtomicLongFieldUpdater.newUpdater(Account.class, "spent");

        /** Starts and ends of tasks, so odd while one runs. Written by the owner, without a fence. */
        private volatile long steps;

        /** Changed atomically, by the owner and by a collection. */
        private volatile long spent;

        @SuppressWarnings({"unused", "MultiVariableDeclaration"}) // See Padded.
        private long z0, z1, z2, z3, z4, z5, z6, z7, z8, z9, z10, z11, z12, z13, z14, z15;

        private final Capacity capacity;

        private Account(Capacity capacity) {
            this.capacity = capacity;
        }

        /** A task that holds a place begins. */
        public void taskStarts() {
            STEPS.lazySet(this, steps | 1);
            wakeWaiters();
        }

        /** Frees the running task's place, and returns false if it has none. Call {@link #wakeWaiters} later. */
        public boolean taskEnds() {
            long now = steps;
            STEPS.lazySet(this, now + (now & 1));
            return (now & 1) != 0;
        }

        /**
         * Call after an atomic step that follows {@link #taskEnds}, such as the claim of the next task. That is the
         * fence which pairs with a waiter, who queues up and then collects.
         */
        public void wakeWaiters() {
            capacity.waiters.releaseShared(0);
        }

        public boolean tryTake() {
            long before = spent;
            return (before < steps >> 1 && !capacity.overdrawn && SPENT.compareAndSet(this, before, before + 1))
                    || draw();
        }

        private boolean draw() {
            if (capacity.shared >= 4 * BATCH) {
                // Under the monitor, so that no collection misses places that are on their way.
                synchronized (capacity) {
                    StackRoom.ensure();
                    if (capacity.takeShared(BATCH)) {
                        SPENT.getAndAdd(this, 1 - BATCH);
                        return true;
                    }
                }
            }
            return capacity.tryTake(1);
        }

        /** Returns the balance, which is -1 if a pause has ended since the running task's place was collected. */
        private long empty(boolean countRunning) {
            while (true) {
                long before = spent;
                long freed = (steps + (countRunning ? 1 : 0)) >> 1;
                if (before == freed || SPENT.compareAndSet(this, before, freed)) {
                    return freed - before;
                }
            }
        }
    }

    /** Queues the blocked submitters. Each that gets a place wakes the next, so none is left behind. */
    @SuppressWarnings("serial")
    private final class Waiters extends AbstractQueuedLongSynchronizer {
        @Override
        protected long tryAcquireShared(long unused) {
            if (closed) {
                force();
                return 1;
            }
            return tryTake(1) ? 1 : -1;
        }

        @Override
        protected boolean tryReleaseShared(long unused) {
            return true;
        }
    }
}
