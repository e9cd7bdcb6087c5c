package dev.ringpool.checks.schedules;

import static dev.ringpool.checks.schedules.Steps.awaitTermination;
import static dev.ringpool.checks.schedules.Steps.check;
import static dev.ringpool.checks.schedules.Steps.choose;
import static dev.ringpool.checks.schedules.Steps.dawdle;
import static dev.ringpool.checks.schedules.Steps.finish;
import static dev.ringpool.checks.schedules.Steps.pool;
import static dev.ringpool.checks.schedules.Steps.race;

import dev.ringpool.executor.Priority;
import dev.ringpool.executor.RingPool;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;

/** A task of any level is accepted, run and returned like any other, and a high one passes the backlog. */
final class PriorityScenarios {
    private PriorityScenarios() {}

    public static void levelsAgainstPark() throws Exception {
        RingPool pool = pool(1 + choose(2));
        for (Marker task : Marker.several(3)) {
            dawdle();
            anyLevel(pool).execute(task);
            task.awaitPromptStart();
        }
        finish(pool);
    }

    /** The first view of a pool makes its lanes, which may be after the shutdown has closed the queues. */
    public static void levelsAgainstShutdown() throws Exception {
        RingPool pool = pool(1 + choose(2));
        List<Marker> tasks = Marker.several(2);
        List<Runnable> returned = new ArrayList<>();
        race(() -> tasks.forEach(task -> task.offerTo(anyLevel(pool))), () -> {
            dawdle();
            if (choose(2) == 0) {
                returned.addAll(pool.shutdownNow());
            } else {
                pool.shutdown();
            }
        });
        awaitTermination(pool);
        Marker.account(tasks, returned);
    }

    /** When the submit returns, the worker may have chosen one more task of the backlog, but not two. */
    public static void highTaskAgainstBacklog() throws Exception {
        RingPool pool = pool(1);
        HeldTask held = HeldTask.runningOn(pool);
        List<Marker> backlog = Marker.several(12);
        backlog.forEach(choose(2) == 0 ? pool::execute : pool.serial()::execute);
        long[] ranBeforeHigh = new long[1];
        Marker high = new Marker(() -> ranBeforeHigh[0] = countRun(backlog));
        held.release();
        dawdle();
        pool.withPriority(Priority.HIGH).execute(high);
        long ranBeforeSubmit = countRun(backlog);
        finish(pool);
        check(high.hasRun() && ranBeforeHigh[0] <= ranBeforeSubmit + 1, "A high task waited behind the backlog.");
    }

    private static long countRun(List<Marker> tasks) {
        return tasks.stream().filter(Marker::hasRun).count();
    }

    private static Executor anyLevel(RingPool pool) {
        List<Priority> levels = List.of(Priority.values());
        return pool.withPriority(levels.get(choose(levels.size())));
    }
}
