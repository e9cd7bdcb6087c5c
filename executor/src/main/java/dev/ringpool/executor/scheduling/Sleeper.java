package dev.ringpool.executor.scheduling;

import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** What one worker does when it has run dry: search, spin while that pays, then sleep. See {@link IdleWorkers}. */
final class Sleeper {
    /** Lets a streaming producer keep its cache line and fill a batch, instead of losing the line for each task. */
    private static final long LONGEST_LINGER_NANOS = 12_000;

    /** About a cache miss there and back. The wait grows only for a stream faster than this, which it speeds up. */
    private static final long LINGER_NANOS_PER_TASK = 400;

    /** A searcher with no core to spin on looks again after this long, which spares submitters a wake-up call. */
    private static final long NAP_NANOS = 50_000;

    /** An unfenced push shows within microseconds. The pause doubles, so a long task causes only a few wake-ups. */
    private static final long FIRST_DOUBT_NANOS = 1_000_000;

    /** One wake-up a second costs nothing beside the task that keeps the other worker busy. */
    private static final long LONGEST_DOUBT_NANOS = 1_000_000_000;

    private final Scheduler scheduler;
    private final Worker worker;
    private final SpinPolicy spin = new SpinPolicy();

    // Neighbours in the list of sleepers. Guarded by the scheduler's lock.
    @Nullable
    Sleeper older;

    @Nullable
    Sleeper newer;

    /** Numbers this worker's sleeps. Written by the owner before it joins the list. */
    private volatile long sleep;

    /** The sleep that an unpark has been sent for. Written by wakers; a stale write costs one more unpark. */
    private volatile long woken;

    /** Owner only: whether the last sleep outlasted the keep-alive. */
    private boolean expired;

    /** Owner only: whether the last recheck could have missed an unfenced push. */
    private boolean inDoubt;

    Sleeper(Scheduler scheduler, Worker worker) {
        this.scheduler = scheduler;
        this.worker = worker;
    }

    /** Returns a task, or null if the worker has to consider leaving. */
    @Nullable
    Object awaitWork() {
        IdleWorkers idle = scheduler.idle();
        worker.counts().setBusy(false);
        expired = false;
        long otherSearchers = idle.startSearching();
        if (worker.arriving) {
            scheduler.crew().arrive(worker);
        }
        long start = System.nanoTime();
        long firstLook = Math.min(LONGEST_LINGER_NANOS, LINGER_NANOS_PER_TASK * worker.finder.takeStreamed());
        boolean spins = spin.shouldSpin();
        Object task = spins ? keepSearching(start, otherSearchers, firstLook) : search();
        if (task == null) {
            while (task == null && !mustLeave() && !expired) {
                sleep(start);
                task = search();
            }
            long now = System.nanoTime();
            worker.pace.reset(now);
            if (!spins) {
                spin.waited(now - start);
            }
        }
        if (idle.stopSearching() && scheduler.hasWork()) {
            scheduler.signalWork();
        }
        worker.counts().setBusy(true);
        return task;
    }

    boolean hasExpired() {
        return expired;
    }

    private @Nullable Object search() {
        return scheduler.lifecycle().isHalted() || mustLeave() ? null : worker.finder.search();
    }

    private boolean mustLeave() {
        return scheduler.lifecycle().isEnding() || scheduler.crew().hasSurplus();
    }

    private @Nullable Object keepSearching(long start, long otherSearchers, long firstLook) {
        Object task = null;
        if (otherSearchers - scheduler.idle().napping() >= scheduler.maxSpinners()) {
            Thread.interrupted();
            scheduler.idle().addNapping(1);
            LockSupport.parkNanos(this, NAP_NANOS);
            scheduler.idle().addNapping(-1);
            task = search();
        } else {
            long budget = spin.budgetNanos();
            for (long spent = 0; task == null && spent < budget; spent = System.nanoTime() - start) {
                SpinPolicy.pause(spent);
                task = spent < firstLook ? null : search();
            }
        }
        if (task == null) {
            spin.wasted();
        } else {
            spin.paid();
        }
        return task;
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // One writer.
    private void sleep(long idleSince) {
        boolean mayPark = lieDown();
        for (long pause = FIRST_DOUBT_NANOS; mayPark && inDoubt; pause = Math.min(2 * pause, LONGEST_DOUBT_NANOS)) {
            Thread.interrupted();
            LockSupport.parkNanos(this, pause);
            // A new sleep, since an unpark may have been used up.
            sleep++;
            mayPark = recheck();
        }
        if (mayPark) {
            scheduler.lifecycle().checkQuiet();
            park(idleSince);
        }
        scheduler.idle().getUp(this);
    }

    /** Turns this searcher into a sleeper, and returns whether it may park. */
    @SuppressWarnings("NonAtomicVolatileUpdate") // One writer.
    boolean lieDown() {
        worker.rest();
        sleep++;
        scheduler.idle().lieDown(this);
        return recheck();
    }

    /** Work published before this is seen here; whoever publishes later sees this sleeper. */
    private boolean recheck() {
        // In this order: a worker's pushes are visible by the time it is no longer unfenced.
        inDoubt = scheduler.expectsWork();
        return !scheduler.seesWork() && !mustLeave();
    }

    private void park(long idleSince) {
        long keepAlive = scheduler.settings().keepAliveNanos();
        long timeout = keepAlive == 0 ? Long.MAX_VALUE : keepAlive - (System.nanoTime() - idleSince);
        boolean enlarged = worker.local.isEnlarged() || scheduler.global().isEnlarged();
        if (enlarged) {
            timeout = Math.min(timeout, RingSizing.UNNEEDED_NANOS);
        }
        worker.counts().addPark();
        // A pending interrupt would end every park at once. shutdownNow does not rely on its own: it also wakes.
        Thread.interrupted();
        if (timeout == Long.MAX_VALUE) {
            LockSupport.park(this);
            return;
        }
        LockSupport.parkNanos(this, timeout);
        long now = System.nanoTime();
        expired = keepAlive != 0 && now - idleSince >= keepAlive;
        if (enlarged) {
            worker.finder.reviewRings(now);
        }
    }

    boolean isWoken() {
        return woken == sleep;
    }

    /** Unparks the worker, unless that has been done for this sleep. */
    void wake() {
        long current = sleep;
        if (woken == current) {
            return;
        }
        LockSupport.unpark(worker.thread);
        // Only now may other wakers skip theirs.
        woken = current;
    }
}
