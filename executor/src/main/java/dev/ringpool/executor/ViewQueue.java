package dev.ringpool.executor;

import dev.ringpool.executor.hooks.InstrumentedTasks;
import dev.ringpool.executor.scheduler.admission.WaitingTasks;
import dev.ringpool.executor.scheduler.control.Scheduler;
import dev.ringpool.executor.scheduler.queue.Capacity;
import java.util.AbstractQueue;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** All of a pool's queues as the one that {@link ThreadPoolView#getQueue} returns. It holds nothing itself. */
final class ViewQueue extends AbstractQueue<Runnable> implements BlockingQueue<Runnable> {
    /** A submit wakes only workers, so any other thread that waits for a task looks again this often. */
    private static final long RECHECK_NANOS = 1_000_000;

    private final Scheduler scheduler;
    private final WaitingTasks waiting;
    private final Admission admission;
    private final Instruments instruments;

    ViewQueue(Admission admission, Instruments instruments) {
        this.scheduler = instruments.scheduler;
        this.waiting = scheduler.waitingTasks();
        this.admission = admission;
        this.instruments = instruments;
    }

    // Measuring and looking

    @Override
    public int size() {
        return (int) Math.min(scheduler.queues.queuedCount(), Integer.MAX_VALUE);
    }

    @Override
    public int remainingCapacity() {
        Capacity capacity = scheduler.capacity;
        return capacity == null ? Integer.MAX_VALUE : Math.max(0, capacity.limit() - size());
    }

    @Override
    public @Nullable Runnable peek() {
        Runnable first = waiting.first();
        return first == null ? null : InstrumentedTasks.unwrap(first);
    }

    /** Goes through the tasks that waited when it was made. */
    @Override
    public Iterator<Runnable> iterator() {
        Iterator<Runnable> entries = waiting.list().iterator();
        return new Iterator<>() {
            private @Nullable Runnable last;

            @Override
            public boolean hasNext() {
                return entries.hasNext();
            }

            @Override
            public Runnable next() {
                last = entries.next();
                return InstrumentedTasks.unwrap(last);
            }

            @Override
            public void remove() {
                if (last == null) {
                    throw new IllegalStateException("Nothing to remove: call next() before each remove().");
                }
                waiting.remove(List.of(last));
                last = null;
            }
        };
    }

    @Override
    public Spliterator<Runnable> spliterator() {
        return Spliterators.spliterator(this, Spliterator.ORDERED | Spliterator.NONNULL | Spliterator.CONCURRENT);
    }

    // Adding

    @Override
    public boolean offer(Runnable task) {
        return admission.offer(instruments.wrap(Checks.notNull("task", task)));
    }

    @Override
    public boolean offer(Runnable task, long timeout, TimeUnit unit) throws InterruptedException {
        return admission.offer(instruments.wrap(Checks.notNull("task", task)), unit.toNanos(timeout));
    }

    @Override
    public boolean add(Runnable task) {
        if (!offer(task)) {
            throw new IllegalStateException("Pool \"" + scheduler.settings.name() + "\" "
                    + (scheduler.runState.isShutdown()
                            ? "is shut down, and accepts no more tasks."
                            : "is full. Raise queueCapacity, or wait for room with put."));
        }
        return true;
    }

    @Override
    public void put(Runnable task) throws InterruptedException {
        if (!offer(task, Long.MAX_VALUE, TimeUnit.NANOSECONDS)) {
            throw new RejectedExecutionException(
                    "Pool \"" + scheduler.settings.name() + "\" is shut down, and accepts no more tasks.");
        }
    }

    // Taking

    @Override
    public @Nullable Runnable poll() {
        ArrayDeque<Runnable> taken = new ArrayDeque<>(1);
        moveFirstTo(taken);
        return taken.poll();
    }

    private boolean moveFirstTo(Collection<? super Runnable> target) {
        return waiting.takeFirst(task -> target.add(InstrumentedTasks.unwrap(task)));
    }

    @Override
    public @Nullable Runnable poll(long timeout, TimeUnit unit) throws InterruptedException {
        long nanos = Math.max(0, unit.toNanos(timeout));
        long start = System.nanoTime();
        while (!Thread.interrupted()) {
            Runnable task = poll();
            long left = nanos - (System.nanoTime() - start);
            if (task != null || left <= 0) {
                return task;
            }
            LockSupport.parkNanos(this, Math.min(left, RECHECK_NANOS));
        }
        throw new InterruptedException();
    }

    @Override
    public Runnable take() throws InterruptedException {
        while (true) {
            Runnable task = poll(1, TimeUnit.DAYS);
            if (task != null) {
                return task;
            }
        }
    }

    @Override
    public int drainTo(Collection<? super Runnable> target) {
        return drainTo(target, Integer.MAX_VALUE);
    }

    @Override
    @SuppressWarnings("ReferenceEquality") // Only this very queue is refused.
    public int drainTo(Collection<? super Runnable> target, int limit) {
        if (Checks.notNull("target", target) == this) {
            throw new IllegalArgumentException("A queue cannot be drained into itself.");
        }
        // No more than wait now, so that it ends while others keep adding.
        int most = Math.min(limit, size());
        int moved = 0;
        while (moved < most && moveFirstTo(target)) {
            moved++;
        }
        return moved;
    }

    @Override
    public void clear() {
        removeIf(task -> true);
    }

    @Override
    public boolean remove(@Nullable Object task) {
        if (task != null) {
            for (Runnable entry : waiting.list()) {
                if (task.equals(InstrumentedTasks.unwrap(entry)) && waiting.remove(List.of(entry)) > 0) {
                    return true;
                }
            }
        }
        return false;
    }

    /** The filter sees a copy, so it runs under no lock, and all matches leave in one pass. */
    @Override
    public boolean removeIf(Predicate<? super Runnable> filter) {
        Checks.notNull("filter", filter);
        List<Runnable> matches = new ArrayList<>();
        for (Runnable entry : waiting.list()) {
            if (filter.test(InstrumentedTasks.unwrap(entry))) {
                matches.add(entry);
            }
        }
        return waiting.remove(matches) > 0;
    }

    @Override
    public boolean removeAll(Collection<?> tasks) {
        return removeIf(Checks.notNull("tasks", tasks)::contains);
    }

    @Override
    public boolean retainAll(Collection<?> tasks) {
        Checks.notNull("tasks", tasks);
        return removeIf(task -> !tasks.contains(task));
    }

    void purge() {
        waiting.dropTombstones();
        removeIf(task -> task instanceof Future<?> future && future.isCancelled());
    }
}
