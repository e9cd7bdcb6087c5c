package dev.ringpool.bench.workloads.parallel;

import dev.ringpool.executor.RingPool;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.RecursiveTask;

/**
 * Counts the marked nodes of a tree that is made up as it is searched. A node's hash decides whether it is marked, and
 * how its descendants are shared between its two sides: mostly one side gets over nine tenths. As in a real search, no
 * form may use a subtree's size to decide whether to fork.
 */
final class TreeSearch implements Problem {
    private static final int NODES = 500_000;
    private static final long ROOT = 1;

    /** Stands for the work of expanding a position: some tens of nanoseconds. */
    private static final int HASH_ROUNDS = 32;

    private static final long ODD_MULTIPLIER = 0x9E3779B97F4A7C15L;

    @Override
    public long size() {
        return NODES;
    }

    @Override
    public long sequentially() {
        return search(ROOT, NODES);
    }

    @Override
    public long on(RingPool pool, int cutoff) {
        return search(pool, cutoff, ROOT, NODES);
    }

    @Override
    public long on(ForkJoinPool pool, int cutoff) {
        return pool.invoke(new Task(cutoff, ROOT, NODES));
    }

    private static long hash(long node) {
        long hash = node;
        for (int round = 0; round < HASH_ROUNDS; round++) {
            hash = (hash ^ (hash >>> 29)) * ODD_MULTIPLIER;
        }
        return hash;
    }

    private static int mark(long hash) {
        return (int) (hash >>> 8) & 1;
    }

    private static int nodesOnTheLeft(long hash, int nodes) {
        double uniform = (hash >>> 11) * 0x1p-53;
        int few = (int) (uniform * uniform * uniform * nodes / 2);
        return (hash & 1) == 0 ? few : nodes - 1 - few;
    }

    private static int search(long node, int nodes) {
        if (nodes == 0) {
            return 0;
        }
        long hash = hash(node);
        int left = nodesOnTheLeft(hash, nodes);
        return mark(hash) + search(hash + 1, left) + search(hash + 2, nodes - 1 - left);
    }

    private static int search(RingPool pool, int cutoff, long node, int nodes) {
        if (cutoff == 0 || nodes == 0) {
            return search(node, nodes);
        }
        long hash = hash(node);
        int left = nodesOnTheLeft(hash, nodes);
        int below = pool.join(
                () -> search(pool, cutoff - 1, hash + 1, left),
                () -> search(pool, cutoff - 1, hash + 2, nodes - 1 - left),
                Integer::sum);
        return mark(hash) + below;
    }

    @SuppressWarnings("serial")
    private static final class Task extends RecursiveTask<Integer> {
        private final int cutoff;
        private final long node;
        private final int nodes;

        Task(int cutoff, long node, int nodes) {
            this.cutoff = cutoff;
            this.node = node;
            this.nodes = nodes;
        }

        @Override
        protected Integer compute() {
            if (cutoff == 0 || nodes == 0) {
                return search(node, nodes);
            }
            long hash = hash(node);
            int left = nodesOnTheLeft(hash, nodes);
            Task right = new Task(cutoff - 1, hash + 2, nodes - 1 - left);
            right.fork();
            return mark(hash) + new Task(cutoff - 1, hash + 1, left).compute() + right.join();
        }
    }
}
