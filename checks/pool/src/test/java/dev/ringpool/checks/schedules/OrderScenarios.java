package dev.ringpool.checks.schedules;

import static dev.ringpool.checks.schedules.Steps.check;
import static dev.ringpool.checks.schedules.Steps.choose;
import static dev.ringpool.checks.schedules.Steps.dawdle;
import static dev.ringpool.checks.schedules.Steps.finish;
import static dev.ringpool.checks.schedules.Steps.pool;
import static dev.ringpool.checks.schedules.Steps.poolOf;

import dev.ringpool.checks.schedules.Steps.Action;
import dev.ringpool.executor.RingPool;
import java.util.ArrayList;
import java.util.List;

/** Tasks start in the order that a fixed pool would start them in. */
final class OrderScenarios {
    private OrderScenarios() {}

    /** Each other worker may have claimed one earlier task and not begun it yet, but no more. */
    public static void outsideTasksAgainstTwoWorkers() throws Exception {
        RingPool pool = pool(2);
        List<Marker> tasks = inOrder(7, 1);
        int batch = choose(tasks.size());
        pool.executeAll(tasks.subList(0, batch));
        tasks.subList(batch, tasks.size()).forEach(pool::execute);
        Marker.awaitStarts(tasks);
        finish(pool);
    }

    /** A worker that kept a task to itself would leave its neighbour without a partner. */
    public static void neighboursThatMeet() throws Exception {
        RingPool pool = pool(2);
        List<Marker> tasks = new ArrayList<>(Marker.several(choose(4)));
        for (int pair = 0; pair < 3; pair++) {
            tasks.addAll(Marker.meeting(2));
        }
        tasks.forEach(pool::execute);
        Marker.awaitStarts(tasks);
        finish(pool);
    }

    public static void strictOrderAgainstNestedTasks() throws Exception {
        TaskLength.TINY.assume();
        nestedTasksKeepTheirTurn(poolOf(2).strictOrder(true).build(), () -> {});
    }

    public static void nestedTasksBeforeAnyMeasurement() throws Exception {
        TaskLength.MEASURED.assume();
        nestedTasksKeepTheirTurn(pool(2), () -> {});
    }

    /** Tasks have been short, but this one has blocked. */
    public static void nestedTasksAfterBlocking() throws Exception {
        TaskLength.TINY.assume();
        RingPool pool = pool(2);
        nestedTasksKeepTheirTurn(pool, () -> pool.blocking(() -> null));
    }

    /** A parent and outsiders submit by turns, and one worker then runs it all. */
    private static void nestedTasksKeepTheirTurn(RingPool pool, Action firstStep) throws Exception {
        HeldTask other = HeldTask.runningOn(pool);
        List<Marker> tasks = inOrder(4, 0);
        HeldTask parent = HeldTask.runningOn(pool, () -> {
            firstStep.run();
            Steps.race(() -> pool.execute(tasks.get(0)));
            pool.execute(tasks.get(1));
            Steps.race(() -> pool.execute(tasks.get(2)));
            pool.execute(tasks.get(3));
        });
        (choose(2) == 0 ? parent : other).release();
        Marker.awaitStarts(tasks);
        parent.release();
        other.release();
        finish(pool);
    }

    /** Returns tasks that fail if they start while more than {@code slack} earlier ones have not. */
    static List<Marker> inOrder(int count, int slack) {
        List<Marker> tasks = new ArrayList<>();
        while (tasks.size() < count) {
            List<Marker> earlier = List.copyOf(tasks);
            Action body = () -> {
                long overtaken = earlier.stream().filter(task -> !task.hasRun()).count();
                check(overtaken <= slack, "A task started ahead of " + overtaken + " earlier ones.");
                dawdle();
            };
            tasks.add(new Marker(body));
        }
        return tasks;
    }
}
