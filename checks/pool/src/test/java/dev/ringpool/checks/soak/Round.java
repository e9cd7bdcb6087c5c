package dev.ringpool.checks.soak;

import dev.ringpool.executor.RingPool;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** One burst of submitters on a pool, which the calling thread meanwhile resizes, pauses and perhaps shuts down. */
final class Round {
    /** A round takes well under a second, so after this long the pool is stuck. */
    static final Duration PATIENCE = Duration.ofSeconds(60);

    enum Ending {
        IDLE,
        SHUTDOWN,
        SHUTDOWN_NOW
    }

    private static final int MOST_SUBMITTERS = 4;

    private final RingPool pool;
    private final SplittableRandom random;
    private final int mostWorkers;
    private final Ending ending;
    private final Books books;
    private final List<Submitter> submitters = new ArrayList<>();

    Round(Subject subject, SplittableRandom random, int mostWorkers, Ending ending) {
        this.pool = subject.pool();
        this.random = random;
        this.mostWorkers = mostWorkers;
        this.ending = ending;
        int count = 1 + random.nextInt(MOST_SUBMITTERS);
        // Rounds that throw or park for many of their tasks are kept short, so that they do not take all the time.
        int largest = subject.capacity() > 0 ? 9 : ending == Ending.IDLE ? 18 : 12;
        int share = 1 << (largest - random.nextInt(3));
        this.books = new Books(subject, count * share);
        for (int i = 0; i < count; i++) {
            submitters.add(new Submitter(books, pool, random.split(), i * share, (i + 1) * share));
        }
    }

    void run(long[] totals) throws InterruptedException {
        double shutdownAt = random.nextDouble();
        long start = System.nanoTime();
        submitters.forEach(Thread::start);
        while (submitters.stream().anyMatch(Thread::isAlive)) {
            require(System.nanoTime() - start < PATIENCE.toNanos(), "A submitter is stuck.");
            if (ending != Ending.IDLE && submitters.get(0).progress() >= shutdownAt) {
                shutDown();
            }
            meddle();
        }
        if (ending == Ending.IDLE) {
            // Timers that are not yet due do not count as work, and a cancelled task may still be running.
            books.awaitFutures();
            require(pool.awaitIdle(PATIENCE), "The pool never became idle.");
        } else {
            shutDown();
            require(pool.awaitTermination(PATIENCE.toSeconds(), TimeUnit.SECONDS), "The pool never terminated.");
        }
        books.audit(totals);
    }

    private void meddle() {
        int action = random.nextInt(16);
        if (action < 2) {
            pool.resize(1 + random.nextInt(mostWorkers));
        } else if (action == 2) {
            pool.pause();
        }
        LockSupport.parkNanos(1_000L << random.nextInt(12));
        if (action == 2) {
            pool.resume();
        }
    }

    private void shutDown() {
        if (ending == Ending.SHUTDOWN) {
            pool.shutdown();
        } else {
            books.shutdownNow();
        }
    }

    private static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new AssertionError(otherwise);
        }
    }
}
