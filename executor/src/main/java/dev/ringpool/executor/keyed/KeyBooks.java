package dev.ringpool.executor.keyed;

import dev.ringpool.executor.scheduler.control.Scheduler;
import dev.ringpool.executor.scheduler.queue.Capacity;
import dev.ringpool.executor.scheduler.state.Backlog;
import dev.ringpool.executor.scheduler.state.Errand;
import dev.ringpool.executor.scheduler.state.WorkerHandle;
import dev.ringpool.executor.scheduler.support.StackRoom;
import dev.ringpool.executor.scheduler.worker.Worker;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Counts a pool's keyed tasks toward its statistics and its bound, and takes them out again for the scheduler.
 *
 * <p>The queues count a proxy as one task, which is right for a key with one. The <i>surplus</i> is what they miss.
 * In a bounded pool each task holds a place. A <i>follower</i>, which was submitted behind another task of its key,
 * needs a permit as well, so that no key's backlog takes the places that are kept for free workers.
 */
@SuppressWarnings("ReferenceEquality") // Nodes are told apart by identity.
final class KeyBooks implements Backlog {
    /** A spare goes on this long, even if workers move again: they would soon stop at the next tasks that wait. */
    private static final long CATCH_UP_NANOS = 1_000_000_000;

    /** The queues whose owner may be no worker. */
    final AtomicInteger lentOut = new AtomicInteger();

    private final Scheduler scheduler;
    private final KeyTable table;
    private final @Nullable Permits permits;

    // Workers use their own counters in place of these.
    private final LongAdder followers = new LongAdder();
    private final LongAdder surplus = new LongAdder();

    KeyBooks(Scheduler scheduler, KeyTable table) {
        this.scheduler = scheduler;
        this.table = table;
        this.permits = scheduler.capacity == null ? null : new Permits(scheduler.capacity.limit());
    }

    void countFollower(@Nullable Worker worker) {
        if (worker == null) {
            followers.increment();
        } else {
            worker.counts.addSubmitted(1);
            worker.counts.addKeyedSurplus(1);
        }
    }

    /** Call with 1 when a proxy leaves the queues, and with -1 when it comes back. */
    void countSurplus(@Nullable Worker worker, int change) {
        if (worker == null) {
            surplus.add(change);
        } else {
            worker.counts.addKeyedSurplus(change);
        }
    }

    boolean takePermit(boolean force) {
        return permits == null || permits.tryAcquire() || (force && permits.overdraw());
    }

    void freePermit() {
        if (permits != null) {
            permits.release();
        }
    }

    /** Returns whether a permit was free within that time. */
    boolean awaitPermit(long nanos) throws InterruptedException {
        boolean free = permits == null || permits.tryAcquire(nanos, TimeUnit.NANOSECONDS);
        if (free) {
            freePermit();
        }
        return free;
    }

    boolean isOutOfPermits() {
        return permits != null && permits.availablePermits() <= 0;
    }

    /** Returns the node's task, which keeps its place, or null if another thread has it. */
    @Nullable
    Runnable take(KeyQueue queue, KeyNode node, @Nullable Worker worker) {
        Runnable task = node.take();
        if (task != null) {
            countSurplus(worker, -1);
            if (permits != null && node != queue.first) {
                permits.release();
            }
        }
        return task;
    }

    /** Like {@link #take}, for the oldest task, which will not run. */
    @Nullable
    Runnable removeFirst(KeyQueue queue) {
        for (KeyNode node = queue.firstWaiting(); node != null; node = queue.firstWaiting()) {
            Runnable task = take(queue, node, null);
            if (task != null) {
                scheduler.queues.countRemoved();
                return task;
            }
        }
        return null;
    }

    /** The caller has made sure of its stack before it took the task. */
    void freePlace() {
        Capacity capacity = scheduler.capacity;
        if (capacity != null) {
            capacity.freeUnchecked(1);
        }
    }

    @Override
    public long submitted() {
        return followers.sum();
    }

    @Override
    public long queued() {
        // The followers come first, so that a race errs towards too few.
        long count = followers.sum() + surplus.sum();
        for (WorkerHandle worker : scheduler.registry.handles()) {
            count += worker.counts.keyedSurplus();
        }
        return count;
    }

    @Override
    public boolean isLentOut() {
        return lentOut.get() > 0;
    }

    @Override
    public @Nullable Runnable evict() {
        for (KeyQueue queue : table.queues()) {
            Runnable task = removeFirst(queue);
            if (task != null) {
                return task;
            }
        }
        return null;
    }

    @Override
    public int removeIf(Predicate<Runnable> filter, int most) {
        int removed = 0;
        for (KeyQueue queue : table.queues()) {
            for (KeyNode node = queue.firstWaiting(); node != null && removed < most; node = queue.waitingAfter(node)) {
                Runnable task = node.peek();
                removed += task != null && filter.test(task) && queue.turns.remove(queue, node) ? 1 : 0;
            }
        }
        return removed;
    }

    @Override
    public void drainTo(List<Runnable> target) {
        StackRoom.ensure();
        for (KeyQueue queue : table.queues()) {
            while (!queue.close()) {
                Runnable task = removeFirst(queue);
                if (task != null) {
                    target.add(task);
                    freePlace();
                }
            }
            table.remove(queue);
        }
    }

    @Override
    public @Nullable Errand catchUp() {
        Queue<KeyQueue> behind = new ArrayDeque<>(table.queues());
        behind.removeIf(queue -> !(queue.needsWorker() && queue.overtaken));
        return behind.isEmpty() ? null : new SpareJob(spare -> takeTurns(behind, spare));
    }

    private void takeTurns(Queue<KeyQueue> behind, Worker spare) {
        long start = System.nanoTime();
        while (!behind.isEmpty() && System.nanoTime() - start < CATCH_UP_NANOS && !scheduler.runState.isHalted()) {
            KeyQueue queue = behind.remove();
            if (queue.borrow()) {
                queue.turns.takeTurn(queue, spare, null);
                behind.add(queue);
            }
        }
    }

    @SuppressWarnings("serial")
    private static final class Permits extends Semaphore {
        Permits(int permits) {
            super(permits);
        }

        boolean overdraw() {
            reducePermits(1);
            return true;
        }
    }
}
