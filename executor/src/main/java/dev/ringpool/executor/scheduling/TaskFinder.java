package dev.ringpool.executor.scheduling;

import dev.ringpool.queues.MpmcRingQueue;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Chooses a worker's next task: from its own ring, the global queue or another worker. Owner only.
 *
 * <p>A worker finishes a batch before it takes from elsewhere, and adds a stolen batch only to an empty ring. So it
 * never starts a task while an older one from the same submitter waits in its ring, and tasks that wait for earlier
 * ones cannot block every worker, just as in a first-in, first-out pool.
 */
final class TaskFinder extends Padded {
    /** How often a busy worker looks for stuck rings, and how long a silent owner takes to count as stuck. */
    private static final long PATROL_NANOS = 200_000;

    /** Keeps a patrol's cost independent of the pool's size; the next patrol goes on where this one stopped. */
    private static final int PATROL_VISITS = 16;

    private final Scheduler scheduler;
    private final Worker worker;
    private final LocalQueue local;
    private final Pace pace;
    private final SubmissionQueue global;
    private final Object[] batch = new Object[Pace.MAX_BATCH];

    /** True while tasks are in {@link #batch} and in no queue. Written by the owner; shutdownNow waits it out. */
    private volatile boolean carrying;

    /** Whether the ring holds tasks that this worker submitted, which could keep it from ever running dry. */
    private boolean selfFed;

    /** Where an outside task would arrive, while this worker feeds itself and knows of none. */
    private @Nullable MpmcRingQueue<Object> watched;

    /** The size of the last refill if it took several tasks and emptied the global queue: a producer is streaming. */
    private int streamed;

    /** This worker's count of submits when a batch last went into its ring. All later ones are behind that batch. */
    private long submitsBeforeBatch;

    private boolean patrolDue;
    private boolean ownRingsTurn;
    private boolean globalFirst;
    private long lastPatrol = System.nanoTime();
    private int nextVictim;

    TaskFinder(Scheduler scheduler, Worker worker) {
        this.scheduler = scheduler;
        this.worker = worker;
        this.local = worker.local;
        this.pace = worker.pace;
        this.global = scheduler.global();
        this.nextVictim = worker.index + 1;
    }

    @Nullable
    Object next() {
        Object task = pace.tick() ? lookAround() : null;
        if (task == null) {
            task = local.poll();
        }
        return task != null || streamed > 0 ? task : search();
    }

    /** Returns, once, how many tasks a streaming producer has just delivered, or 0 if there is none. */
    int takeStreamed() {
        int tasks = streamed;
        streamed = 0;
        return tasks;
    }

    /** Notes that the running task has added to this worker's ring. */
    void fed() {
        if (!selfFed) {
            selfFed = true;
            watched = global.newestRing();
        }
        watchGlobal();
    }

    /** The pace may have been learnt on much shorter tasks than the running one, so news is not left to it. */
    void watchGlobal() {
        MpmcRingQueue<Object> ring = watched;
        if (ring != null && (!ring.isEmpty() || ring.isClosed())) {
            watched = null;
            pace.lookAfterThisTask();
        }
    }

    /** Looks everywhere for a task. */
    @Nullable
    Object search() {
        Object task = local.poll();
        if (task != null) {
            return task;
        }
        selfFed = false;
        worker.setUnfenced(false);
        watched = null;
        if (patrolDue) {
            lastPatrol = System.nanoTime();
            task = patrol(lastPatrol);
            if (task != null) {
                return task;
            }
        }
        // With one worker, another ring holds only tasks that are older than those in the global queue.
        boolean stealFirst = scheduler.isOrdered();
        task = stealFirst ? steal(false, 0) : refill(pace.batch());
        if (task == null) {
            task = stealFirst ? refill(pace.batch()) : steal(false, 0);
        }
        return task;
    }

    /** Gives the global queue and stuck rings their turn. The three sources rotate, so none starves another. */
    private @Nullable Object lookAround() {
        long now = System.nanoTime();
        pace.measure(now);
        if (ownRingsTurn) {
            ownRingsTurn = false;
            return null;
        }
        if (now - lastPatrol >= PATROL_NANOS) {
            lastPatrol = now;
            patrolDue = true;
            reviewRings(now);
        }
        if (holdsBatch()) {
            return null;
        }
        globalFirst = !globalFirst;
        Object task = globalFirst ? admitOutsiders() : patrol(now);
        if (task == null) {
            task = globalFirst ? patrol(now) : admitOutsiders();
        }
        ownRingsTurn = task != null && pace.batch() == 1;
        return task;
    }

    private boolean holdsBatch() {
        return local.size() > worker.counts().submitted() - submitsBeforeBatch;
    }

    private @Nullable Object admitOutsiders() {
        if (!selfFed) {
            return null;
        }
        // Only a short ring is topped up: behind a long one, tasks would wait longer than where they are.
        Object task = refill(local.backlog() < Pace.MAX_BATCH ? pace.batch() : 1);
        watched = task == null ? global.newestRing() : null;
        return task;
    }

    private @Nullable Object patrol(long now) {
        if (!patrolDue) {
            return null;
        }
        boolean singly = !local.isEmpty();
        Object task = steal(true, now);
        // One task at a time is a slow rescue, so it goes on at the next look.
        patrolDue = singly && task != null;
        return task;
    }

    void reviewRings(long now) {
        try {
            global.review(now);
            local.review(now);
        } catch (OutOfMemoryError e) {
            // The large ring stays, and the next review tries again.
        }
    }

    private @Nullable Object refill(int limit) {
        if (limit == 1) {
            return global.poll();
        }
        if (global.isEmpty() || !startCarrying()) {
            return null;
        }
        int wanted = Math.min(limit, local.room() + 1);
        int count = global.drainTo(batch, wanted);
        streamed = count > 1 && count < wanted ? count : 0;
        return unload(count);
    }

    private @Nullable Object steal(boolean stuckOnly, long now) {
        Crew crew = scheduler.crew();
        int seats = crew.seatCount();
        int start = Math.min(nextVictim, seats);
        int visits = stuckOnly ? PATROL_VISITS : seats;
        // Two legs: from the start to the last seat, then from the first seat to the start.
        for (int leg = 0; leg < 2; leg++) {
            int end = leg == 0 ? seats : start;
            int index = scheduler.board().next(leg == 0 ? start : 0, end);
            for (; index >= 0 && visits-- > 0; index = scheduler.board().next(index + 1, end)) {
                nextVictim = index + 1;
                Object task = index == worker.index ? null : stealFrom(crew.seat(index), stuckOnly, now);
                if (task != null) {
                    return task;
                }
            }
        }
        return null;
    }

    private @Nullable Object stealFrom(Worker victim, boolean stuckOnly, long now) {
        if (stuckOnly && now - victim.pace.lastLook() < PATROL_NANOS) {
            return null;
        }
        if (!victim.local.isEmpty() && startCarrying()) {
            int limit = Math.min(stuckOnly ? pace.batch() : Pace.MAX_BATCH, local.room() + 1);
            int count = victim.local.stealHalf(batch, local.isEmpty() ? limit : 1);
            Object task = unload(count);
            if (task != null) {
                worker.counts().addSteals(count);
                return task;
            }
        }
        // A fork needs no rescue: its owner takes it back.
        Job fork = stuckOnly ? null : victim.shelf().stealAny();
        if (fork != null) {
            worker.counts().addSteals(1);
        }
        return fork;
    }

    /** Announces that tasks will be in no queue for a moment. Returns false if shutdownNow has begun. */
    boolean startCarrying() {
        // Store, then load: pairs with Lifecycle.stop(), which stores its phase and then loads this flag.
        carrying = true;
        if (scheduler.lifecycle().isStopping()) {
            carrying = false;
            return false;
        }
        return true;
    }

    /** Adds a batch that the running task submits. Returns false if shutdownNow has begun. */
    boolean pushAll(Object[] tasks) {
        try {
            if (!startCarrying()) {
                return false;
            }
            worker.post();
            local.addAll(tasks, 0, tasks.length);
            return true;
        } finally {
            // Volatile: also the fence between the ring's store and the caller's look at the sleepers.
            carrying = false;
        }
    }

    /** Returns the first carried task, and puts the others where thieves can reach them. */
    private @Nullable Object unload(int count) {
        Object first = count == 0 ? null : batch[0];
        if (count > 1) {
            worker.post();
            local.addAll(batch, 1, count - 1);
            submitsBeforeBatch = worker.counts().submitted();
        }
        Arrays.fill(batch, 0, count, null);
        // Volatile: also the fence between the ring's store and the look at the sleepers.
        carrying = false;
        if (count > 1) {
            // While these tasks were in no queue, a worker may have gone to sleep, left, or not been started.
            scheduler.signalWork();
        }
        return first;
    }

    /** Ends the carrying of tasks that came out of this worker's ring, which has room for them. */
    void putBack(Object[] tasks, int count) {
        if (count > 0) {
            worker.post();
            local.addAll(tasks, 0, count);
        }
        // Volatile: also the fence between the ring's store and the look at the sleepers.
        carrying = false;
        if (count > 0) {
            scheduler.signalWork();
        }
    }

    /** Notes that one of this worker's submits has left the ring out of turn. */
    void droppedOne() {
        submitsBeforeBatch = Math.min(submitsBeforeBatch + 1, worker.counts().submitted());
    }

    /** A hint for other threads. */
    boolean isSelfFed() {
        return selfFed;
    }

    boolean isCarrying() {
        return carrying;
    }
}
