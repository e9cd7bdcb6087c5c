package dev.ringpool.executor.scheduling;

import java.util.concurrent.atomic.AtomicBoolean;

/** The life of one worker thread, from the call to the factory until its seat is free again. */
final class WorkerLaunch implements Runnable {
    private final Scheduler scheduler;
    private final Worker seat;

    /** Won by the thread that takes the seat, or by the starter that gives up. A factory may cause both to try. */
    private final AtomicBoolean settled = new AtomicBoolean();

    private WorkerLaunch(Scheduler scheduler, Worker seat) {
        this.scheduler = scheduler;
        this.seat = seat;
    }

    /** Starts a thread for a seat that already counts as working, or gives the seat back. */
    static boolean start(Scheduler scheduler, Worker seat) {
        WorkerLaunch launch = null;
        boolean started = false;
        try {
            launch = new WorkerLaunch(scheduler, seat);
            Thread thread = scheduler.threads().newWorkerThread(seat, launch);
            if (thread == null) {
                scheduler.log().threadRefused(null);
            } else {
                thread.start();
                started = true;
            }
            return started;
        } finally {
            if (!started && (launch == null || launch.settled.compareAndSet(false, true))) {
                scheduler.crew().arrive(seat);
                scheduler.crew().retire(seat);
                scheduler.crew().vacate(seat);
            }
        }
    }

    @Override
    public void run() {
        if (!settled.compareAndSet(false, true)) {
            return;
        }
        scheduler.crew().sitDown(seat);
        scheduler.threads().seat(seat);
        scheduler.log().guard("worker start", scheduler.events()::workerStarted);
        seat.work();
        // From here on this thread submits as an outsider: nobody would run what it put into its ring.
        scheduler.threads().unseat();
        Thread.interrupted();
        scheduler.log().guard("worker stop", scheduler.events()::workerStopped);
        try {
            // No thread may be left to do this later.
            seat.local.shrink();
            scheduler.global().shrinkIfEmpty();
        } finally {
            scheduler.crew().vacate(seat);
        }
    }
}
