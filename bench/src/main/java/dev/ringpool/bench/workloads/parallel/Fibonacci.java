package dev.ringpool.bench.workloads.parallel;

import dev.ringpool.executor.RingPool;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.RecursiveTask;

/** A fork at every call and no work in between, which measures the fork alone. It has no cut-off. */
final class Fibonacci implements Problem {
    private static final int N = 33;

    private final long calls = 2L * fib(N + 1) - 1;

    @Override
    public long size() {
        return calls;
    }

    @Override
    public long sequentially() {
        return fib(N);
    }

    @Override
    public long on(RingPool pool, int cutoff) {
        return fib(pool, N);
    }

    @Override
    public long guardedOn(RingPool pool) {
        return guarded(pool, N);
    }

    @Override
    public long on(ForkJoinPool pool, int cutoff) {
        return pool.invoke(new Task(N));
    }

    @Override
    public long tunedOn(ForkJoinPool pool, int cutoff) {
        return pool.invoke(new SparingTask(N));
    }

    private static int fib(int n) {
        return n < 2 ? n : fib(n - 1) + fib(n - 2);
    }

    private static int fib(RingPool pool, int n) {
        if (n < 2) {
            return n;
        }
        return pool.join(() -> fib(pool, n - 1), () -> fib(pool, n - 2), Integer::sum);
    }

    private static int guarded(RingPool pool, int n) {
        if (n < 2 || !pool.shouldFork()) {
            return fib(n);
        }
        return pool.join(() -> guarded(pool, n - 1), () -> guarded(pool, n - 2), Integer::sum);
    }

    /** Only the forked half becomes a task, which is the cheapest way to write it. */
    @SuppressWarnings("serial")
    private static final class Task extends RecursiveTask<Integer> {
        private final int index;

        Task(int index) {
            this.index = index;
        }

        @Override
        protected Integer compute() {
            return forking(index);
        }

        private static int forking(int n) {
            if (n < 2) {
                return n;
            }
            Task smaller = new Task(n - 2);
            smaller.fork();
            return forking(n - 1) + smaller.join();
        }
    }

    /** Makes plain calls when its worker has queued enough for others to steal. */
    @SuppressWarnings("serial")
    private static final class SparingTask extends RecursiveTask<Integer> {
        private static final int ENOUGH_SURPLUS = 2;

        private final int index;

        SparingTask(int index) {
            this.index = index;
        }

        @Override
        protected Integer compute() {
            return forking(index);
        }

        private static int forking(int n) {
            if (n < 2 || getSurplusQueuedTaskCount() > ENOUGH_SURPLUS) {
                return fib(n);
            }
            SparingTask smaller = new SparingTask(n - 2);
            smaller.fork();
            return forking(n - 1) + smaller.join();
        }
    }
}
