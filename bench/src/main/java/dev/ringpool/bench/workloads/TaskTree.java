package dev.ringpool.bench.workloads;

import dev.ringpool.bench.api.TaskCounter;
import dev.ringpool.bench.api.Trial;
import java.util.concurrent.ExecutorService;
import org.jspecify.annotations.Nullable;

/** Each task executes two more. One task object serves a whole level, so the workload itself allocates nothing. */
final class TaskTree implements Trial {
    static final int LEVELS_BELOW_ROOT = 18;
    static final int TASKS = (2 << LEVELS_BELOW_ROOT) - 1;

    private final ExecutorService pool;
    private final TaskCounter finished = new TaskCounter();
    private final Node root;

    TaskTree(ExecutorService pool) {
        this.pool = pool;
        Node node = new Node(pool, finished, null);
        for (int level = 0; level < LEVELS_BELOW_ROOT; level++) {
            node = new Node(pool, finished, node);
        }
        root = node;
    }

    @Override
    public long runRound() {
        pool.execute(root);
        finished.awaitMore(TASKS);
        return TASKS;
    }

    private record Node(
            ExecutorService pool,
            TaskCounter finished,
            @Nullable Node child) implements Runnable {
        @Override
        public void run() {
            if (child != null) {
                pool.execute(child);
                pool.execute(child);
            }
            finished.increment();
        }
    }
}
