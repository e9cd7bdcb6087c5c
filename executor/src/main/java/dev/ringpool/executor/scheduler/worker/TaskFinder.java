package dev.ringpool.executor.scheduler.worker;

import dev.ringpool.executor.scheduler.queue.Lanes;
import dev.ringpool.executor.scheduler.queue.LocalQueue;
import dev.ringpool.executor.scheduler.queue.SubmissionQueue;
import dev.ringpool.executor.scheduler.signal.StandstillMonitor;
import dev.ringpool.executor.scheduler.state.RunState;
import dev.ringpool.executor.scheduler.state.Slots;
import dev.ringpool.executor.scheduler.state.TaskQueues;
import dev.ringpool.executor.scheduler.state.WorkerHandle;
import dev.ringpool.executor.scheduler.state.WorkerRegistry;
import dev.ringpool.executor.scheduler.state.WorkerSlot;
import dev.ringpool.executor.scheduler.support.Padded;
import dev.ringpool.executor.scheduler.support.Settings;
import dev.ringpool.queues.MpmcRingQueue;
import dev.ringpool.queues.SpmcRingQueue;
import org.jspecify.annotations.Nullable;

/**
 * Chooses a worker's next task, and where the tasks that it submits go. Owner only.
 *
 * <p>The global queue gives one task per claim, so its tasks start in order. While tasks are short, nested ones go to
 * the slot's ring, and the ring, a stuck worker's ring and the global queue take turns, a stride each. Otherwise nested
 * tasks join the global queue, and what is left in rings comes first, since it is older.
 */
public final class TaskFinder extends Padded {
    /** While rings come first, the global queue still has one turn in this many, in case some task keeps them full. */
    private static final int GLOBAL_TURN_AMONG_LONG_TASKS = 32;

    private final Settings settings;
    private final RunState runState;
    private final WorkerRegistry registry;
    private final Slots slots;
    private final TaskQueues queues;
    private final SubmissionQueue global;
    private final StandstillMonitor monitor;
    private final Stealer stealer;
    private final WorkerHandle self;
    private final TaskLengthEstimate estimate = new TaskLengthEstimate();
    private final LaneTurns laneTurns = new LaneTurns();

    // The short way: the ring that gave the last task, if any. It is open until a new alert, or a task in a lane.
    private @Nullable SpmcRingQueue<Object> localSource;
    private @Nullable MpmcRingQueue<Object> globalSource;

    // The same for submits.
    private @Nullable LocalQueue pushTarget;
    private int pushAlerts;

    // What the last look has found.
    private int lookAlerts;
    private @Nullable Lanes lanes;
    private boolean mayReorder;
    private @Nullable WorkerSlot stuck;
    private boolean stuckFirst;
    private boolean globalFirst;
    private int turn;
    private long lastPatrol = System.nanoTime();

    private boolean leftToOwner;

    public TaskFinder(
            Settings settings,
            RunState runState,
            WorkerRegistry registry,
            Slots slots,
            TaskQueues queues,
            StandstillMonitor monitor,
            Stealer stealer,
            WorkerHandle self) {
        this.settings = settings;
        this.runState = runState;
        this.registry = registry;
        this.slots = slots;
        this.queues = queues;
        this.global = queues.global();
        this.monitor = monitor;
        this.stealer = stealer;
        this.self = self;
    }

    /** The short way to the task after the one that has just ended: the same ring again, while the stride lasts. */
    @Nullable
    Object nextInStride() {
        estimate.tick();
        if (!isShortWayOpen()) {
            return null;
        }
        SpmcRingQueue<Object> ring = localSource;
        MpmcRingQueue<Object> shared = globalSource;
        return ring != null ? ring.poll() : shared != null ? shared.poll() : null;
    }

    private boolean isShortWayOpen() {
        Lanes open = lanes;
        return !estimate.isStrideOver() && runState.alerts() == lookAlerts && (open == null || open.areEmpty());
    }

    /** The long way, for when {@link #nextInStride} has found nothing. Returns null if the worker has to search. */
    @Nullable
    Object next() {
        return select(false);
    }

    /** Looks everywhere for a task. */
    @Nullable
    Object search() {
        return select(true);
    }

    /** Tells whether the last search has found only a task that its owner was about to run. */
    boolean leftTaskToOwner() {
        return leftToOwner;
    }

    private @Nullable Object select(boolean everywhere) {
        WorkerSlot slot = self.slot();
        int alerts = runState.alerts();
        // After the load of the alerts, so that a later change is met on the short way.
        if (slot == null || mustStepBack()) {
            return null;
        }
        if (!everywhere && (alerts != lookAlerts || estimate.isStrideOver())) {
            look(slot, alerts);
        }
        Lanes open = queues.lanes();
        lanes = open;
        if (open != null && !open.areEmpty()) {
            return selectWithLanes(open, slot, everywhere);
        }
        laneTurns.endStreaks();
        return fromQueues(slot, everywhere);
    }

    private @Nullable Object selectWithLanes(Lanes open, WorkerSlot slot, boolean everywhere) {
        Object task = fromLane(laneTurns.next(open), open, slot);
        if (task != null) {
            return task;
        }
        // Forks and the tasks in other rings rank above low ones too.
        task = fromQueues(slot, everywhere || !open.low.isEmpty());
        if (task != null && !open.timers.isEmpty() && !settings.strictOrder()) {
            // It has passed a due timer.
            leaveOrder(slot);
        }
        return task != null ? task : fromLane(LaneTurns.anyWithTask(open), open, slot);
    }

    boolean mustStepBack() {
        return runState.isHalted() || registry.hasSurplus();
    }

    private @Nullable Object fromQueues(WorkerSlot slot, boolean everywhere) {
        Object task = globalFirst ? fromGlobal() : stuckFirst ? steal(stuck, slot) : null;
        if (task == null) {
            task = fromOwnRing(slot);
        }
        if (task == null && !mayReorder) {
            task = steal(stuck, slot);
        }
        if (task == null) {
            task = fromGlobal();
        }
        if (task == null && everywhere) {
            WorkerSlot victim = stealer.findVictim(slot);
            leftToOwner = victim != null && stealer.ownerKeepsUp(victim);
            task = leftToOwner ? null : steal(victim, slot);
        }
        if (task == null && everywhere) {
            shutShortWays();
            task = stealer.stealFork();
        }
        return task;
    }

    private @Nullable Object fromOwnRing(WorkerSlot slot) {
        Object task = slot.ring.poll();
        if (task != null) {
            leaveOrder(slot);
            localSource = slot.ring.oldestRing();
        }
        return task;
    }

    private @Nullable Object fromGlobal() {
        Object task = global.poll();
        if (task != null && globalSource == null) {
            shutShortWays();
            rejoinOrder();
        }
        if (task != null) {
            globalSource = global.oldestRing();
        }
        return task;
    }

    private @Nullable Object steal(@Nullable WorkerSlot victim, WorkerSlot slot) {
        if (victim == null || victim.ring.isEmpty()) {
            return null;
        }
        leaveOrder(slot);
        if (estimate.areTiny() && !runState.keepsOrder(slot.lastLook()) && slot.ring.isEmpty()) {
            return stealer.stealHalf(victim, slot);
        }
        return stealer.stealOne(victim);
    }

    private @Nullable Object fromLane(@Nullable SubmissionQueue lane, Lanes lanes, WorkerSlot slot) {
        Object task = lane == null ? null : lane.poll();
        if (task != null && lane == lanes.timers && !global.isEmpty() && !settings.strictOrder()) {
            leaveOrder(slot);
        } else if (task != null) {
            // Priorities are an order that the user has asked for.
            shutShortWays();
            rejoinOrder();
        }
        return task;
    }

    private void leaveOrder(WorkerSlot slot) {
        localSource = null;
        globalSource = null;
        monitor.watch(slot);
        if (!self.outOfOrder) {
            self.outOfOrder = true;
        }
    }

    private void rejoinOrder() {
        if (self.outOfOrder) {
            self.outOfOrder = false;
        }
    }

    private void shutShortWays() {
        localSource = null;
        globalSource = null;
        pushTarget = null;
    }

    /** Reads the clock between two tasks, and decides whose turn the next stride is. */
    private void look(WorkerSlot slot, int alerts) {
        long now = System.nanoTime();
        boolean alerted = alerts != lookAlerts;
        lookAlerts = alerts;
        estimate.measure(now);
        slot.noteLook(now);
        judgeTasks(now);
        if (alerted || !mayReorder || now - lastPatrol >= Stealer.STUCK_NANOS) {
            patrol(slot, now);
        }
        turn = (turn + 1) % (3 * GLOBAL_TURN_AMONG_LONG_TASKS);
        boolean orphan = stuck != null && !stuck.isOwned();
        globalFirst = !orphan && turn % (mayReorder ? 3 : GLOBAL_TURN_AMONG_LONG_TASKS) == 0;
        stuckFirst = orphan || turn % 3 == 1;
    }

    private void judgeTasks(long now) {
        mayReorder = estimate.areShort() && !runState.keepsOrder(now);
        if (!mayReorder) {
            pushTarget = null;
        }
    }

    private void patrol(WorkerSlot slot, long now) {
        if (stuck == null || !Stealer.isStuck(stuck, now) || stuck.ring.isEmpty() || stuck.isOwned()) {
            stuck = stealer.findStuck(slot, now);
        }
        if (pushTarget == null && slot.ring.isEmpty()) {
            slots.mark(slot, false);
        }
        if (now - lastPatrol >= Stealer.STUCK_NANOS) {
            lastPatrol = now;
            try {
                global.review(now);
                slot.ring.review(now);
            } catch (OutOfMemoryError e) {
                // The large ring stays, and the next review tries again.
            }
        }
    }

    /** The worker has run out of tasks. */
    void idleFrom(long now) {
        estimate.measure(now);
    }

    /** The worker has a task again. */
    void idleUntil(long now) {
        estimate.skipIdleTime(now);
        judgeTasks(now);
        WorkerSlot slot = self.slot();
        if (slot != null) {
            slot.noteLook(now);
        }
    }

    /** Call whenever the worker's slot has changed. */
    void slotChanged() {
        shutShortWays();
        stuck = null;
        globalFirst = false;
        WorkerSlot slot = self.slot();
        if (slot != null && self.counts.isBusy() && (self.outOfOrder || !slot.ring.isEmpty())) {
            monitor.watch(slot);
        }
    }

    /** Notes that the running task blocks. */
    void taskBlocks() {
        if (self.outOfOrder) {
            monitor.watchGlobalQueue();
        }
        estimate.forget();
        mayReorder = false;
        pushTarget = null;
    }

    /** Returns the ring for a task that the running task submits, or null if that is to join the global order. */
    @Nullable
    LocalQueue pushTarget(boolean recursive) {
        LocalQueue ring = pushTarget;
        if (ring != null && runState.alerts() == pushAlerts && !runState.isShutdown()) {
            return ring;
        }
        return mayReorder || recursive ? openRing(recursive) : null;
    }

    private @Nullable LocalQueue openRing(boolean recursive) {
        pushTarget = null;
        pushAlerts = runState.alerts();
        if (pushAlerts != lookAlerts) {
            long now = System.nanoTime();
            estimate.measureRunning(now);
            judgeTasks(now);
        }
        WorkerSlot slot = self.slot();
        boolean exact = settings.strictOrder() || registry.target() == 1;
        if (slot == null || exact || runState.isShutdown() || !(mayReorder || recursive) || !monitor.watch(slot)) {
            return null;
        }
        if (globalSource != null && global.isEmpty()) {
            // Whatever comes from outside now is newer than this task.
            globalSource = null;
            globalFirst = false;
        }
        pushTarget = slot.ring;
        return slot.ring;
    }

    /** Call when the running task stops being recursive. */
    void leaveRecursion() {
        if (!mayReorder) {
            pushTarget = null;
        }
    }
}
