package dev.ringpool.checks.soak;

import dev.ringpool.checks.soak.Books.Task;
import dev.ringpool.executor.RingPool;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;

/** An outside thread that uses up a range of task ids, in a random mix of all the ways to submit. */
final class Submitter extends Thread {
    private static final int LONGEST_RUN = 512;

    private final Books books;
    private final RingPool pool;
    private final SplittableRandom random;
    private final int first;
    private final int end;
    private int next;
    private volatile double progress;

    Submitter(Books books, RingPool pool, SplittableRandom random, int first, int end) {
        super("submitter-" + first);
        this.books = books;
        this.pool = pool;
        this.random = random;
        this.first = first;
        this.end = end;
        this.next = first;
    }

    /** Returns the share of its tasks that this thread has submitted. */
    double progress() {
        return progress;
    }

    @Override
    public void run() {
        try {
            while (next < end) {
                step(1 + random.nextInt(Math.min(LONGEST_RUN, end - next)));
                progress = (double) (next - first) / (end - first);
            }
        } catch (InterruptedException e) {
            throw new AssertionError("A submitter got a task's interrupt.", e);
        }
    }

    private void step(int count) throws InterruptedException {
        int way = random.nextInt(100);
        if (way < 25) {
            for (int i = 0; i < count; i++) {
                books.execute(task(1, false));
            }
        } else if (way < 50) {
            List<Task> batch = new ArrayList<>(count);
            while (batch.size() < count) {
                batch.add(task(1, false));
            }
            books.executeAll(batch);
        } else if (way < 75) {
            books.execute(task(count, false));
        } else if (way < 85) {
            cancel(books.submit(task(1, true), pool::submit));
        } else if (way < 90) {
            long delay = random.nextInt(500);
            Future<?> timer = books.submit(task(1, true), task -> pool.schedule(task, delay, TimeUnit.MICROSECONDS));
            cancel(random.nextBoolean() ? timer : null);
        } else if (way < 94) {
            Duration deadline = Duration.ofNanos(random.nextInt(500_000));
            books.submit(task(1, true), task -> pool.submitWithDeadline(Executors.callable(task), deadline));
        } else if (way < 99) {
            Future<?> future = books.submit(task(1, false), pool::submit);
            // Now and then a round trip, which lets the workers run dry and park.
            if (future != null && way == 98) {
                Books.await(future);
            }
        } else {
            reduce(count);
        }
    }

    private Task task(int size, boolean mayBeInterrupted) {
        next += size;
        return books.new Task(next - size, next, mayBeInterrupted);
    }

    private void cancel(Future<?> future) {
        if (future != null) {
            for (int spins = random.nextInt(64); spins > 0; spins--) {
                Thread.onSpinWait();
            }
            future.cancel(random.nextBoolean());
        }
    }

    private void reduce(int count) {
        try {
            long sum = pool.reduceLong(0, count, 0, index -> index + 1, Long::sum);
            if (sum != count * (count + 1L) / 2) {
                throw new AssertionError("The sum from 1 to " + count + " came out as " + sum + ".");
            }
        } catch (CancellationException | RejectedExecutionException stopped) {
            // By a shutdown, or by DISCARD_OLDEST.
        }
    }
}
