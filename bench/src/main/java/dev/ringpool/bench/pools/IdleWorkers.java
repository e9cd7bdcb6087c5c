package dev.ringpool.bench.pools;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The idle strategy of the rival pools: spin, then yield, then park until a submitter has work. */
@SuppressWarnings("ThreadPriorityCheck") // Yielding is part of what is measured.
final class IdleWorkers {
    /** A few microseconds, which covers the gap between two tasks of a round trip. */
    private static final int SPINS = 128;

    /** Lets a producer that shares the core run, before the worker pays for parking. */
    private static final int YIELDS = 16;

    /**
     * A submitter publishes and then reads the sleeper count, with no fence but its queue's own. Where that is too weak
     * a wake-up could be missed, so a sleeper looks once more after this time. A fence per task would slow every rival.
     */
    private static final long SECOND_LOOK_NANOS = 10_000_000;

    /** Slot n is set by worker n, and cleared by whoever wakes it. */
    private final AtomicReferenceArray<@Nullable Thread> parked;

    /** Changed along with the slots of {@code parked}. Submitters read nothing else while all workers are awake. */
    private final AtomicInteger sleepers = new AtomicInteger();

    IdleWorkers(int workers) {
        parked = new AtomicReferenceArray<>(workers);
    }

    /** Waits until the source has a task, or returns null once the pool has stopped and the source is empty. */
    @Nullable
    Runnable await(int worker, Supplier<@Nullable Runnable> source, BooleanSupplier stopped) {
        while (true) {
            for (int attempt = 0; attempt < SPINS + YIELDS; attempt++) {
                if (attempt < SPINS) {
                    Thread.onSpinWait();
                } else {
                    Thread.yield();
                }
                Runnable task = source.get();
                if (task != null) {
                    return task;
                }
            }
            Runnable task = sleep(worker, source, stopped);
            if (task != null) {
                return task;
            }
            if (stopped.getAsBoolean()) {
                return source.get();
            }
        }
    }

    void wakeOne() {
        if (sleepers.get() <= 0) {
            return;
        }
        for (int worker = 0; worker < parked.length(); worker++) {
            if (wake(worker)) {
                return;
            }
        }
    }

    void wakeAll() {
        for (int worker = 0; worker < parked.length(); worker++) {
            wake(worker);
        }
    }

    private @Nullable Runnable sleep(int worker, Supplier<@Nullable Runnable> source, BooleanSupplier stopped) {
        parked.set(worker, Thread.currentThread());
        sleepers.incrementAndGet();
        Runnable task = source.get();
        for (long nanos = SECOND_LOOK_NANOS;
                task == null && parked.get(worker) != null && !stopped.getAsBoolean();
                nanos = Long.MAX_VALUE) {
            LockSupport.parkNanos(nanos);
            task = source.get();
        }
        claim(worker);
        return task;
    }

    private boolean wake(int worker) {
        Thread thread = claim(worker);
        LockSupport.unpark(thread);
        return thread != null;
    }

    private @Nullable Thread claim(int worker) {
        Thread thread = parked.get(worker);
        if (thread == null || !parked.compareAndSet(worker, thread, null)) {
            return null;
        }
        sleepers.decrementAndGet();
        return thread;
    }
}
