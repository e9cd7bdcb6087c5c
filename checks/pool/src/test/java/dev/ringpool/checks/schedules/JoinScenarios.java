package dev.ringpool.checks.schedules;

import static dev.ringpool.checks.schedules.Steps.awaitTermination;
import static dev.ringpool.checks.schedules.Steps.check;
import static dev.ringpool.checks.schedules.Steps.choose;
import static dev.ringpool.checks.schedules.Steps.dawdle;
import static dev.ringpool.checks.schedules.Steps.finish;
import static dev.ringpool.checks.schedules.Steps.pool;
import static dev.ringpool.checks.schedules.Steps.race;
import static dev.ringpool.checks.schedules.Steps.task;

import dev.ringpool.executor.RingPool;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.RejectedExecutionException;

/** Each part of a parallel call runs once, and the call returns when all have. */
final class JoinScenarios {
    private JoinScenarios() {}

    /** The left half lasts until a thief has the right one, which then ends as the joiner parks. */
    public static void joinAgainstThief() throws Exception {
        RingPool pool = pool(2);
        Marker right = new Marker(Steps::dawdle);
        race(() -> pool.join(task(right::awaitStart), right));
        finish(pool);
    }

    public static void nestedJoins() throws Exception {
        RingPool pool = pool(2 + choose(2));
        List<Marker> leaves = Marker.several(4);
        race(() -> {
            pool.join(() -> pool.join(leaves.get(0), leaves.get(1)), () -> pool.join(leaves.get(2), leaves.get(3)));
            check(leaves.stream().allMatch(Marker::hasRun), "join returned before all of its parts had run.");
        });
        finish(pool);
    }

    public static void loopAgainstThief() throws Exception {
        RingPool pool = pool(2);
        race(() -> {
            String digits = pool.reduce(0, 5, "", Integer::toString, String::concat);
            check(digits.equals("01234"), "A reduction lost, repeated or reordered an index.");
        });
        finish(pool);
    }

    public static void joinAgainstShutdownNow() throws Exception {
        RingPool pool = pool(2);
        Marker left = new Marker(Steps::dawdle);
        Marker right = new Marker(Steps::dawdle);
        race(
                () -> {
                    try {
                        pool.join(left, right);
                        check(left.hasRun() && right.hasRun(), "join returned before both halves had run.");
                    } catch (CancellationException | RejectedExecutionException expected) {
                        // shutdownNow came first.
                    }
                },
                () -> {
                    if (choose(2) == 0) {
                        left.awaitStart();
                    }
                    dawdle();
                    pool.shutdownNow();
                });
        awaitTermination(pool);
    }
}
