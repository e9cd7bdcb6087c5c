package dev.ringpool.executor.scheduler.state;

import dev.ringpool.executor.scheduler.queue.Capacity;
import dev.ringpool.executor.scheduler.queue.Lanes;
import dev.ringpool.executor.scheduler.queue.QueueEntry;
import dev.ringpool.executor.scheduler.queue.RingChain;
import dev.ringpool.executor.scheduler.queue.SubmissionQueue;
import dev.ringpool.executor.scheduler.support.Settings;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** All the places where a pool's tasks wait, seen as one, and the books on those that leave without running. */
public final class TaskQueues {
    private final Settings settings;
    private final RunState runState;
    private final Slots slots;
    private final WorkerRegistry registry;
    private final @Nullable Capacity capacity;
    private final SubmissionQueue global;

    /** Tombstones made, less those dropped, that are on no worker's count. */
    private final AtomicLong tombstones = new AtomicLong();

    private final AtomicLong removed = new AtomicLong();
    private final AtomicLong requeued = new AtomicLong();

    /** The highest {@link #submittedCount} so far. Raised by any reader. */
    private final AtomicLong mostSubmitted = new AtomicLong();

    // Written under the monitor.
    private volatile @Nullable Lanes lanes;

    /** The global queue and the lanes, in the order that they are served. */
    private volatile SubmissionQueue[] shared;

    /** Null until the first keyed executor is made. */
    private volatile @Nullable Backlog backlog;

    public TaskQueues(
            Settings settings, RunState runState, Slots slots, WorkerRegistry registry, @Nullable Capacity capacity) {
        this.settings = settings;
        this.runState = runState;
        this.slots = slots;
        this.registry = registry;
        this.capacity = capacity;
        this.global = new SubmissionQueue(settings.commitWait(), expectedThreads());
        this.shared = new SubmissionQueue[] {global};
    }

    /** The workers and one submitter. A ring notices by itself when there are more. */
    private int expectedThreads() {
        return registry.target() + 1;
    }

    public SubmissionQueue global() {
        return global;
    }

    /** Returns null until {@link #openLanes}. */
    public @Nullable Lanes lanes() {
        return lanes;
    }

    public synchronized Lanes openLanes() {
        Lanes open = lanes;
        if (open == null) {
            open = new Lanes(settings.commitWait(), expectedThreads());
            shared = new SubmissionQueue[] {open.timers, open.high, global, open.low};
            lanes = open;
            runState.alert();
        }
        return open;
    }

    public @Nullable Backlog backlog() {
        return backlog;
    }

    /** Call before a task enters it. */
    public void setBacklog(Backlog value) {
        backlog = value;
    }

    /** Tells whether tasks may still come back to the queues from a thread that is no worker. */
    public boolean isLentOut() {
        Backlog keyed = backlog;
        return keyed != null && keyed.isLentOut() && !runState.isStopping();
    }

    /** Call after the run state says shutdown. A lane that opens later is refused by that alone. */
    public synchronized void close() {
        global.close();
        if (lanes != null) {
            lanes.high.close();
            lanes.low.close();
        }
    }

    public synchronized void resized() {
        for (SubmissionQueue queue : shared) {
            queue.expectThreads(expectedThreads());
        }
    }

    /** The caller must not change the array. */
    public SubmissionQueue[] shared() {
        return shared;
    }

    /** Tells whether no task, tombstone or fork waits anywhere. */
    public boolean isEmpty() {
        for (SubmissionQueue queue : shared) {
            if (!queue.isEmpty()) {
                return false;
            }
        }
        for (WorkerSlot slot = slots.nextMarked(0); slot != null; slot = slots.nextMarked(slot.index + 1)) {
            if (!slot.ring.isEmpty()) {
                return false;
            }
        }
        return forks() == 0;
    }

    private long forks() {
        long forks = 0;
        for (WorkerHandle at = registry.nextForking(0); at != null; at = registry.nextForking(at.index + 1)) {
            forks += at.forks.size();
        }
        return forks;
    }

    private long entries() {
        long entries = 0;
        for (SubmissionQueue queue : shared) {
            entries += queue.size();
        }
        for (WorkerSlot slot = slots.nextMarked(0); slot != null; slot = slots.nextMarked(slot.index + 1)) {
            entries += slot.ring.size();
        }
        return entries;
    }

    /** Tells whether more tasks, tombstones and forks wait than that. */
    public boolean holdMoreThan(int count) {
        return count <= 0 ? !isEmpty() : entries() + forks() > count;
    }

    /** Tells whether no task or fork waits. Exact at rest. */
    public boolean holdOnlyTombstones() {
        return isEmpty() || entries() + forks() <= tombstones();
    }

    /** Searches for the queue in which a task waits. */
    public @Nullable RingChain<?> holderOf(Object task) {
        for (WorkerSlot slot = slots.nextMarked(0); slot != null; slot = slots.nextMarked(slot.index + 1)) {
            if (slot.ring.holds(task)) {
                return slot.ring;
            }
        }
        for (SubmissionQueue queue : shared) {
            if (queue.holds(task)) {
                return queue;
            }
        }
        return null;
    }

    /** Takes an entry from anywhere. Rings come first, since they hold the older tasks as a rule. */
    public @Nullable Object pollAny() {
        Object task = null;
        for (WorkerSlot slot = slots.nextMarked(0); slot != null && task == null; ) {
            task = slot.ring.poll();
            slot = slots.nextMarked(slot.index + 1);
        }
        SubmissionQueue[] queues = shared;
        for (int i = 0; i < queues.length && task == null; i++) {
            task = queues[i].poll();
        }
        return task;
    }

    /** Settles the books for an entry that left its queue without running. Returns false if it was a tombstone. */
    public boolean withdraw(Object task, boolean freePlace) {
        QueueEntry entry = task instanceof QueueEntry known ? known : null;
        if (entry != null && !entry.withdraw(this)) {
            tombstones.decrementAndGet();
            return false;
        }
        removed.incrementAndGet();
        if (capacity != null && freePlace && (entry == null || entry.holdsPlace())) {
            capacity.free(1);
        }
        return true;
    }

    /** Notes that a cancel has turned a waiting task into a tombstone, or with -1 that the task was never queued. */
    public void countCancelled(int change) {
        removed.addAndGet(change);
        tombstones.addAndGet(change);
    }

    /** Notes that a task has left the backlog without running. */
    public void countRemoved() {
        removed.incrementAndGet();
    }

    /** Notes that a proxy has no tasks left to stand for. */
    public void countTombstone() {
        tombstones.incrementAndGet();
    }

    public void countDropped(int count) {
        tombstones.addAndGet(-count);
    }

    /** Call with 1 before a task goes from one shared queue to another, and with -1 if it has not arrived. */
    public void countRequeued(int change) {
        requeued.addAndGet(change);
    }

    public long tombstones() {
        long count = tombstones.get();
        for (WorkerHandle worker : registry.handles()) {
            count += worker.counts.tombstones();
        }
        return count;
    }

    /** Returns the number of tasks that wait. Exact at rest. */
    public long queuedCount() {
        Backlog keyed = backlog;
        return Math.max(0, entries() - tombstones() + (keyed == null ? 0 : keyed.queued()));
    }

    /** Returns the number of tasks that have been queued. It never falls, and is exact at rest. */
    public long submittedCount() {
        Backlog keyed = backlog;
        long count = keyed == null ? 0 : keyed.submitted();
        for (SubmissionQueue queue : shared) {
            count += queue.addedCount();
        }
        for (WorkerHandle worker : registry.handles()) {
            count += worker.counts.submitted();
        }
        // A move is counted before it is made, and read after it, so the difference may be low but never high.
        return mostSubmitted.accumulateAndGet(count - requeued.get(), Math::max);
    }

    /** Returns the number of tasks that were taken out of a queue again. */
    public long removedCount() {
        return removed.get();
    }
}
