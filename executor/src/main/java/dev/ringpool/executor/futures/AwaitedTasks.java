package dev.ringpool.executor.futures;

import dev.ringpool.executor.scheduler.control.Scheduler;
import dev.ringpool.executor.scheduler.queue.RingChain;
import dev.ringpool.executor.scheduler.state.TombstoneSweeper;
import dev.ringpool.executor.scheduler.state.WorkerHandle;
import dev.ringpool.executor.scheduler.support.SpinPolicy;
import dev.ringpool.executor.scheduler.support.StackRoom;
import dev.ringpool.executor.scheduler.worker.Worker;
import java.util.concurrent.Future;

/**
 * Sees to it that a task starts which a worker waits for with no time limit, whatever the other workers do.
 *
 * <p>If no worker takes the task soon, a spare runs it. The waiter runs it itself, and so shows it its thread-locals
 * and locks, only if no spare can be had or a fixed pool would deadlock here. That is certain in two cases: every worker
 * is in a wait that reordering cannot have caused, or as many tasks as there are workers each wait for a child that is
 * the next of them. From then on the work is {@linkplain Worker#isRecursive recursive}, and its waits run at once.
 */
final class AwaitedTasks {
    /** Far longer than a free worker needs to come, and short beside a delay that people notice. */
    private static final long PATIENCE_NANOS = 20_000_000;

    /** The patience while a worker is on its way, or where one more spare is unlikely to help. */
    private static final long LONGEST_PATIENCE_NANOS = 1_000_000_000;

    /** For this long after a wait, tasks count as blocking, and the next spare comes without delay. */
    private static final long MEMORY_NANOS = 100_000_000;

    /** How soon a waiter notices that all others now wait too, or that a pause is over. */
    private static final long LONGEST_RECHECK_NANOS = 5_000_000;

    /** Leaves each of these levels 8 KB of a default stack. Deeper work moves to a spare's. */
    private static final int MAX_DEPTH = 128;

    private static final long ONE_WAIT = (1L << Integer.SIZE) + 1;

    /** What the workers as a whole are doing. */
    private enum Workers {
        SOME_WORK,
        ALL_WAIT,
        ALL_WAIT_IN_ORDER
    }

    private final TaskFuture<?> future;
    private final Worker worker;
    private final PoolFutures pool;
    private final Scheduler scheduler;
    private final boolean dependant;

    /** Whether the task is surely newer than the waiter, and would still be queued in a fixed pool too. */
    private final boolean inOrder;

    private boolean catchingUp;

    private AwaitedTasks(TaskFuture<?> future, Worker worker, boolean dependant) {
        this.future = future;
        this.worker = worker;
        this.pool = future.pool;
        this.scheduler = pool.scheduler;
        this.dependant = dependant;
        this.inOrder = worker.isRecursive()
                || (worker.handle.errand() == null
                        ? !worker.handle.outOfOrder && (future.origin & Worker.IN_RING) == 0
                        : worker.spareMark != 0 && (future.origin & ~SpareRun.ORIGIN_FLAGS) == worker.spareMark);
    }

    /**
     * Returns once the task has started. If it was started for this waiter, that is once it is done.
     *
     * @param dependant whether an interrupt of the waiter cancels the task
     * @param untilDone whether to wait until it is done in any case
     */
    static void await(TaskFuture<?> future, Worker worker, boolean dependant, boolean untilDone)
            throws InterruptedException {
        if (worker.isRecursive() && future.isQueued() && mayNest(future, worker)) {
            runHere(future, worker, dependant);
        }
        if (untilDone ? !future.isDone() : future.isQueued()) {
            new AwaitedTasks(future, worker, dependant).countedWait(untilDone);
        }
    }

    private static boolean mayNest(TaskFuture<?> future, Worker worker) {
        return worker.interrupts.depth() < MAX_DEPTH
                && !hasDeadline(future, worker)
                && !future.pool.scheduler.runState.isHalted();
    }

    /** A cancel at the deadline could not end a wait that runs the task. */
    private static boolean hasDeadline(TaskFuture<?> future, Worker worker) {
        return worker.deadlines > 0 || future.hasDeadline();
    }

    private static void runHere(TaskFuture<?> future, Worker worker, boolean dependant) throws InterruptedException {
        Waiting.throwIfInterrupted();
        boolean recursive = worker.isRecursive();
        worker.setRecursive(true);
        try {
            future.runInside(worker, true, dependant);
        } finally {
            worker.setRecursive(recursive);
        }
        countTombstone(future, worker);
    }

    private static void countTombstone(TaskFuture<?> future, Worker worker) {
        TombstoneSweeper sweeper = worker.sweeper;
        if (sweeper == null) {
            sweeper = new TombstoneSweeper(future.pool.scheduler.queues, future.pool.scheduler.slots);
            worker.sweeper = sweeper;
        }
        sweeper.count((future.origin & Worker.IN_RING) != 0 ? worker.handle.slot() : null);
    }

    private void countedWait(boolean untilDone) throws InterruptedException {
        StackRoom.ensure();
        WorkerHandle self = worker.handle;
        Future<?> outer = self.awaited;
        boolean outerInOrder = self.awaitsInOrder;
        self.awaitsInOrder = inOrder;
        self.awaited = future;
        pool.waits.addAndGet(outer == null ? ONE_WAIT : ONE_WAIT - 1);
        try {
            long start = System.nanoTime();
            scheduler.runState.keepOrder(start, MEMORY_NANOS);
            if (future instanceof OrderedFuture<?> ordered) {
                awaitTurn(ordered, start);
            }
            if ((awaitStart(start) || untilDone) && !future.isDone()) {
                self.sleepsFor = future;
                Waiting.spinThenPark(future, worker.waitSpin, Long.MAX_VALUE);
            }
        } finally {
            self.sleepsFor = null;
            pool.waits.addAndGet(outer == null ? -1 : 0);
            self.awaitsInOrder = outerInOrder;
            self.awaited = outer;
        }
    }

    /** Returns whether the task was started for this waiter. */
    private boolean awaitStart(long start) throws InterruptedException {
        for (long waited = 0; future.isQueued(); waited = System.nanoTime() - start) {
            Waiting.throwIfInterrupted();
            if (!scheduler.runState.isHalted() && tryToStart(start, waited)) {
                return true;
            } else if (waited < SpinPolicy.SPIN_NANOS) {
                SpinPolicy.pause(waited);
            } else {
                Waiting.park(future, Math.min(waited, LONGEST_RECHECK_NANOS));
            }
        }
        return false;
    }

    private boolean tryToStart(long start, long waited) throws InterruptedException {
        Workers workers = workers();
        boolean deadlock = worker.isRecursive()
                || (inOrder
                        && (workers == Workers.ALL_WAIT_IN_ORDER || worker.waitChain >= scheduler.registry.target()));
        if (deadlock && mayNest(future, worker)) {
            runHere(future, worker, dependant);
            return !future.isQueued();
        }
        if (!deadlock && isInChain() && waited < LONGEST_PATIENCE_NANOS && catchesUp(workers)) {
            return false;
        }
        if (!deadlock && !isSpareDue(workers, start, waited)) {
            return false;
        }
        SpareRun spare = new SpareRun(future, inOrder ? worker.waitChain + 1 : 1, deadlock);
        if (scheduler.signal.callSpare(spare)) {
            worker.lastSpare = spare;
            pool.lastSpare = start + waited;
            countTombstone(future, worker);
            return true;
        }
        // Past the depth cap the stack is risked only if no worker is left that could come.
        if (mayNest(future, worker) || (!hasDeadline(future, worker) && workers != Workers.SOME_WORK)) {
            runHere(future, worker, dependant);
        }
        return !future.isQueued();
    }

    /** Tells whether the waiter runs on a spare because it was awaited itself, and waits for a task not its own. */
    private boolean isInChain() {
        return worker.spareMark != 0 && !inOrder;
    }

    /** Returns whether some thread is working toward the task, from the front of its queue. */
    private boolean catchesUp(Workers workers) {
        if (workers != Workers.SOME_WORK && !catchingUp) {
            RingChain<?> queue = scheduler.queues.holderOf(future);
            catchingUp = queue != null && scheduler.signal.callSpare(new CatchUp(future, queue));
        }
        return workers == Workers.SOME_WORK || catchingUp;
    }

    /** The earlier tasks may be anybody's, so the waiter runs them only if no spare can be had. */
    private void awaitTurn(OrderedFuture<?> ordered, long start) throws InterruptedException {
        for (long waited = 0; ordered.isInLine(); waited = System.nanoTime() - start) {
            Waiting.throwIfInterrupted();
            if (ordered.needsWorker() && !scheduler.runState.isHalted() && tryToAdvance(ordered, start, waited)) {
                continue;
            }
            if (waited < SpinPolicy.SPIN_NANOS) {
                SpinPolicy.pause(waited);
            } else {
                // The line may need a worker again, when its turn ends.
                worker.handle.sleepsFor = future;
                Waiting.park(future, Math.min(waited, LONGEST_RECHECK_NANOS));
                worker.handle.sleepsFor = null;
            }
        }
    }

    private boolean tryToAdvance(OrderedFuture<?> ordered, long start, long waited) {
        Workers workers = workers();
        if (!isSpareDue(workers, start, waited)) {
            return false;
        }
        if (ordered.callSpare(worker)) {
            pool.spares.incrementAndGet();
            pool.lastSpare = start + waited;
            return true;
        }
        boolean mayRun = mayNest(future, worker) || (!hasDeadline(future, worker) && workers != Workers.SOME_WORK);
        if (mayRun) {
            ordered.runFirst(worker);
        }
        return mayRun;
    }

    private boolean isSpareDue(Workers workers, long start, long waited) {
        if (workers != Workers.SOME_WORK) {
            return true;
        }
        if (scheduler.signal.isWorkerComing()) {
            return waited >= LONGEST_PATIENCE_NANOS && !scheduler.settings.strictOrder();
        }
        if (scheduler.settings.strictOrder()) {
            // As in a fixed pool, unless threads are missing that cannot be had.
            return waited >= LONGEST_PATIENCE_NANOS && scheduler.registry.heldSlots() < scheduler.registry.target();
        }
        if (isSpareInUse()) {
            // Spares would pile up behind tasks that ignore a cancel.
            return waited >= LONGEST_PATIENCE_NANOS;
        }
        boolean again = inOrder && pool.spares.get() != 0 && start - pool.lastSpare < MEMORY_NANOS;
        return waited >= (again ? SpinPolicy.SPIN_NANOS : PATIENCE_NANOS);
    }

    private boolean isSpareInUse() {
        if (worker.lastSpare != null && worker.lastSpare.isDone()) {
            worker.lastSpare = null;
        }
        return worker.lastSpare != null;
    }

    private Workers workers() {
        long waits = pool.waits.get();
        int target = scheduler.registry.target();
        if ((int) waits < target) {
            return Workers.SOME_WORK;
        }
        int waiting = 0;
        // In a fixed pool a spare's task would have a worker, and free it again. Read first, since it may end a wait.
        boolean allInOrder = scheduler.registry.awake() <= target;
        for (WorkerHandle other : scheduler.registry.handles()) {
            Future<?> awaited = other.awaited;
            if (other.slot() != null && awaited != null && !awaited.isDone()) {
                waiting++;
                allInOrder &= other.awaitsInOrder;
            }
        }
        // If a wait has begun meanwhile, its worker may just have finished a future that was seen unfinished.
        if (waiting < target || pool.waits.get() != waits) {
            return Workers.SOME_WORK;
        }
        return allInOrder ? Workers.ALL_WAIT_IN_ORDER : Workers.ALL_WAIT;
    }
}
