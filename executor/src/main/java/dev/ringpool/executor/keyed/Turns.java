package dev.ringpool.executor.keyed;

import dev.ringpool.executor.futures.PoolFutures;
import dev.ringpool.executor.futures.TaskFuture;
import dev.ringpool.executor.scheduler.control.Scheduler;
import dev.ringpool.executor.scheduler.queue.Lanes;
import dev.ringpool.executor.scheduler.state.RunState;
import dev.ringpool.executor.scheduler.state.TaskQueues;
import dev.ringpool.executor.scheduler.state.TombstoneSweeper;
import dev.ringpool.executor.scheduler.support.SpinPolicy;
import dev.ringpool.executor.scheduler.support.StackRoom;
import dev.ringpool.executor.scheduler.worker.Worker;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * What the owner of a {@link KeyQueue} does. It runs tasks for one <i>turn</i>, and then closes the queue or sends it
 * to the back of the global queue, so that a busy key shares the workers with everything else.
 */
@SuppressWarnings("ReferenceEquality") // Nodes are told apart by identity.
final class Turns {
    /** While other work waits, a turn ends after this long. It spreads the way round the queue to under 1%. */
    private static final long TURN_NANOS = 50_000;

    /** The most tasks between two reads of the clock, which costs more than a short task. */
    private static final int MAX_STRIDE = 16;

    /** Without the batch delay, the serial workload loses a third of its speed. */
    private static final long LONGEST_BATCH_DELAY_NANOS = 8_000;

    /** About a cache miss there and back, so a short run of tasks earns only a short delay. */
    private static final long BATCH_DELAY_NANOS_PER_TASK = 400;

    /** Whether this thread is inside a keyed task of a bounded pool. Others may then wait for it to make room. */
    private static final ThreadLocal<Boolean> HOLDS_KEY = new ThreadLocal<>();

    final PoolFutures futures;
    final boolean bounded;
    private final Scheduler scheduler;
    private final RunState runState;
    private final TaskQueues queues;
    private final KeyTable table;
    private final KeyBooks books;
    private final TombstoneSweeper sweeper;
    private final boolean strictOrder;

    Turns(PoolFutures futures, KeyTable table, KeyBooks books) {
        this.futures = futures;
        this.scheduler = futures.scheduler;
        this.runState = scheduler.runState;
        this.queues = scheduler.queues;
        this.table = table;
        this.books = books;
        this.sweeper = new TombstoneSweeper(queues, scheduler.slots);
        this.bounded = scheduler.capacity != null;
        this.strictOrder = scheduler.settings.strictOrder();
    }

    static boolean holdsKey() {
        return Boolean.TRUE.equals(HOLDS_KEY.get());
    }

    /** For the worker that has taken the proxy from a queue. */
    void serve(KeyQueue queue, Worker worker) {
        if (dequeue(queue, worker)) {
            takeTurn(queue, worker, null);
        }
    }

    /** Returns whether the caller has become the owner. */
    private boolean dequeue(KeyQueue queue, @Nullable Worker worker) {
        int before = queue.dequeue();
        if ((before & KeyQueue.TOMBSTONE) != 0) {
            queues.countDropped(1);
        } else {
            books.countSurplus(worker, 1);
        }
        return (before & KeyQueue.OWNED) == 0;
    }

    /** Runs tasks as the worker's outermost, and lets go. With a future, the turn lasts until that is done. */
    void takeTurn(KeyQueue queue, Worker worker, @Nullable Future<?> awaited) {
        boolean released = false;
        while (!released) {
            boolean outer = enter(queue);
            try {
                runTasks(queue, worker, awaited);
            } finally {
                leave(queue, outer);
                released = tryRelease(queue, worker, true);
            }
        }
    }

    private void runTasks(KeyQueue queue, Worker worker, @Nullable Future<?> awaited) {
        long start = System.nanoTime();
        long ran = 0;
        long nextLook = 1;
        // The head shares a cache line with the tail, so it follows only now and then.
        KeyNode node = queue.head;
        // Before each node, so that no task starts after shutdownNow has taken an earlier one.
        while (!runState.isHalted()) {
            Runnable task = books.take(queue, node, worker);
            if (task != null) {
                if (bounded) {
                    // Evictions and cancels unlink only what follows the head.
                    queue.moveHead(node);
                }
                run(task, node, worker);
                ran++;
            }
            KeyNode next = node.next;
            if (next == null && ran > 1 && awaited == null && queues.isEmpty()) {
                next = afterBatchDelay(node, ran);
            }
            if (next == null || next == KeyNode.CLOSED) {
                break;
            }
            node = next;
            if (awaited != null ? awaited.isDone() : ran > 0 && (strictOrder || isWorkerWanted())) {
                break;
            }
            noteReordering();
            if (ran == nextLook) {
                queue.moveHead(node);
                long now = System.nanoTime();
                long spent = now - start;
                if (spent < TURN_NANOS) {
                    nextLook += Math.max(1, Math.min(MAX_STRIDE, (TURN_NANOS - spent) * ran / (spent + 1)));
                } else if (awaited != null || queues.isEmpty()) {
                    start = now;
                    ran = 0;
                    nextLook = 1;
                } else {
                    break;
                }
            }
        }
        queue.moveHead(node);
    }

    /** Lets a streaming submitter get ahead, instead of closing its queue for each few tasks. */
    private static @Nullable KeyNode afterBatchDelay(KeyNode last, long ran) {
        long delay = Math.min(LONGEST_BATCH_DELAY_NANOS, BATCH_DELAY_NANOS_PER_TASK * ran);
        for (long start = System.nanoTime(); System.nanoTime() - start < delay; ) {
            Thread.onSpinWait();
        }
        return last.next;
    }

    /** A key's next task passes older tasks within a turn, and is passed by newer ones between two turns. */
    private void noteReordering() {
        if (!strictOrder) {
            scheduler.monitor.watchGlobalQueue();
        }
    }

    /** Due timers and high tasks wait for one task only, and so does a worker that is one too many. */
    private boolean isWorkerWanted() {
        Lanes lanes = queues.lanes();
        return scheduler.registry.hasSurplus() || (lanes != null && !(lanes.high.isEmpty() && lanes.timers.isEmpty()));
    }

    /** Does for one task what the worker's loop does for one from a queue. */
    private void run(Runnable task, KeyNode node, Worker worker) {
        if (Thread.interrupted() && runState.isStopping()) {
            Thread.currentThread().interrupt();
        }
        worker.counts.addStarted();
        try {
            if (task instanceof KeyedFuture<?> future && future.isIn(node)) {
                future.runInTurn(worker);
            } else {
                worker.taskStarts(true);
                task.run();
                worker.counts.addCompleted();
            }
        } catch (Throwable failure) {
            worker.counts.addFailed();
            worker.counts.addCompleted();
            scheduler.log.uncaught(failure);
        }
        worker.taskEnds();
    }

    /** Runs the key's oldest task inside the worker's current one. Does nothing if the key has an owner. */
    void runFirstInside(KeyQueue queue, Worker worker) {
        // The future probes again, when the task has left its node and would be lost.
        StackRoom.ensureForNestedProbe();
        if (!queue.borrow()) {
            return;
        }
        boolean outer = false;
        try {
            outer = enter(queue);
            KeyNode node = queue.firstWaiting();
            Runnable task = node == null || runState.isHalted() ? null : books.take(queue, node, worker);
            if (node != null && task != null) {
                queue.moveHead(node);
                books.freePlace();
                runInside(task, worker);
            }
        } finally {
            leave(queue, outer);
            release(queue, worker, true);
        }
    }

    private void runInside(Runnable task, Worker worker) {
        // A future keeps its task's interrupts apart from those of the task around it.
        TaskFuture<?> apart = task instanceof TaskFuture<?> future ? future : new TaskFuture<>(futures, task, task);
        apart.run();
        Throwable failure = apart.failure();
        if (failure != null) {
            worker.counts.addFailed();
        }
        worker.counts.addCompleted();
        if (failure != null && apart != task) {
            scheduler.log.uncaught(failure);
        }
    }

    /** Call before the owner runs a task. Returns what {@link #leave} needs. */
    boolean enter(KeyQueue queue) {
        queue.runner = Thread.currentThread();
        if (!bounded) {
            return false;
        }
        boolean outer = holdsKey();
        HOLDS_KEY.set(true);
        return outer;
    }

    void leave(KeyQueue queue, boolean outer) {
        queue.runner = null;
        if (bounded) {
            HOLDS_KEY.set(outer);
        }
    }

    /** Owner only: lets go. A caller that holds a lock must not {@code signal}, since that may start a thread. */
    void release(KeyQueue queue, @Nullable Worker worker, boolean signal) {
        while (!tryRelease(queue, worker, signal)) {
            SpinPolicy.pause(Long.MAX_VALUE);
        }
    }

    /** Returns false if the caller is still the owner, since the global queue had no memory to grow. */
    private boolean tryRelease(KeyQueue queue, @Nullable Worker worker, boolean signal) {
        if (queue.close()) {
            table.remove(queue);
            if (queue.abandonProxy()) {
                books.countSurplus(worker, 1);
                queues.countTombstone();
                sweeper.count(null);
            }
            return true;
        }
        if (queue.disown()) {
            try {
                // This fails only after shutdownNow, which takes the tasks from the table.
                queues.countRequeued(1);
                if (!queues.global().add(queue) && !scheduler.handOver(queue, false)) {
                    queues.countRequeued(-1);
                    return true;
                }
            } catch (OutOfMemoryError e) {
                queues.countRequeued(-1);
                return (queue.dequeue() & KeyQueue.OWNED) != 0;
            }
            books.countSurplus(worker, -1);
            if (signal) {
                scheduler.signal.notifyWork();
                noteReordering();
            }
        }
        return true;
    }

    /** For {@code shutdownNow}, which has drained the queue, and counts its proxy off as a tombstone. */
    void withdraw(KeyQueue queue) {
        dequeue(queue, null);
        queues.countTombstone();
    }

    /** The caller holds the lock of {@code Quiescence}, and signals afterwards. */
    @Nullable
    Runnable evictThroughProxy(KeyQueue queue) {
        boolean owner = dequeue(queue, null);
        try {
            return books.removeFirst(queue);
        } finally {
            if (owner) {
                release(queue, null, false);
            }
        }
    }

    /** Frees a waiting task's place, and the key's memory if it has no other. Returns false if the task has left. */
    boolean remove(KeyQueue queue, KeyNode node) {
        StackRoom.ensure();
        if (books.take(queue, node, null) == null) {
            return false;
        }
        queues.countRemoved();
        books.freePlace();
        queue.countCancel();
        if (queue.needsWorker() && queue.firstWaiting() == null) {
            // The lock keeps shutdown from finding the pool empty while this thread owns the queue.
            synchronized (scheduler.quiescence) {
                if (queue.borrow()) {
                    release(queue, null, false);
                }
            }
            scheduler.signal.notifyIfWork();
            scheduler.quiescence.check();
        }
        return true;
    }
}
