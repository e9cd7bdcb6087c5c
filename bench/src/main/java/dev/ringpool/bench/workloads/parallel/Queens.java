package dev.ringpool.bench.workloads.parallel;

import dev.ringpool.executor.RingPool;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.RecursiveTask;

/**
 * Counts the ways to place queens that do not attack each other, row by row. Three masks say which squares of the next
 * row are attacked: along columns, and along the diagonals to the left and right.
 */
final class Queens implements Problem {
    private static final int ALL_COLUMNS = (1 << 12) - 1;

    private final long solutions = sequentially();

    @Override
    public long size() {
        return solutions;
    }

    @Override
    public long sequentially() {
        return count(0, 0, 0);
    }

    @Override
    public long on(RingPool pool, int cutoff) {
        return count(pool, cutoff, 0, 0, 0);
    }

    @Override
    public long guardedOn(RingPool pool) {
        return guarded(pool, ALL_COLUMNS, 0, 0, 0);
    }

    @Override
    public long on(ForkJoinPool pool, int cutoff) {
        return pool.invoke(new Task(cutoff, 0, 0, 0));
    }

    private static int safe(int columns, int left, int right) {
        return ALL_COLUMNS & ~(columns | left | right);
    }

    private static int count(int columns, int left, int right) {
        if (columns == ALL_COLUMNS) {
            return 1;
        }
        int total = 0;
        for (int squares = safe(columns, left, right); squares != 0; squares &= squares - 1) {
            int queen = Integer.lowestOneBit(squares);
            total += count(columns | queen, (left | queen) << 1, (right | queen) >> 1);
        }
        return total;
    }

    private static int count(RingPool pool, int cutoff, int columns, int left, int right) {
        if (cutoff == 0 || columns == ALL_COLUMNS) {
            return count(columns, left, right);
        }
        int squares = safe(columns, left, right);
        return squares == 0 ? 0 : tryEach(pool, cutoff, squares, columns, left, right);
    }

    /** Joins the first of the squares with the rest of them. */
    private static int tryEach(RingPool pool, int cutoff, int squares, int columns, int left, int right) {
        int queen = Integer.lowestOneBit(squares);
        if (queen == squares) {
            return count(pool, cutoff - 1, columns | queen, (left | queen) << 1, (right | queen) >> 1);
        }
        return pool.join(
                () -> count(pool, cutoff - 1, columns | queen, (left | queen) << 1, (right | queen) >> 1),
                () -> tryEach(pool, cutoff, squares ^ queen, columns, left, right),
                Integer::sum);
    }

    /** Tries each of the squares, as {@link #tryEach} does, but goes on with plain calls where no fork is wanted. */
    private static int guarded(RingPool pool, int squares, int columns, int left, int right) {
        if (squares == 0) {
            return columns == ALL_COLUMNS ? 1 : 0;
        }
        int queen = Integer.lowestOneBit(squares);
        int nextColumns = columns | queen;
        int nextLeft = (left | queen) << 1;
        int nextRight = (right | queen) >> 1;
        if (!pool.shouldFork()) {
            return count(nextColumns, nextLeft, nextRight) + guarded(pool, squares ^ queen, columns, left, right);
        }
        return pool.join(
                () -> guarded(pool, safe(nextColumns, nextLeft, nextRight), nextColumns, nextLeft, nextRight),
                () -> guarded(pool, squares ^ queen, columns, left, right),
                Integer::sum);
    }

    @SuppressWarnings("serial")
    private static final class Task extends RecursiveTask<Integer> {
        private final int cutoff;
        private final int columns;
        private final int left;
        private final int right;

        Task(int cutoff, int columns, int left, int right) {
            this.cutoff = cutoff;
            this.columns = columns;
            this.left = left;
            this.right = right;
        }

        @Override
        protected Integer compute() {
            if (cutoff == 0 || columns == ALL_COLUMNS) {
                return count(columns, left, right);
            }
            List<Task> parts = new ArrayList<>();
            for (int squares = safe(columns, left, right); squares != 0; squares &= squares - 1) {
                int queen = Integer.lowestOneBit(squares);
                parts.add(new Task(cutoff - 1, columns | queen, (left | queen) << 1, (right | queen) >> 1));
            }
            int total = 0;
            for (Task part : ForkJoinTask.invokeAll(parts)) {
                total += part.join();
            }
            return total;
        }
    }
}
