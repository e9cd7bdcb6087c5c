package dev.ringpool.executor.scheduling;

import dev.ringpool.queues.SpmcRingQueue;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * A seat for one thread: its ring, its counters and its loop. A seat outlives its thread, so tasks that a retiring
 * thread leaves in the ring can still be stolen, and the counters stay exact.
 */
public final class Worker {
    final int index;
    final LocalQueue local = new LocalQueue();
    final Pace pace = new Pace();
    final TaskFinder finder;
    final Sleeper sleeper;

    private final Scheduler scheduler;
    private final Lifecycle lifecycle;
    private final Crew crew;
    private final IdleWorkers idle;
    private final @Nullable Capacity capacity;
    private final WorkerCounts counts = new WorkerCounts();
    private final ForkShelf shelf = new ForkShelf();
    private final Interrupts interrupts;
    private final HuskSweeper sweeper;

    /** Written by the seated thread, under the scheduler's lock. */
    volatile @Nullable Thread thread;

    /** Whether the thread has yet to search since it was called in. Set under the lock before it runs on. */
    boolean arriving;

    /** Owner only: whether this worker's bit is set on the board. */
    private boolean posted;

    /** Whether this worker pushes without a fence; see {@link IdleWorkers}. Written by the owner. */
    private volatile boolean unfenced;

    /** Owner only: whether the thread is inside {@link Scheduler#blocking}. */
    boolean blocking;

    Worker(Scheduler scheduler, int index) {
        this.scheduler = scheduler;
        this.index = index;
        this.lifecycle = scheduler.lifecycle();
        this.crew = scheduler.crew();
        this.idle = scheduler.idle();
        this.capacity = scheduler.capacity();
        this.interrupts = new Interrupts(this);
        this.sweeper = new HuskSweeper(scheduler, this);
        this.finder = new TaskFinder(scheduler, this);
        this.sleeper = new Sleeper(scheduler, this);
    }

    /** Runs tasks until the pool ends or can spare this thread. */
    void work() {
        while (keepsWorking()) {
            Object task = arriving || lifecycle.isHalted() ? null : finder.next();
            if (task == null) {
                task = sleeper.awaitWork();
            }
            if (task != null) {
                runTask(task);
                runFromRing();
            } else if (sleeper.hasExpired() && crew.retireIdle(this)) {
                return;
            }
        }
    }

    /** The short way round the loop: runs tasks from this worker's ring until something else needs attention. */
    private void runFromRing() {
        SpmcRingQueue<Object> ring = local.oldestRing();
        while (!pace.isLookDue() && !lifecycle.isHalted() && !crew.hasSurplus()) {
            Object task = ring.poll();
            if (task == null) {
                return;
            }
            pace.tick();
            runTask(task);
        }
    }

    private boolean keepsWorking() {
        if (arriving) {
            // Submitters count on a new worker to search once.
            return true;
        }
        if (lifecycle.isEnding()) {
            // This takes the scheduler's lock, and so waits for a shutdownNow to finish emptying the rings.
            crew.retire(this);
            runLeftover();
            return false;
        }
        return !(crew.hasSurplus() && crew.retireSurplus(this));
    }

    /** Runs the task, if any, that this worker was putting into its ring while {@code shutdownNow} emptied it. */
    private void runLeftover() {
        for (Object task = local.poll(); task != null; task = local.poll()) {
            Thread.currentThread().interrupt();
            runTask(task);
        }
    }

    private void runTask(Object task) {
        // An interrupt left by the last task is dropped. The second test catches a shutdownNow that raced with that.
        if (Thread.interrupted() && lifecycle.isStopping()) {
            Thread.currentThread().interrupt();
        }
        try {
            if (task instanceof Job job) {
                job.runOn(this);
            } else {
                freePlace();
                ((Runnable) task).run();
                counts.addCompleted();
            }
        } catch (Throwable failure) {
            counts.addFailed();
            counts.addCompleted();
            scheduler.reportUncaught(failure);
        }
    }

    /** Gives back the place in a bounded queue of a task that no longer waits. */
    public void freePlace() {
        if (capacity != null) {
            capacity.free(1);
        }
    }

    /** The short way for a task that this worker submits while all others are busy. False if it is not open. */
    boolean tryPushUnfenced(Object task) {
        if (!unfenced || capacity != null || lifecycle.isShutdown() || crew.target() == 1) {
            return false;
        }
        local.add(task);
        counts.addSubmitted(1);
        finder.watchGlobal();
        if (!allAreBusy()) {
            announcePush();
        }
        return true;
    }

    private boolean allAreBusy() {
        return !idle.hasSleeper() && !crew.isShortHanded();
    }

    void push(Object task) {
        post();
        local.add(task);
    }

    /** Sees to it that another worker comes for what was just pushed. */
    void announcePush() {
        boolean allBusy = allAreBusy();
        if (!allBusy || !unfenced) {
            setUnfenced(allBusy);
            // Full fence: orders the ring's release store before the look at the sleepers. It pairs with the
            // registration in IdleWorkers.lieDown(), which comes before the sleeper's recheck.
            VarHandle.fullFence();
            scheduler.signalWork();
        }
    }

    void setUnfenced(boolean value) {
        if (unfenced != value) {
            // Volatile: pairs with the load in Scheduler.expectsWork(). False also publishes all earlier pushes.
            unfenced = value;
        }
    }

    boolean isUnfenced() {
        return unfenced;
    }

    /** Offers half of a join to other workers. */
    public void offerFork(Job fork) {
        post();
        shelf.offer(fork);
    }

    void post() {
        if (!posted) {
            scheduler.board().post(index);
            posted = true;
        }
    }

    /** Called before the thread sleeps or leaves. */
    void rest() {
        counts.setBusy(false);
        setUnfenced(false);
        if (posted && local.isEmpty()) {
            scheduler.board().remove(index);
            posted = false;
        }
    }

    boolean hasWorkOnOffer() {
        return !local.isEmpty() || !shelf.isEmpty();
    }

    public void interruptThread() {
        Thread seated = thread;
        if (seated != null) {
            seated.interrupt();
            shelf.alert();
        }
    }

    public Scheduler scheduler() {
        return scheduler;
    }

    public WorkerCounts counts() {
        return counts;
    }

    public ForkShelf shelf() {
        return shelf;
    }

    public Interrupts interrupts() {
        return interrupts;
    }

    public HuskSweeper sweeper() {
        return sweeper;
    }

    public int index() {
        return index;
    }

    /** Returns the seated thread, or null while the seat is empty. */
    public @Nullable Thread thread() {
        return thread;
    }

    /** Returns the number of entries in this worker's ring. */
    public long queued() {
        return local.size();
    }
}
