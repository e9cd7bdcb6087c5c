package dev.ringpool.bench.pools;

import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** The plainest pool: every task goes through one queue. */
class SharedQueuePool extends RivalPool {
    private final Queue<Runnable> queue;

    SharedQueuePool(int workers, Queue<Runnable> queue) {
        super(workers);
        this.queue = queue;
    }

    @Override
    boolean offer(Runnable task) {
        return queue.offer(task);
    }

    @Override
    @Nullable
    Runnable poll(int worker) {
        return queue.poll();
    }
}
