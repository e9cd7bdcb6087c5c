package dev.ringpool.executor.scheduling;

import dev.ringpool.queues.CommitWait;

/** A real scheduler whose threads never start, so that the actors of a test can take the workers' steps. */
public final class UnmannedPool {
    /** Small enough for a third task to make a queue grow, and for thousands of pools to fit in the heap. */
    static final int RING_SLOTS = 2;

    private static final Thread NEVER_STARTS = new Thread() {
        @Override
        @SuppressWarnings("UnsynchronizedOverridesSynchronized") // It does nothing.
        public void start() {}
    };

    static {
        System.setProperty("dev.ringpool.test.ringSlots", Integer.toString(RING_SLOTS));
    }

    private UnmannedPool() {}

    /** Returns a scheduler in which all workers count as busy with a task. */
    public static Scheduler of(int workers) {
        Settings settings = new Settings("stress", workers, 0, 0, 0, CommitWait.SPIN, body -> NEVER_STARTS, null);
        Scheduler scheduler = new Scheduler(settings, new LifeEvents() {});
        scheduler.recruiter().prestart();
        scheduler.crew().seats().forEach(scheduler.crew()::arrive);
        return scheduler;
    }

    /** Takes a step as a task that runs on this worker would. */
    static void onWorker(Worker worker, Runnable step) {
        ThreadMaker threads = worker.scheduler().threads();
        threads.seat(worker);
        try {
            step.run();
        } finally {
            threads.unseat();
        }
    }
}
