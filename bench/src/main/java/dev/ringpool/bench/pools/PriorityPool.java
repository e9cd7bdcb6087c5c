package dev.ringpool.bench.pools;

import dev.ringpool.executor.Priority;
import java.util.Comparator;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** The JDK's way to priorities, in its fastest form: it keeps no order within a level, and lets low tasks starve. */
public final class PriorityPool extends ThreadPoolExecutor {
    /** A task with its level. Any other task is a normal one. */
    public record Ranked(Priority level, Runnable body) implements Runnable {
        @Override
        public void run() {
            body.run();
        }
    }

    PriorityPool(int workers) {
        super(
                workers,
                workers,
                0,
                TimeUnit.SECONDS,
                new PriorityBlockingQueue<>(workers, Comparator.comparing(PriorityPool::levelOf)));
    }

    private static Priority levelOf(Runnable task) {
        return task instanceof Ranked ranked ? ranked.level : Priority.NORMAL;
    }
}
