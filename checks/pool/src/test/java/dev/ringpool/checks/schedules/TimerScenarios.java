package dev.ringpool.checks.schedules;

import static dev.ringpool.checks.schedules.Steps.awaitTermination;
import static dev.ringpool.checks.schedules.Steps.check;
import static dev.ringpool.checks.schedules.Steps.choose;
import static dev.ringpool.checks.schedules.Steps.dawdle;
import static dev.ringpool.checks.schedules.Steps.finish;
import static dev.ringpool.checks.schedules.Steps.pool;
import static dev.ringpool.checks.schedules.Steps.poolOf;
import static dev.ringpool.checks.schedules.Steps.race;
import static dev.ringpool.checks.schedules.Steps.resultOf;

import dev.ringpool.executor.RingPool;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/** The timer thread never sleeps through a timer, and ends only when none is left. */
final class TimerScenarios {
    private TimerScenarios() {}

    /** The thread sleeps, or is about to, until a distant timer when a near one comes. Then the distant one is cancelled. */
    public static void timerAgainstTimerThread() throws Exception {
        RingPool pool = pool(1);
        Future<?> distant = pool.schedule(new Marker(), 1, TimeUnit.HOURS);
        if (choose(4) == 0) {
            Steps.settle();
        }
        dawdle();
        resultOf(pool.schedule(new Marker(), choose(3) * 50L, TimeUnit.MICROSECONDS));
        race(() -> distant.cancel(false), pool::shutdown);
        awaitTermination(pool);
    }

    public static void timerAgainstKeepAlive() throws Exception {
        RingPool pool = poolOf(1).keepAlive(Duration.ofMillis(1)).build();
        for (int timer = 0; timer < 2; timer++) {
            resultOf(pool.schedule(new Marker(), 50, TimeUnit.MICROSECONDS));
            Thread.sleep(choose(2));
            dawdle();
        }
        finish(pool);
    }

    public static void dueTimerAgainstPark() throws Exception {
        RingPool pool = pool(1 + choose(2));
        for (Marker timer : Marker.several(3)) {
            pool.schedule(timer, 1 + choose(50), TimeUnit.MICROSECONDS);
            timer.awaitStart();
        }
        finish(pool);
    }

    /** The pool's first timer falls due while the worker streams through a backlog, and is the next to run. */
    public static void dueTimerAgainstBacklog() throws Exception {
        RingPool pool = pool(1);
        Marker timer = new Marker();
        List<Marker> backlog = new ArrayList<>(Marker.several(choose(6)));
        backlog.add(new Marker(() -> {
            pool.schedule(timer, 50, TimeUnit.MICROSECONDS);
            Steps.settle();
        }));
        backlog.add(new Marker(() -> check(timer.hasRun(), "A due timer waited behind the backlog.")));
        pool.executeAll(backlog);
        Marker.awaitStarts(backlog);
        finish(pool);
    }
}
