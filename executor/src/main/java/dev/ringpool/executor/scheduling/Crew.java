package dev.ringpool.executor.scheduling;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * How many threads work and how many should. It hands out seats, and lets threads go. All state is written under the
 * scheduler's lock; the volatile fields are what the fast paths read.
 */
public final class Crew {
    /** A spare that is no longer needed waits this long for the next blocking call before its thread ends. */
    private static final long STANDBY_NANOS = 1_000_000_000;

    private final Scheduler scheduler;
    private final Object lock;
    private final ArrayDeque<Worker> emptySeats = new ArrayDeque<>();
    private final ArrayDeque<Worker> standby = new ArrayDeque<>();

    private volatile Worker[] seats = new Worker[1];

    /** Stored after the seat it counts, so a reader that loads it first finds the seat. */
    private volatile int seatCount;

    private volatile int target;

    /** Threads that take tasks, or are being started to. */
    private volatile int working;

    /** Working threads that have not begun their first search. */
    private volatile int arrivals;

    private volatile boolean shortHanded = true;
    private volatile boolean surplus;

    /** Workers inside a blocking call. */
    private int blocked;

    private boolean usesSpares;

    /** Threads that have a seat: working, on standby or on their way out. */
    private int threads;

    Crew(Scheduler scheduler, Object lock, int target) {
        this.scheduler = scheduler;
        this.lock = lock;
        this.target = target;
    }

    private void recount(int change) {
        int count = working + change;
        int wanted = target + Math.min(blocked, scheduler.settings().maxSpares());
        working = count;
        // Volatile store, before a leaving worker's look at the queues: pairs with the load in signalWork().
        shortHanded = count < wanted;
        surplus = count > wanted;
    }

    /** Adds a thread if one is wanted. Returns false if none is, or if the factory gives none. Throws what it does. */
    boolean addWorker() {
        StackRoom.ensure();
        Worker seat;
        synchronized (lock) {
            if (!shortHanded || scheduler.lifecycle().isEnding()) {
                return false;
            }
            Worker spare = standby.pollLast();
            if (spare != null) {
                callIn(spare);
                LockSupport.unpark(spare.thread);
                return true;
            }
            seat = emptySeats.isEmpty() ? newSeat() : emptySeats.removeLast();
            callIn(seat);
            threads++;
        }
        // Outside the lock: the user's factory may be slow.
        return WorkerLaunch.start(scheduler, seat);
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // Under the lock.
    private void callIn(Worker worker) {
        worker.arriving = true;
        arrivals++;
        recount(1);
    }

    /** Called once the worker counts as searching, or when its thread could not be started. */
    void arrive(Worker worker) {
        worker.pace.reset(System.nanoTime());
        synchronized (lock) {
            worker.arriving = false;
            // Volatile store, before the first search: pairs with the load in Recruiter.startIfNobodyComes().
            arrivals = arrivals - 1;
        }
    }

    private Worker newSeat() {
        int index = seatCount;
        Worker seat = new Worker(scheduler, index);
        Worker[] all = index < seats.length ? seats : Arrays.copyOf(seats, 2 * index);
        all[index] = seat;
        seats = all;
        seatCount = index + 1;
        return seat;
    }

    void sitDown(Worker seat) {
        synchronized (lock) {
            seat.thread = Thread.currentThread();
        }
    }

    /** Stops counting a worker as working, whatever the target. */
    void retire(Worker worker) {
        worker.rest();
        synchronized (lock) {
            recount(-1);
        }
    }

    /** Lets a worker go that has outlasted the keep-alive, unless work has come meanwhile. */
    boolean retireIdle(Worker worker) {
        worker.rest();
        synchronized (lock) {
            recount(-1);
            // A submitter that saw a full crew published first, so its task is seen here.
            if (shortHanded && scheduler.hasWork()) {
                callIn(worker);
                return false;
            }
            return true;
        }
    }

    /** Lets a worker go if there are too many. Returns false if it is to work on. */
    boolean retireSurplus(Worker worker) {
        boolean standsBy;
        synchronized (lock) {
            if (!surplus) {
                return false;
            }
            worker.rest();
            standsBy = usesSpares
                    && working + standby.size() <= target + scheduler.settings().maxSpares();
            recount(-1);
            if (standsBy) {
                standby.addLast(worker);
            }
        }
        // This worker may have been woken for a task, or may leave tasks in its ring.
        scheduler.signalIfWork();
        if (surplus) {
            scheduler.idle().wakeOne();
        }
        scheduler.lifecycle().checkQuiet();
        return !standsBy || !awaitRecall(worker);
    }

    private boolean awaitRecall(Worker worker) {
        long deadline = System.nanoTime() + STANDBY_NANOS;
        while (true) {
            long left = deadline - System.nanoTime();
            synchronized (lock) {
                if (!standby.contains(worker)) {
                    return true;
                }
                if (left <= 0 || scheduler.lifecycle().isEnding()) {
                    standby.remove(worker);
                    return false;
                }
            }
            Thread.interrupted();
            LockSupport.parkNanos(this, left);
        }
    }

    /** Frees the seat of a retired thread, or of one that never started. */
    void vacate(Worker seat) {
        synchronized (lock) {
            seat.thread = null;
            threads--;
            emptySeats.addLast(seat);
        }
        scheduler.lifecycle().checkQuiet();
    }

    /** The caller holds the lock. */
    void dismissStandby() {
        for (Worker spare : standby) {
            LockSupport.unpark(spare.thread);
        }
    }

    /** Returns the old target. */
    int resize(int workers) {
        synchronized (lock) {
            int old = target;
            target = workers;
            usesSpares &= blocked > 0;
            recount(0);
            return old;
        }
    }

    void addBlocked(int change) {
        synchronized (lock) {
            blocked += change;
            usesSpares = true;
            recount(0);
        }
    }

    boolean isShortHanded() {
        return shortHanded;
    }

    boolean hasArrivals() {
        return arrivals != 0;
    }

    boolean hasSurplus() {
        return surplus;
    }

    /** The caller holds the lock. */
    int threads() {
        return threads;
    }

    public int target() {
        return target;
    }

    public int working() {
        return working;
    }

    /** Returns the most threads that the pool has had at one time. */
    public int seatCount() {
        return seatCount;
    }

    Worker seat(int index) {
        return seats[index];
    }

    /** Returns every seat there has been, with or without a thread. */
    public List<Worker> seats() {
        int count = seatCount;
        return Arrays.asList(seats).subList(0, count);
    }

    /** Returns the first worker from {@code from} on that may have something on offer, or null. */
    public @Nullable Worker nextPosted(int from) {
        int index = scheduler.board().next(from, seatCount);
        return index < 0 ? null : seats[index];
    }
}
