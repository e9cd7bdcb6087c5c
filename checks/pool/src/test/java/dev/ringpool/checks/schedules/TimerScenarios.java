package dev.ringpool.checks.schedules;

import static dev.ringpool.checks.schedules.Steps.awaitTermination;
import static dev.ringpool.checks.schedules.Steps.check;
import static dev.ringpool.checks.schedules.Steps.choose;
import static dev.ringpool.checks.schedules.Steps.dawdle;
import static dev.ringpool.checks.schedules.Steps.finish;
import static dev.ringpool.checks.schedules.Steps.pool;
import static dev.ringpool.checks.schedules.Steps.poolOf;
import static dev.ringpool.checks.schedules.Steps.race;

import dev.ringpool.executor.RingPool;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/** The timer thread never sleeps through a timer, and ends only when none is left. */
final class TimerScenarios {
    private TimerScenarios() {}

    /** The thread is about to sleep until a distant timer when a near one comes. Then the distant one is cancelled. */
    public static void timerAgainstTimerThread() throws Exception {
        RingPool pool = pool(1);
        Future<?> distant = pool.schedule(new Marker(), 1, TimeUnit.HOURS);
        dawdle();
        awaitTimer(pool, choose(3) * 50);
        race(() -> distant.cancel(false), pool::shutdown);
        awaitTermination(pool);
    }

    public static void timerAgainstKeepAlive() throws Exception {
        RingPool pool = poolOf(1).keepAlive(Duration.ofMillis(1)).build();
        for (int timer = 0; timer < 2; timer++) {
            awaitTimer(pool, 50);
            Thread.sleep(choose(2));
            dawdle();
        }
        finish(pool);
    }

    public static void dueTimerAgainstPark() throws Exception {
        RingPool pool = pool(1 + choose(2));
        for (int timer = 0; timer < 3; timer++) {
            awaitTimer(pool, 1 + choose(50));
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

    private static void awaitTimer(RingPool pool, int micros) throws InterruptedException {
        Marker timer = new Marker();
        pool.schedule(timer, micros, TimeUnit.MICROSECONDS);
        timer.awaitStart();
    }
}
