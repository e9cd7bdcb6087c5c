package dev.ringpool.executor.keyed;

import dev.ringpool.executor.futures.PoolFutures;
import dev.ringpool.executor.scheduler.control.Scheduler;
import dev.ringpool.executor.scheduler.queue.Capacity;
import dev.ringpool.executor.scheduler.queue.LocalQueue;
import dev.ringpool.executor.scheduler.support.StackRoom;
import dev.ringpool.executor.scheduler.worker.Worker;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Queues a task behind those of its key, or opens a queue for a key that has none. There is one for each pool. Keys
 * are equal only within one <i>space</i>, which is a number for each executor. Each submit returns false if the pool is
 * full or shut down.
 */
@SuppressWarnings("ReferenceEquality") // Nodes are told apart by identity.
public final class KeyedTasks {
    /** How soon a submitter that waits behind a key notices that the key is idle, or the pool shut down. */
    public static final long RECHECK_NANOS = 5_000_000;

    private enum Result {
        REFUSED,
        APPENDED,
        OPENED
    }

    private final Scheduler scheduler;
    private final @Nullable Capacity capacity;
    private final KeyTable table = new KeyTable();
    private final KeyBooks books;
    private final Turns turns;
    private final AtomicLong spaces = new AtomicLong();

    public KeyedTasks(PoolFutures futures) {
        this.scheduler = futures.scheduler;
        this.capacity = scheduler.capacity;
        this.books = new KeyBooks(scheduler, table);
        this.turns = new Turns(futures, table, books);
        scheduler.queues.setBacklog(books);
    }

    public long newSpace() {
        return spaces.incrementAndGet();
    }

    public <V extends @Nullable Object> KeyedFuture<V> newFuture(Callable<V> task) {
        return new KeyedFuture<>(turns, task);
    }

    /** Tells whether the calling thread is inside a keyed task of a bounded pool. */
    public static boolean holdsKey() {
        return Turns.holdsKey();
    }

    public boolean trySubmit(long space, Object key, KeyNode node) {
        Worker worker = scheduler.currentWorker();
        if (capacity == null) {
            return announce(add(space, key, node, worker, false), worker);
        }
        Capacity.Account account = worker == null ? null : worker.handle.account;
        if (account != null ? account.tryTake() : capacity.tryTake(1)) {
            return submitWithPlace(space, key, node, false);
        }
        // If the factory has failed so far, no submit gets far enough to try it again.
        scheduler.signal.notifyIfWork();
        return false;
    }

    /** Waits for room, for that long at most. It may give up sooner. */
    public boolean submitWithin(long space, Object key, KeyNode node, long nanos) throws InterruptedException {
        return (table.find(space, key) == null || books.awaitPermit(Math.min(nanos, RECHECK_NANOS)))
                && Objects.requireNonNull(capacity).take(nanos)
                && submitWithPlace(space, key, node, false);
    }

    /** For a caller that has a place, which is given back unless the task is queued. With force it needs no permit. */
    @SuppressWarnings("NonAtomicVolatileUpdate") // See Capacity.stranded.
    public boolean submitWithPlace(long space, Object key, KeyNode node, boolean force) {
        Capacity bound = Objects.requireNonNull(capacity);
        Worker worker = scheduler.currentWorker();
        Result result = Result.REFUSED;
        try {
            result = add(space, key, node, worker, force);
        } finally {
            if (result == Result.REFUSED) {
                try {
                    bound.free(1);
                } catch (StackOverflowError e) {
                    bound.stranded++;
                }
            }
        }
        return announce(result, worker);
    }

    private Result add(long space, Object key, KeyNode node, @Nullable Worker worker, boolean force) {
        int hash = KeyTable.hash(space, key);
        KeyTable.Stripe stripe = table.stripeOf(hash);
        while (!scheduler.runState.isShutdown()) {
            int version = stripe.version;
            KeyQueue queue = stripe.find(space, key, hash);
            if (queue == null) {
                if (open(stripe, version, new KeyQueue(turns, space, key, hash, node, KeyQueue.QUEUED), worker)) {
                    return Result.OPENED;
                }
            } else if (!books.takePermit(force)) {
                break;
            } else if (queue.append(node)) {
                return Result.APPENDED;
            } else {
                books.freePermit();
                stripe.remove(queue);
            }
        }
        node.queue = null;
        return Result.REFUSED;
    }

    /**
     * Enters a queue into the table, and queues its proxy unless the caller owns it. Nobody can append until then, so a
     * failure here concerns the caller's task alone.
     */
    @SuppressWarnings("NonAtomicVolatileUpdate") // Under the stripe's lock.
    private boolean open(KeyTable.Stripe stripe, int version, KeyQueue queue, @Nullable Worker worker) {
        scheduler.spawner.ensureThread();
        boolean owned = !queue.needsWorker();
        LocalQueue ring = worker == null ? null : worker.ring();
        synchronized (stripe) {
            // Under the lock, so that shutdownNow finds every queue that is accepted.
            if (stripe.version != version || scheduler.runState.isShutdown()) {
                return false;
            }
            stripe.insert(queue);
            boolean queued = false;
            try {
                if (ring != null) {
                    ring.add(queue);
                }
                queued = owned || ring != null || scheduler.queues.global().add(queue);
            } finally {
                if (queued) {
                    queue.tail = queue.first;
                    stripe.version++;
                } else {
                    stripe.remove(queue);
                }
            }
            if (worker != null && ring != null) {
                worker.counts.addSubmitted(1);
            }
            return queued;
        }
    }

    private boolean announce(Result result, @Nullable Worker worker) {
        if (result == Result.APPENDED) {
            books.countFollower(worker);
        }
        if (result == Result.OPENED) {
            scheduler.signal.notifyWork();
        } else if (scheduler.registry.threads() == 0) {
            // The thread that was to come for the key could not be started.
            scheduler.signal.notifyIfWork();
        }
        return result != Result.REFUSED;
    }

    // What the policies for a full pool need

    /** If the key is idle and the pool not shut down, runs the action on this thread as the key's next task. */
    public boolean runIfIdle(long space, Object key, Runnable action) {
        StackRoom.ensure();
        // Before the look at the run state: pairs with Quiescence, which reads the two the other way round.
        books.lentOut.incrementAndGet();
        try {
            KeyQueue queue = openOwned(space, key);
            if (queue == null) {
                return false;
            }
            boolean outer = false;
            try {
                outer = turns.enter(queue);
                action.run();
            } finally {
                turns.leave(queue, outer);
                turns.release(queue, null, true);
            }
            return true;
        } finally {
            books.lentOut.decrementAndGet();
            scheduler.quiescence.check();
        }
    }

    private @Nullable KeyQueue openOwned(long space, Object key) {
        int hash = KeyTable.hash(space, key);
        KeyTable.Stripe stripe = table.stripeOf(hash);
        for (int version = stripe.version; stripe.find(space, key, hash) == null; version = stripe.version) {
            KeyQueue queue = new KeyQueue(turns, space, key, hash, new KeyNode(null), KeyQueue.OWNED);
            if (open(stripe, version, queue, null)) {
                return queue;
            } else if (scheduler.runState.isShutdown()) {
                break;
            }
        }
        return null;
    }

    /** Tells whether a worker may queue one task beyond the bound, because the key has made no room for a long time. */
    public boolean mayPassBound(long space, Object key, boolean outOfPatience) {
        KeyQueue queue = table.find(space, key);
        return queue == null ? outOfPatience : queue.takeAllowance(outOfPatience);
    }

    /** Removes a waiting task, whose place passes to the caller. If followers fill the pool, it is this key's oldest. */
    public @Nullable Runnable evict(long space, Object key) {
        StackRoom.ensure();
        KeyQueue queue = books.isOutOfPermits() && !scheduler.runState.isShutdown() ? table.find(space, key) : null;
        Runnable task = queue == null ? null : books.removeFirst(queue);
        return task != null ? task : scheduler.eviction().takeOldest();
    }
}
