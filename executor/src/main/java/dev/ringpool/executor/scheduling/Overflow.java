package dev.ringpool.executor.scheduling;

/** What a worker does in place of waiting for room, which only workers can make. */
public final class Overflow {
    /** A task that resubmits itself to a pool that stays full would otherwise nest until the stack ends. */
    private static final int MAX_NESTING = 32;

    private Overflow() {}

    /** Takes a place beyond the bound if the worker is too deep in other tasks to run one more. */
    public static boolean takePlaceIfTooDeep(Worker worker, Capacity capacity) {
        if (worker.interrupts().depth() < MAX_NESTING) {
            return false;
        }
        capacity.force();
        return true;
    }

    /** Returns the task in a form whose failure goes where that of a queued task would. */
    public static Runnable reportingFailure(Scheduler scheduler, Runnable task) {
        return () -> {
            try {
                task.run();
            } catch (Throwable failure) {
                scheduler.reportUncaught(failure);
            }
        };
    }
}
