package dev.ringpool.executor.scheduling;

import dev.ringpool.queues.CommitWait;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Puts tasks into the right queue and sees to it that a worker comes for them. It holds a pool's parts together. */
public final class Scheduler {
    static {
        Rehearsal.run();
    }

    private final Settings settings;
    private final LifeEvents events;

    /** Guards the slow paths: the list of sleepers, the crew and the lifecycle. */
    private final Object lock = new Object();

    private final SubmissionQueue global;
    private final @Nullable Capacity capacity;
    private final IdleWorkers idle = new IdleWorkers(lock);
    private final WorkBoard board = new WorkBoard();
    private final Lifecycle lifecycle;
    private final Crew crew;
    private final Recruiter recruiter;
    private final ThreadMaker threads;
    private final PoolLog log;
    private final SpinPolicy waiterSpin = new SpinPolicy();
    private final AtomicLong husksWithdrawn = new AtomicLong();
    private final AtomicLong tasksWithdrawn = new AtomicLong();

    /** Half the cores, so that spinning workers leave room for the threads that would feed them. */
    private final int maxSpinners = Math.max(1, Runtime.getRuntime().availableProcessors() / 2);

    public Scheduler(Settings settings, LifeEvents events) {
        this.settings = settings;
        this.events = events;
        this.global = new SubmissionQueue(settings.commitWait(), expectedThreads(settings.workers()));
        this.capacity = settings.queueCapacity() == 0 ? null : new Capacity(settings.queueCapacity());
        this.lifecycle = new Lifecycle(this, lock);
        this.crew = new Crew(this, lock, settings.workers());
        this.recruiter = new Recruiter(this);
        this.threads = new ThreadMaker(settings);
        this.log = new PoolLog(settings.name());
    }

    /** The workers and one submitter. The ring notices by itself when there are more. */
    private static int expectedThreads(int workers) {
        return workers + 1;
    }

    /**
     * Queues a task, or returns false if the pool is full or shut down. In a bounded pool this takes a place, unless the
     * caller has waited for one, and gives it back unless the task is queued.
     */
    public boolean submit(Runnable task, boolean hasPlace) {
        Worker worker = threads.currentWorker();
        return (worker != null && worker.tryPushUnfenced(task)) || submitFenced(task, hasPlace);
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // See Capacity.stranded.
    private boolean submitFenced(Runnable task, boolean hasPlace) {
        if (capacity != null && !hasPlace && !capacity.tryTake(1) && !Uptake.takePlace(this, capacity)) {
            return false;
        }
        Worker worker;
        boolean queued = false;
        try {
            if (!prepareFor(1)) {
                return false;
            }
            worker = feeder();
            if (worker != null) {
                worker.push(task);
            } else if (!global.add(task)) {
                return false;
            }
            queued = true;
        } finally {
            if (!queued && capacity != null) {
                try {
                    capacity.giveBack(1);
                } catch (StackOverflowError e) {
                    capacity.stranded++;
                }
            }
        }
        announce(worker, 1);
        return true;
    }

    /** Like {@link #submit}, for all of the tasks or none, in one step. */
    @SuppressWarnings("NonAtomicVolatileUpdate") // See Capacity.stranded.
    public boolean submitAll(Object[] tasks) {
        if (capacity != null && !capacity.tryTake(tasks.length)) {
            return false;
        }
        Worker worker = null;
        boolean queued = false;
        try {
            if (prepareFor(tasks.length)) {
                worker = feeder();
                queued = worker == null ? global.addAll(tasks) : worker.finder.pushAll(tasks);
            }
        } finally {
            if (!queued && capacity != null) {
                try {
                    capacity.giveBack(tasks.length);
                } catch (StackOverflowError e) {
                    capacity.stranded += tasks.length;
                }
            }
        }
        if (queued) {
            announce(worker, tasks.length);
        }
        return queued;
    }

    private boolean prepareFor(int tasks) {
        if (lifecycle.isShutdown()) {
            return false;
        }
        if (crew.isShortHanded()) {
            recruiter.startFor(tasks);
        }
        return true;
    }

    private void announce(@Nullable Worker submitter, int tasks) {
        if (submitter != null) {
            submitter.counts().addSubmitted(tasks);
            submitter.finder.fed();
            submitter.announcePush();
        } else {
            signalWork();
        }
    }

    /**
     * Queues a task that was accepted earlier, past a full queue and past {@code shutdown}. The caller has a {@link
     * Lifecycle#hold}. Returns false after {@code shutdownNow}.
     */
    public boolean handOver(Undiscardable task) {
        synchronized (lock) {
            if (lifecycle.isEnding()) {
                return false;
            }
            global.addEvenIfClosed(task);
            if (capacity != null) {
                capacity.force();
            }
        }
        signalWork();
        return true;
    }

    /** Returns the calling worker, if what it submits goes into its own ring. */
    private @Nullable Worker feeder() {
        Worker worker = threads.currentWorker();
        return worker == null || isOrdered() ? null : worker;
    }

    /** With one worker all tasks pass through the global queue, and so start in the order they were submitted. */
    boolean isOrdered() {
        return crew.target() == 1;
    }

    /**
     * Sees to it that one worker will look at the queues; that worker brings in the next if it leaves work behind.
     * Call after publishing work, with a full fence between.
     */
    public void signalWork() {
        if (!idle.wakeIfNoneSearches() && crew.isShortHanded()) {
            recruiter.startIfNobodyComes();
        }
    }

    void signalIfWork() {
        if (hasWork()) {
            signalWork();
        }
    }

    /** Tries again to start a thread if tasks wait and none could be started for them. */
    public void reviveIfDeserted() {
        if (crew.working() == 0) {
            signalIfWork();
        }
    }

    /** Tells whether there is, or may be about to show, anything that a worker may start now. */
    boolean hasWork() {
        // In this order, as in Sleeper.recheck().
        return expectsWork() || seesWork();
    }

    boolean seesWork() {
        return !lifecycle.isHalted() && hasQueuedWork();
    }

    /** Tells whether some worker may have pushed a task that is not visible yet, and will wake nobody for it. */
    boolean expectsWork() {
        for (Worker worker = crew.nextPosted(0); worker != null; worker = crew.nextPosted(worker.index + 1)) {
            if (worker.isUnfenced()) {
                return !lifecycle.isHalted();
            }
        }
        return false;
    }

    boolean hasQueuedWork() {
        if (!global.isEmpty()) {
            return true;
        }
        for (Worker worker = crew.nextPosted(0); worker != null; worker = crew.nextPosted(worker.index + 1)) {
            if (worker.hasWorkOnOffer()) {
                return true;
            }
        }
        return false;
    }

    /** Settles the books for an entry that left its queue without running. Returns false if it was a husk. */
    boolean withdraw(Object task) {
        if (task instanceof Job job && !job.withdrawFrom(this)) {
            husksWithdrawn.incrementAndGet();
            return false;
        }
        tasksWithdrawn.incrementAndGet();
        if (capacity != null) {
            capacity.free(1);
        }
        return true;
    }

    /** Tells whether every worker has a task, so that a queued one has to wait. */
    public boolean isSaturated() {
        // In the order of the stages that a worker can pass through meanwhile, so that it is seen in one of them.
        return !crew.hasArrivals() && !idle.hasSearcher() && !idle.hasSleeper() && !idle.hasSearcher();
    }

    /** Returns the old worker count. */
    public int resize(int workers) {
        int old = crew.resize(workers);
        global.expectThreads(expectedThreads(workers));
        dismissSurplus();
        signalIfWork();
        return old;
    }

    private void dismissSurplus() {
        // Each worker that leaves wakes the next while there are too many.
        if (crew.hasSurplus()) {
            idle.wakeOne();
        }
    }

    /** Runs a call on this thread. If that is a worker, the crew wants one more thread meanwhile. */
    public <T extends @Nullable Object> T blocking(Callable<T> call) throws Exception {
        Worker worker = currentWorker();
        if (worker == null || worker.blocking) {
            return call.call();
        }
        StackRoom.ensure();
        worker.setUnfenced(false);
        crew.addBlocked(1);
        worker.blocking = true;
        try {
            signalIfWork();
            return call.call();
        } finally {
            worker.blocking = false;
            crew.addBlocked(-1);
            dismissSurplus();
        }
    }

    /** Passes a task's failure to the uncaught-exception handler. */
    void reportUncaught(Throwable failure) {
        try {
            Thread thread = Thread.currentThread();
            Thread.UncaughtExceptionHandler handler = settings.uncaughtExceptionHandler();
            (handler != null ? handler : thread.getUncaughtExceptionHandler()).uncaughtException(thread, failure);
        } catch (Throwable handlerFailure) {
            log.hookFailed("uncaught-exception", handlerFailure);
        }
    }

    /** Returns the calling thread's worker, or null for a thread outside this pool. */
    public @Nullable Worker currentWorker() {
        return threads.currentWorker();
    }

    /** Returns the number of tasks that have been queued. Exact at rest. */
    public long submittedCount() {
        return global.addedCount()
                + crew.seats().stream()
                        .mapToLong(seat -> seat.counts().submitted())
                        .sum();
    }

    /** Returns the number of tasks that wait. Exact at rest. */
    public long queuedCount() {
        long queued = global.size() + husksWithdrawn.get();
        for (Worker seat : crew.seats()) {
            queued += seat.queued() - seat.counts().husks();
        }
        return Math.max(0, queued);
    }

    /** Returns the number of tasks that eviction or shutdownNow took out of a queue. */
    public long removedCount() {
        return tasksWithdrawn.get();
    }

    public long commitWaits() {
        return global.commitWaits();
    }

    public CommitWait commitWaitInForce() {
        return global.commitWaitInForce();
    }

    public Settings settings() {
        return settings;
    }

    public Lifecycle lifecycle() {
        return lifecycle;
    }

    public Crew crew() {
        return crew;
    }

    /** Returns null for an unbounded pool. */
    public @Nullable Capacity capacity() {
        return capacity;
    }

    public ThreadMaker threads() {
        return threads;
    }

    public PoolLog log() {
        return log;
    }

    /** Shared by all threads that wait for this pool's futures. */
    public SpinPolicy waiterSpin() {
        return waiterSpin;
    }

    public Recruiter recruiter() {
        return recruiter;
    }

    Object lock() {
        return lock;
    }

    LifeEvents events() {
        return events;
    }

    SubmissionQueue global() {
        return global;
    }

    IdleWorkers idle() {
        return idle;
    }

    WorkBoard board() {
        return board;
    }

    int maxSpinners() {
        return maxSpinners;
    }
}
