package dev.ringpool.bench.workloads.parallel;

import dev.ringpool.bench.api.BusyWork;
import dev.ringpool.bench.api.Settings;
import dev.ringpool.executor.RingPool;
import java.util.Arrays;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.RecursiveAction;
import java.util.stream.IntStream;

/** A loop whose cost sits at its end, where a split into equal pieces leaves it all to one worker. */
final class SkewedLoop implements Problem {
    private static final int INDEXES = 100_000;
    private static final int FIRST_HEAVY = INDEXES / 100 * 95;
    private static final long HEAVY_NANOS = 5_000;

    /** Each element is written by whoever runs its index, and read after the loop has returned. */
    private final int[] visits = new int[INDEXES];

    private final int heavySteps;

    SkewedLoop(Settings settings) {
        heavySteps = settings.stepsFor(HEAVY_NANOS);
    }

    @Override
    public long size() {
        return INDEXES;
    }

    @Override
    public long sequentially() {
        IntStream.range(0, INDEXES).forEach(this::visit);
        return visitedOnce();
    }

    @Override
    public long on(RingPool pool, int cutoff) {
        pool.parallelFor(0, INDEXES, this::visit);
        return visitedOnce();
    }

    @Override
    public long on(ForkJoinPool pool, int cutoff) {
        // A parallel stream forks into the pool of the worker that starts it.
        pool.submit(() -> IntStream.range(0, INDEXES).parallel().forEach(this::visit))
                .join();
        return visitedOnce();
    }

    @Override
    public long tunedOn(ForkJoinPool pool, int cutoff) {
        pool.invoke(new Range(0, INDEXES));
        return visitedOnce();
    }

    private void visit(int index) {
        if (index >= FIRST_HEAVY) {
            BusyWork.spin(heavySteps);
        }
        visits[index]++;
    }

    private int visitedOnce() {
        int once = 0;
        for (int count : visits) {
            once += count == 1 ? 1 : 0;
        }
        Arrays.fill(visits, 0);
        return once;
    }

    /** Splits far finer than a parallel stream, which stops at four pieces for each worker. */
    @SuppressWarnings("serial")
    private final class Range extends RecursiveAction {
        private static final int LEAF = 256;

        private final int from;
        private final int to;

        Range(int from, int to) {
            this.from = from;
            this.to = to;
        }

        @Override
        protected void compute() {
            if (to - from <= LEAF) {
                for (int index = from; index < to; index++) {
                    visit(index);
                }
                return;
            }
            int middle = (from + to) >>> 1;
            invokeAll(new Range(from, middle), new Range(middle, to));
        }
    }
}
