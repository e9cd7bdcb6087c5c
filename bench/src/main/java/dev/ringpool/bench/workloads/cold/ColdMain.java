package dev.ringpool.bench.workloads.cold;

import dev.ringpool.bench.api.Checks;
import dev.ringpool.bench.api.PoolContender;
import dev.ringpool.bench.api.PoolSize;
import dev.ringpool.executor.RingPool;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.LongAdder;

/**
 * The whole program of a fresh JVM. Until its clock stops it uses no lambda, stream or string concatenation, and none
 * of the tool's lists of pools: whoever uses those first pays to start them, and that must be the pool if it needs them.
 */
public final class ColdMain {
    /** Starts the line that gives the time in nanoseconds. */
    public static final String ELAPSED = "Elapsed: ";

    /** Starts the line that says why there is no time. */
    public static final String FAILURE = "Job failed: ";

    static final String FIRST_RESULT = "coldStart";
    static final String FLOOD = "coldFlood";
    static final int FLOOD_TASKS = 600_000;

    private static final int ANSWER = 42;

    private ColdMain() {}

    /** Takes the job, the contender's name and class, the number of workers, and the backlog. */
    public static void main(String[] arguments) {
        try {
            int workers = Integer.parseInt(arguments[3]);
            int backlog = Integer.parseInt(arguments[4]);
            long start = System.nanoTime();
            run(arguments[0], build(arguments[1], arguments[2], workers, backlog));
            long elapsed = System.nanoTime() - start;
            System.out.println(ELAPSED + elapsed);
        } catch (Exception | Error thrown) {
            System.out.println(FAILURE + thrown);
            thrown.printStackTrace(System.out);
        }
        Runtime.getRuntime().halt(0);
    }

    private static ExecutorService build(String contender, String className, int workers, int backlog)
            throws Exception {
        return switch (contender) {
            case "ringpool" -> RingPool.create(workers);
            case "tpe-linked" -> Executors.newFixedThreadPool(workers);
            case "fjp-lifo" -> new ForkJoinPool(workers);
            case "fjp-async" -> Executors.newWorkStealingPool(workers);
            default ->
                Class.forName(className)
                        .asSubclass(PoolContender.class)
                        .getConstructor()
                        .newInstance()
                        .create(new PoolSize(workers, backlog, false));
        };
    }

    static void run(String job, ExecutorService pool) throws InterruptedException, ExecutionException {
        if (job.equals(FIRST_RESULT)) {
            Checks.expect("result", ANSWER, pool.submit(new Answer()).get());
        } else {
            flood(pool);
        }
    }

    private static void flood(ExecutorService pool) throws InterruptedException {
        Count task = new Count();
        for (int count = 0; count < FLOOD_TASKS; count++) {
            pool.execute(task);
        }
        while (task.finished.sum() < FLOOD_TASKS) {
            Thread.sleep(1);
        }
        Checks.expect("number of tasks run", FLOOD_TASKS, task.finished.sum());
    }

    private static final class Answer implements Callable<Integer> {
        @Override
        public Integer call() {
            return ANSWER;
        }
    }

    private static final class Count implements Runnable {
        private final LongAdder finished = new LongAdder();

        @Override
        public void run() {
            finished.increment();
        }
    }
}
