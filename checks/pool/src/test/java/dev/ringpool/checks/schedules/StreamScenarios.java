package dev.ringpool.checks.schedules;

import static dev.ringpool.checks.schedules.Steps.await;
import static dev.ringpool.checks.schedules.Steps.awaitTermination;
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
import dev.ringpool.executor.WhenFull;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.RejectedExecutionException;
import java.util.stream.Stream;

/** An ordered stream gives each result once and in order, and whatever stops it releases its consumer and its items. */
final class StreamScenarios {
    private static final int ITEMS = 5;

    private StreamScenarios() {}

    public static void streamAgainstWorkers() throws Exception {
        RingPool pool = pool(1 + choose(2));
        race(() -> checkWhole(pool));
        finish(pool);
    }

    public static void streamInsideATask() throws Exception {
        RingPool pool = pool(1 + choose(2));
        resultOf(pool.submit(task(() -> checkWhole(pool))));
        finish(pool);
    }

    public static void streamsAgainstABound() throws Exception {
        RingPool pool = poolOf(1).queueCapacity(1).whenFull(WhenFull.BLOCK).build();
        race(() -> checkWhole(pool), () -> checkWhole(pool));
        finish(pool);
    }

    /** No item ends unless it is interrupted, so one that the close misses keeps the pool from terminating. */
    public static void streamAgainstClose() throws Exception {
        RingPool pool = pool(1 + choose(2));
        Stream<Marker> results = pool.mapInOrder(Stream.generate(Marker::new), 1 + choose(4), item -> {
            try {
                await(new CountDownLatch(1), "An item ran on after its stream was closed.");
            } catch (InterruptedException expected) {
                // The close has reached it.
            }
            return item;
        });
        var each = results.iterator();
        race(
                () -> {
                    try {
                        boolean hasResult = each.hasNext();
                        check(
                                false,
                                hasResult ? "A cancelled item gave a result." : "A closed stream looked complete.");
                    } catch (CancellationException expected) {
                        // The only right end.
                    }
                },
                () -> {
                    dawdle();
                    results.close();
                });
        finish(pool);
    }

    public static void streamAgainstShutdown() throws Exception {
        RingPool pool = pool(1 + choose(2));
        List<Marker> items = Marker.several(ITEMS);
        List<Marker> results = new ArrayList<>();
        boolean abrupt = choose(2) == 0;
        race(
                () -> {
                    try {
                        runInOrder(pool, items).forEach(results::add);
                        check(results.size() == ITEMS, "A stream that lost items looked complete.");
                    } catch (RejectedExecutionException expected) {
                        // The shutdown came before the last item.
                    } catch (CancellationException e) {
                        check(abrupt, "shutdown dropped an item.");
                    }
                },
                () -> {
                    dawdle();
                    if (abrupt) {
                        pool.shutdownNow();
                    } else {
                        pool.shutdown();
                    }
                });
        awaitTermination(pool);
        check(results.equals(items.subList(0, results.size())), "The results are not the first ones, in order.");
        check(abrupt || results.equals(items.stream().filter(Marker::hasRun).toList()), "shutdown lost a result.");
    }

    private static void checkWhole(RingPool pool) {
        List<Marker> items = Marker.several(ITEMS);
        check(runInOrder(pool, items).toList().equals(items), "A stream lost, repeated or reordered a result.");
    }

    private static Stream<Marker> runInOrder(RingPool pool, List<Marker> items) {
        return pool.mapInOrder(items.iterator(), 1 + choose(ITEMS), item -> {
            item.run();
            return item;
        });
    }
}
