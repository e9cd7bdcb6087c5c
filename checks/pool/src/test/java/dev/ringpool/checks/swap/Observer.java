package dev.ringpool.checks.swap;

import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.ReentrantReadWriteLock;

/** Watches the tasks of one run: what each finds on its thread, and how many are in progress. */
final class Observer {
    private static final class Visit {
        final String task;

        /** A task stops counting at its first {@code blocking}, after which a spare may work beside it. */
        boolean counted = true;

        Visit(String task) {
            this.task = task;
        }
    }

    @SuppressWarnings("ThreadLocalUsage") // One per run, and removed by each task.
    private final ThreadLocal<Visit> current = new ThreadLocal<>();

    /** Every task holds the read lock while it is in progress. */
    private final ReentrantReadWriteLock held = new ReentrantReadWriteLock();

    private final AtomicInteger inProgress = new AtomicInteger();
    private final AtomicInteger largestSize;
    private final AtomicInteger excess = new AtomicInteger();
    private final LongAdder moves = new LongAdder();
    private final AtomicReference<String> firstFault = new AtomicReference<>();

    Observer(int workers) {
        largestSize = new AtomicInteger(workers);
    }

    /** Runs the body of a task. Returns null if that throws, which is a fault. */
    <T> T watch(String task, boolean mayBeInterrupted, Callable<T> body) {
        Visit outer = current.get();
        if (outer != null) {
            fault(task + " sees the thread-local of " + outer.task + ", which is in progress");
        }
        if (held.getReadHoldCount() > 0) {
            fault(task + " starts with another task's lock");
        }
        if (!mayBeInterrupted && Thread.currentThread().isInterrupted()) {
            fault(task + " starts interrupted");
        }
        Visit visit = new Visit(task);
        current.set(visit);
        int over = inProgress.incrementAndGet() - largestSize.get();
        if (over > 0) {
            excess.accumulateAndGet(over, Math::max);
        }
        held.readLock().lock();
        try {
            T result = body.call();
            if (!visit.equals(current.get())) {
                fault(task + " has lost its thread-local");
            }
            if (!mayBeInterrupted && Thread.currentThread().isInterrupted()) {
                fault(task + " was interrupted");
            }
            return result;
        } catch (Exception | Error e) {
            fault(task + " threw " + e);
            return null;
        } finally {
            held.readLock().unlock();
            stopCounting(visit);
            current.remove();
        }
    }

    /** Runs a task that has to stay short, and so only looks. */
    void glance(String task) {
        Visit outer = current.get();
        if (outer != null) {
            fault(task + " sees the thread-local of " + outer.task + ", which is in progress");
        }
        if (Thread.currentThread().isInterrupted()) {
            fault(task + " starts interrupted");
        }
    }

    void entersBlocking() {
        stopCounting(current.get());
    }

    private void stopCounting(Visit visit) {
        if (visit != null && visit.counted) {
            visit.counted = false;
            inProgress.decrementAndGet();
        }
    }

    /** Call before the pool is resized. */
    void allow(int workers) {
        largestSize.accumulateAndGet(workers, Math::max);
    }

    /** Returns by how many the tasks in progress have exceeded the pool's largest size so far. */
    int excess() {
        return excess.get();
    }

    void moved() {
        moves.increment();
    }

    long moves() {
        return moves.sum();
    }

    void fault(String what) {
        firstFault.compareAndSet(null, what);
    }

    /** Returns null while all is well. */
    String firstFault() {
        return firstFault.get();
    }
}
