package dev.ringpool.checks.faults;

import static dev.ringpool.checks.faults.Aftermath.require;

import dev.ringpool.checks.jvm.Outcome;
import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.RingPoolBuilder;
import dev.ringpool.executor.WhenFull;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Uses up the stack, and then submits once in each frame on the way back, so that the overflow strikes at every depth
 * inside the call in turn. Each pool is new, so its threads start and its rings grow under the same shortage.
 */
public final class StackOverflowProbe {
    private enum Call {
        EXECUTE,
        SUBMIT,
        EXECUTE_ALL,
        SCHEDULE
    }

    private static final class Attempt implements Runnable {
        final AtomicInteger runs = new AtomicInteger();
        final List<Runnable> asBatch = List.of(this);
        boolean returned;

        @Override
        public void run() {
            runs.incrementAndGet();
        }
    }

    private static final int ATTEMPTS = 6_000;
    private static final int SUCCESSES = 300;
    private static final long STACK_BYTES = 256 * 1024;

    private static volatile String context = "start";

    private final RingPool pool;
    private final Call call;
    private final Attempt[] attempts = new Attempt[ATTEMPTS];
    private int made;
    private int successes;

    private StackOverflowProbe(RingPool pool, Call call) {
        this.pool = pool;
        this.call = call;
        for (int i = 0; i < ATTEMPTS; i++) {
            attempts[i] = new Attempt();
        }
    }

    /** With the argument "cold", the first call that this JVM ever makes to a pool is one without stack. */
    public static void main(String[] arguments) throws InterruptedException {
        Thread.setDefaultUncaughtExceptionHandler((thread, fault) -> Outcome.haltWith(context, fault));
        if (!arguments[0].equals("cold")) {
            warmUp();
        }
        for (Call call : Call.values()) {
            for (int variant = 0; variant < 4; variant++) {
                probe(call, variant % 2 == 1, variant / 2 == 1);
            }
        }
    }

    private static void warmUp() {
        try (RingPool pool = RingPool.create(2)) {
            pool.submit(() -> pool.executeAll(List.of(() -> {})));
        }
    }

    private static void probe(Call call, boolean bounded, boolean fromWorker) throws InterruptedException {
        context = call + (bounded ? ", bounded" : ", unbounded") + (fromWorker ? ", from a task" : ", from outside");
        RingPool pool = bounded ? boundedPoolWhoseWorkersLeft() : threeWorkers().build();
        StackOverflowProbe probe = new StackOverflowProbe(pool, call);
        if (fromWorker) {
            pool.execute(probe::descend);
        } else {
            Thread thread = smallThread(probe::descend);
            thread.start();
            thread.join(Aftermath.PATIENCE.toMillis());
            require(!thread.isAlive(), "The submitter is stuck.");
        }
        Aftermath.requireIdle(pool);
        if (call == Call.SCHEDULE) {
            Aftermath.requireTimers(pool);
        }
        probe.audit();
        Aftermath.requireAllWorkers(pool);
        if (bounded) {
            Aftermath.requireCapacity(pool, ATTEMPTS);
        }
        Aftermath.requireTermination(pool);
    }

    private static RingPoolBuilder threeWorkers() {
        return RingPool.builder().workers(3).threadFactory(StackOverflowProbe::smallThread);
    }

    /** Calling in a worker again takes less stack than making the first, so the overflow strikes later in that step. */
    private static RingPool boundedPoolWhoseWorkersLeft() throws InterruptedException {
        RingPool pool = threeWorkers()
                .queueCapacity(ATTEMPTS)
                .whenFull(WhenFull.REJECT)
                .keepAlive(Duration.ofMillis(1))
                .build();
        Aftermath.requireAllWorkers(pool);
        while (pool.stats().threads() > 0) {
            Thread.sleep(1);
        }
        return pool;
    }

    private static Thread smallThread(Runnable body) {
        return new Thread(null, body, "probe", STACK_BYTES);
    }

    @SuppressWarnings("InfiniteRecursion")
    private void descend() {
        try {
            descend();
        } catch (StackOverflowError bottom) {
            // The way back starts here.
        }
        if (successes < SUCCESSES && made < ATTEMPTS) {
            Attempt attempt = attempts[made++];
            try {
                if (call == Call.EXECUTE) {
                    pool.execute(attempt);
                } else if (call == Call.SUBMIT) {
                    pool.submit(attempt);
                } else if (call == Call.EXECUTE_ALL) {
                    pool.executeAll(attempt.asBatch);
                } else {
                    // Overdue and pending timers take different ways.
                    pool.schedule(attempt, made % 2, TimeUnit.MILLISECONDS);
                }
                attempt.returned = true;
                successes++;
            } catch (StackOverflowError inside) {
                // The task may run or not.
            }
        }
    }

    private void audit() {
        require(successes == SUCCESSES && made > successes, successes + " of " + made + " calls returned.");
        for (Attempt attempt : attempts) {
            int runs = attempt.runs.get();
            require(attempt.returned ? runs == 1 : runs <= 1, "A task ran " + runs + " times.");
        }
    }
}
