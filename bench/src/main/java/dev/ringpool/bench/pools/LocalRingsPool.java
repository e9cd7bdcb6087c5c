package dev.ringpool.bench.pools;

import dev.ringpool.bench.api.PoolSize;
import dev.ringpool.queues.MpmcRingQueue;
import dev.ringpool.queues.SpmcRingQueue;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A bare pool with a ring per worker, to which RingPool's other ideas can be added one at a time. */
final class LocalRingsPool extends RivalPool {
    /** Each stage includes those before it. */
    enum Stage {
        /** A worker's own submissions stay in its ring. */
        RINGS,
        /** A worker takes a batch from the shared queue, and not one task. */
        BATCHES,
        /** An idle worker takes half of another's ring. */
        STEALING,
        /** After a small batch, a worker waits a moment before it looks at the shared queue again. */
        BATCH_DELAY
    }

    private static final int RING_CAPACITY = 256;

    /** Half a ring, so that a batch leaves room for the tasks that it submits. */
    private static final int BATCH = RING_CAPACITY / 2;

    /** RingPool's own figures: the wait for each task of the last batch, and the most in all. */
    private static final long DELAY_NANOS_PER_TASK = 400;

    private static final long LONGEST_DELAY_NANOS = 12_000;

    private final MpmcRingQueue<Runnable> shared;
    private final List<SpmcRingQueue<Runnable>> rings;

    /** Each is used by its worker alone. */
    private final Runnable[][] scratch;

    private final Stage stage;

    LocalRingsPool(PoolSize size, Stage stage) {
        super(size.workers());
        this.stage = stage;
        shared = new MpmcRingQueue<>(size.slots());
        rings = Stream.generate(() -> new SpmcRingQueue<Runnable>(RING_CAPACITY))
                .limit(size.workers())
                .toList();
        scratch = new Runnable[size.workers()][BATCH];
    }

    @Override
    Thread newThread(int worker, Runnable loop) {
        return new RingOwner(loop, rings.get(worker));
    }

    @Override
    boolean offer(Runnable task) {
        // A fork has one pool, so any ring owner is a worker of this one.
        return (Thread.currentThread() instanceof RingOwner owner && owner.ring.offer(task)) || shared.offer(task);
    }

    @Override
    @Nullable
    Runnable poll(int worker) {
        Runnable task = rings.get(worker).poll();
        if (task != null) {
            return task;
        }
        if (stage == Stage.RINGS) {
            return shared.poll();
        }
        Runnable[] taken = scratch[worker];
        int count = stage == Stage.BATCH_DELAY ? refillAfterDelay(taken) : refill(taken);
        for (int step = 1; count == 0 && stage != Stage.BATCHES && step < rings.size(); step++) {
            SpmcRingQueue<Runnable> victim = rings.get((worker + step) % rings.size());
            count = victim.drainTo(taken, 0, Math.min(BATCH, 1 + victim.size() / 2));
        }
        return count == 0 ? null : keepAllButFirst(rings.get(worker), taken, count);
    }

    private int refill(Runnable[] taken) {
        return shared.drainTo(taken, 0, Math.min(BATCH, 1 + shared.size() / rings.size()));
    }

    private int refillAfterDelay(Runnable[] taken) {
        RingOwner owner = (RingOwner) Thread.currentThread();
        if (owner.lastBatch > 1 && owner.lastBatch < BATCH) {
            long end = System.nanoTime() + Math.min(LONGEST_DELAY_NANOS, DELAY_NANOS_PER_TASK * owner.lastBatch);
            while (end - System.nanoTime() > 0) {
                Thread.onSpinWait();
            }
        }
        owner.lastBatch = refill(taken);
        return owner.lastBatch;
    }

    /** The ring is empty and holds two batches, so it can lack room only while a thief is finishing with its slots. */
    private static Runnable keepAllButFirst(SpmcRingQueue<Runnable> ring, Runnable[] taken, int count) {
        int next = 1;
        while (next < count) {
            next += ring.offerAll(taken, next, count - next);
        }
        return taken[0];
    }

    private static final class RingOwner extends Thread {
        final SpmcRingQueue<Runnable> ring;
        int lastBatch;

        RingOwner(Runnable loop, SpmcRingQueue<Runnable> ring) {
            super(loop);
            this.ring = ring;
        }
    }
}
