package dev.ringpool.checks.soak;

import dev.ringpool.executor.RingPool;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.ToDoubleFunction;

/** What a task costs the pool while millions wait: it is the same object each time, so all memory is the pool's. */
public final class Backlog {
    record Cost(double queueNanos, double runNanos, double bytes) {}

    private static final int[] SIZES = {1_000_000, 2_000_000, 5_000_000, 10_000_000};
    private static final int REPEATS = 5;

    private Backlog() {}

    public static void main(String[] arguments) throws InterruptedException {
        System.out.println("queued from   tasks        queue ns/task   run ns/task   bytes/task   (medians of 5)");
        for (boolean fromWorker : new boolean[] {false, true}) {
            measure(SIZES[SIZES.length - 1], fromWorker);
            for (int tasks : SIZES) {
                List<Cost> costs = new ArrayList<>();
                while (costs.size() < REPEATS) {
                    costs.add(measure(tasks, fromWorker));
                }
                System.out.printf(
                        Locale.ROOT,
                        "%-13s %,10d %15.1f %13.1f %12.1f%n",
                        fromWorker ? "a task" : "outside",
                        tasks,
                        median(costs, Cost::queueNanos),
                        median(costs, Cost::runNanos),
                        median(costs, Cost::bytes));
            }
        }
    }

    /** Queues the tasks in a paused pool, from outside or from one of its own tasks, and then lets them run. */
    static Cost measure(int tasks, boolean fromWorker) throws InterruptedException {
        LongAdder ran = new LongAdder();
        Runnable task = ran::increment;
        RingPool pool = RingPool.create(2);
        long[] queueNanos = new long[1];
        CountDownLatch queued = new CountDownLatch(1);
        Runnable fill = () -> {
            pool.pause();
            long start = System.nanoTime();
            for (int i = 0; i < tasks; i++) {
                pool.execute(task);
            }
            queueNanos[0] = System.nanoTime() - start;
            queued.countDown();
        };
        long before = Heap.live();
        if (fromWorker) {
            pool.execute(fill);
        } else {
            fill.run();
        }
        queued.await();
        long bytes = Heap.live() - before;
        long start = System.nanoTime();
        pool.close();
        long runNanos = System.nanoTime() - start;
        if (ran.sum() != tasks) {
            throw new AssertionError(ran.sum() + " of " + tasks + " tasks ran.");
        }
        return new Cost((double) queueNanos[0] / tasks, (double) runNanos / tasks, (double) bytes / tasks);
    }

    private static double median(List<Cost> costs, ToDoubleFunction<Cost> figure) {
        return costs.stream().mapToDouble(figure).sorted().toArray()[costs.size() / 2];
    }
}
