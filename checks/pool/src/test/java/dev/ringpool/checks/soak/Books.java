package dev.ringpool.checks.soak;

import dev.ringpool.checks.soak.Ledger.Fate;
import dev.ringpool.executor.RingPool;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;

/** A round's tasks, and the entries in its ledger for all that can happen to them. */
final class Books {
    private record Promise(Task task, Future<?> future) {}

    private final Subject subject;
    private final RingPool pool;
    private final Ledger ledger;
    private final Queue<Promise> promises = new ConcurrentLinkedQueue<>();
    private final IdentityHashMap<Object, Boolean> returnedFutures = new IdentityHashMap<>();

    /** Set before shutdownNow, after which any task may be interrupted. */
    private volatile boolean stopping;

    Books(Subject subject, int tasks) {
        this.subject = subject;
        this.pool = subject.pool();
        this.ledger = new Ledger(tasks);
    }

    /** Owns the cells from {@code id} up to {@code end}: the first is its own, and it submits tasks for the others. */
    final class Task implements Runnable {
        private final int id;
        private final int end;
        private final boolean mayBeInterrupted;

        Task(int id, int end, boolean mayBeInterrupted) {
            this.id = id;
            this.end = end;
            this.mayBeInterrupted = mayBeInterrupted;
        }

        @Override
        public void run() {
            ledger.enter(id, Fate.RAN);
            if (!mayBeInterrupted && Thread.currentThread().isInterrupted() && !stopping) {
                throw new AssertionError("Task " + id + " got another task's interrupt.");
            }
            int middle = (id + 1 + end + 1) >>> 1;
            if (id + 1 < middle) {
                execute(new Task(id + 1, middle, false));
            }
            if (middle < end) {
                // The choice follows from the id, so that tasks share no generator.
                if (id % 61 == 0) {
                    awaitChild(submit(new Task(middle, end, false), pool::submit), id % 64 == 0);
                } else {
                    execute(new Task(middle, end, false));
                }
            }
        }

        private void neverRan(Fate fate) {
            ledger.enter(id, fate);
            for (int descendant = id + 1; descendant < end; descendant++) {
                ledger.enter(descendant, Fate.UNBORN);
            }
        }
    }

    void execute(Task task) {
        if (subject.discards()) {
            submit(task, pool::submit);
            return;
        }
        try {
            pool.execute(task);
        } catch (RejectedExecutionException e) {
            task.neverRan(Fate.REFUSED);
        }
    }

    void executeAll(List<Task> batch) {
        if (!subject.takesBatchesWhole()) {
            batch.forEach(this::execute);
            return;
        }
        try {
            pool.executeAll(batch);
        } catch (RejectedExecutionException e) {
            batch.forEach(task -> task.neverRan(Fate.REFUSED));
        }
    }

    /** Returns the future, or null if the task was refused. */
    Future<?> submit(Task task, Function<Runnable, Future<?>> way) {
        try {
            Future<?> future = way.apply(task);
            promises.add(new Promise(task, future));
            return future;
        } catch (RejectedExecutionException e) {
            task.neverRan(Fate.REFUSED);
            return null;
        }
    }

    private void awaitChild(Future<?> child, boolean declared) {
        try {
            if (child != null && declared) {
                pool.blocking(child::get);
            } else if (child != null) {
                child.get();
            }
        } catch (CancellationException discarded) {
            // The audit enters it.
        } catch (Exception e) {
            if (!(e instanceof InterruptedException && stopping)) {
                throw new AssertionError("A wait for a child failed.", e);
            }
        }
    }

    void shutdownNow() {
        stopping = true;
        for (Runnable returned : pool.shutdownNow()) {
            if (returned instanceof Task task) {
                task.neverRan(Fate.RETURNED);
            } else if (returnedFutures.put(returned, true) == null) {
                // Releases whoever waits for it.
                ((Future<?>) returned).cancel(false);
            } else {
                throw new AssertionError("shutdownNow returned a future twice.");
            }
        }
    }

    void awaitFutures() throws InterruptedException {
        for (Promise promise : promises) {
            await(promise.future());
        }
    }

    static void await(Future<?> future) throws InterruptedException {
        try {
            future.get(Round.PATIENCE.toSeconds(), TimeUnit.SECONDS);
        } catch (CancellationException e) {
            // The audit enters it.
        } catch (ExecutionException | TimeoutException e) {
            throw new AssertionError("A future failed or never completed.", e);
        }
    }

    /** Call when nothing runs any more. */
    void audit(long[] totals) throws InterruptedException {
        awaitFutures();
        for (Promise promise : promises) {
            if (returnedFutures.containsKey(promise.future())) {
                promise.task().neverRan(Fate.RETURNED);
            } else if (promise.future().isCancelled() && ledger.isBlank(promise.task().id)) {
                promise.task().neverRan(Fate.CANCELLED);
            }
        }
        ledger.audit(totals);
    }
}
