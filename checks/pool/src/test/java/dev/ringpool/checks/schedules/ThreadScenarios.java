package dev.ringpool.checks.schedules;

import static dev.ringpool.checks.schedules.Steps.check;
import static dev.ringpool.checks.schedules.Steps.choose;
import static dev.ringpool.checks.schedules.Steps.dawdle;
import static dev.ringpool.checks.schedules.Steps.finish;
import static dev.ringpool.checks.schedules.Steps.pool;
import static dev.ringpool.checks.schedules.Steps.poolOf;
import static dev.ringpool.checks.schedules.Steps.race;
import static dev.ringpool.checks.schedules.Steps.resultOf;
import static dev.ringpool.checks.schedules.Steps.task;

import dev.ringpool.executor.RingPool;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;

/** Threads come and go without stranding a task. */
final class ThreadScenarios {
    private ThreadScenarios() {}

    public static void shrinkAgainstSubmit() throws Exception {
        RingPool pool = pool(2);
        List<Marker> tasks = Marker.several(3);
        race(
                () -> {
                    pool.execute(() -> tasks.subList(0, 2).forEach(pool::execute));
                    dawdle();
                    pool.execute(tasks.get(2));
                },
                () -> {
                    dawdle();
                    pool.resize(1);
                });
        Marker.awaitStarts(tasks);
        finish(pool);
    }

    public static void growAgainstQueuedTasks() throws Exception {
        RingPool pool = pool(1);
        List<Marker> tasks = new ArrayList<>(Marker.several(1 + choose(4)));
        Marker lastShort = tasks.get(tasks.size() - 1);
        tasks.addAll(Marker.meeting(2));
        pool.executeAll(tasks);
        lastShort.awaitStart();
        pool.resize(2);
        Marker.awaitStarts(tasks);
        finish(pool);
    }

    public static void shrinkAgainstGrow() throws Exception {
        RingPool pool = pool(2);
        List<Marker> tasks = Marker.meeting(2);
        race(() -> tasks.forEach(pool::execute), () -> {
            pool.resize(1);
            dawdle();
            pool.resize(2);
        });
        Marker.awaitStarts(tasks);
        finish(pool);
    }

    public static void submitAgainstKeepAlive() throws Exception {
        RingPool pool = poolOf(1 + choose(2)).keepAlive(Duration.ofNanos(1)).build();
        for (Marker task : Marker.several(3)) {
            pool.execute(task);
            task.awaitStart();
            dawdle();
        }
        finish(pool);
    }

    /** The second call meets the spare of the first on its way to park. */
    public static void blockingAgainstSpares() throws Exception {
        RingPool pool = pool(1);
        resultOf(pool.submit(task(() -> {
            for (Marker awaited : Marker.several(2)) {
                pool.execute(awaited);
                pool.blocking(() -> {
                    awaited.awaitStart();
                    return null;
                });
                dawdle();
            }
        })));
        finish(pool);
    }

    /** A task comes back from its call while the spare is busy. One of the two threads has to step back. */
    public static void returnFromBlockingAgainstTheCap() throws Exception {
        RingPool pool = pool(1);
        CountDownLatch returned = new CountDownLatch(1);
        Marker onSpare = new Marker(returned::await);
        List<Marker> later = tasksThatRunAlone();
        pool.execute(task(() -> {
            pool.execute(onSpare);
            pool.blocking(() -> {
                onSpare.awaitStart();
                return null;
            });
            pool.executeAll(later);
            returned.countDown();
            dawdle();
        }));
        Marker.awaitStarts(later);
        finish(pool);
    }

    /** A task comes back from its call while a parked spare is being woken. Only one of the two threads may go on. */
    public static void returnFromBlockingAgainstWakingSpare() throws Exception {
        RingPool pool = pool(1);
        Marker onSpare = Marker.several(1).get(0);
        List<Marker> later = tasksThatRunAlone();
        pool.execute(task(() -> {
            pool.execute(onSpare);
            pool.blocking(() -> {
                onSpare.awaitStart();
                return null;
            });
            Thread.sleep(1);
            pool.executeAll(later);
            pool.blocking(() -> null);
            dawdle();
        }));
        Marker.awaitStarts(later);
        finish(pool);
    }

    private static List<Marker> tasksThatRunAlone() {
        int[] running = {0};
        Steps.Action alone = () -> {
            check(++running[0] == 1, "Two tasks ran at once on a pool of one worker.");
            Thread.sleep(1);
            running[0]--;
        };
        return List.of(new Marker(alone), new Marker(alone), new Marker(alone));
    }

    /** One submitter counts on a thread that the other then fails to start. */
    public static void failedStartAgainstSubmit() throws Exception {
        AtomicBoolean failed = new AtomicBoolean();
        RingPool pool = poolOf(1)
                .threadFactory(body -> {
                    if (failed.compareAndSet(false, true)) {
                        throw new RejectedExecutionException("No thread this time.");
                    }
                    return new Thread(body);
                })
                .build();
        List<Marker> tasks = Marker.several(2);
        race(() -> tasks.get(0).offerTo(pool), () -> tasks.get(1).offerTo(pool));
        Marker.awaitStarts(tasks.stream().filter(Marker::wasAccepted).toList());
        finish(pool);
        Marker.account(tasks, List.of());
    }
}
