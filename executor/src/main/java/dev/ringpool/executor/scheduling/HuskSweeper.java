package dev.ringpool.executor.scheduling;

/**
 * Drops the husks that a worker leaves in the queues when it runs the tasks it waits for. Each holds its result, and
 * while all workers are inside long-lived parents nobody comes by to skip them. Owner only.
 */
public final class HuskSweeper {
    /** Spreads the cost of a sweep, and is the most results that husks keep alive in a short queue. */
    private static final int FEWEST_HUSKS = 32;

    private final Scheduler scheduler;
    private final Worker worker;
    private int untilSweep = FEWEST_HUSKS;

    HuskSweeper(Scheduler scheduler, Worker worker) {
        this.scheduler = scheduler;
        this.worker = worker;
    }

    /** Notes one more husk. A sweep comes after as many as the last one kept tasks, so each pays for one step. */
    public void countHusk() {
        if (--untilSweep > 0) {
            return;
        }
        untilSweep = FEWEST_HUSKS;
        // With one worker the husks are in the global queue. Its tasks keep their order in the ring, which comes first.
        long global = scheduler.isOrdered() ? scheduler.global().size() : 0;
        int size = (int) Math.min(worker.local.size() + global, 1 << 30);
        Object[] tasks;
        try {
            tasks = new Object[size];
            worker.local.ensureSlots(size);
        } catch (OutOfMemoryError e) {
            // Nothing has moved yet, and the next sweep tries again.
            return;
        }
        StackRoom.ensure();
        if (worker.finder.startCarrying()) {
            int kept = sift(tasks, global > 0);
            untilSweep = Math.max(FEWEST_HUSKS, kept);
            worker.finder.putBack(tasks, kept);
        }
    }

    /** Empties the ring into the array, without the husks, and returns how many tasks that is. */
    private int sift(Object[] tasks, boolean globalToo) {
        int kept = 0;
        for (int i = 0; i < tasks.length; i++) {
            Object task = worker.local.poll();
            if (task == null && globalToo) {
                task = scheduler.global().poll();
            }
            if (task == null) {
                break;
            } else if (task instanceof Job job && job.skipIfHusk(worker)) {
                worker.finder.droppedOne();
            } else {
                tasks[kept++] = task;
            }
        }
        return kept;
    }
}
