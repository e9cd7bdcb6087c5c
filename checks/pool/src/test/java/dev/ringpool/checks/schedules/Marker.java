package dev.ringpool.checks.schedules;

import static dev.ringpool.checks.schedules.Steps.check;

import dev.ringpool.executor.RingPool;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.stream.Stream;

/** A task that knows whether it was accepted and whether it ran, and fails if it runs twice. */
final class Marker implements Runnable {
    private final CountDownLatch started = new CountDownLatch(1);
    private final Runnable body;

    // Plain, so that they add no steps to a schedule. Fray runs one thread at a time.
    private int runs;
    private boolean accepted;

    Marker() {
        this(() -> {});
    }

    Marker(Steps.Action body) {
        this.body = Steps.task(body);
    }

    static List<Marker> several(int count) {
        return Stream.generate(Marker::new).limit(count).toList();
    }

    /** Returns tasks that end only once all of them have started, so each needs a worker of its own. */
    static List<Marker> meeting(int count) {
        CountDownLatch all = new CountDownLatch(count);
        Steps.Action meet = () -> {
            all.countDown();
            Steps.await(all, "A task stayed queued although a worker was free for it.");
        };
        return Stream.generate(() -> new Marker(meet)).limit(count).toList();
    }

    @Override
    public void run() {
        check(++runs == 1, "A task ran twice.");
        started.countDown();
        body.run();
    }

    void offerTo(Executor pool) {
        try {
            pool.execute(this);
            accepted = true;
        } catch (RejectedExecutionException e) {
            accepted = false;
        }
    }

    static void offerAll(List<Marker> batch, RingPool pool) {
        try {
            pool.executeAll(batch);
            batch.forEach(task -> task.accepted = true);
        } catch (RejectedExecutionException e) {
            batch.forEach(task -> task.accepted = false);
        }
    }

    boolean wasAccepted() {
        return accepted;
    }

    boolean hasRun() {
        return runs > 0;
    }

    void awaitStart() throws InterruptedException {
        Steps.await(started, "An accepted task never started.");
    }

    void awaitPromptStart() throws InterruptedException {
        Steps.awaitPromptly(started, "A task stayed queued while every thread slept.");
    }

    static void awaitStarts(List<Marker> tasks) throws InterruptedException {
        for (Marker task : tasks) {
            task.awaitStart();
        }
    }

    /** Checks that each accepted task either ran or was returned, once, and that no rejected one did. */
    static void account(List<Marker> tasks, List<Runnable> returned) {
        for (Marker task : tasks) {
            int fates = task.runs + Collections.frequency(returned, task);
            check(fates > 0 || !task.accepted, "An accepted task neither ran nor was returned.");
            check(fates == 0 || task.accepted, "A rejected task ran or was returned.");
            check(fates <= 1, "A task ran and was returned, or was returned twice.");
        }
    }
}
