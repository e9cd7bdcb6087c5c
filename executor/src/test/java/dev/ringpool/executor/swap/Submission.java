package dev.ringpool.executor.swap;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.WhenFull;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Every way to queue tasks without waiting for them. A pool that lacks one uses {@code execute}. */
enum Submission {
    EXECUTE,
    SUBMIT_RUNNABLE,
    SUBMIT_CALLABLE,
    RUN_ASYNC,
    COMPLETION_SERVICE,
    EXECUTE_ALL,
    WITH_DEADLINE;

    /** Under {@link WhenFull#BLOCK} a worker runs these itself, whereas with a deadline it waits for room. */
    static final Set<Submission> UNTIMED = EnumSet.complementOf(EnumSet.of(WITH_DEADLINE));

    void submit(ExecutorService pool, List<Runnable> tasks) {
        if (this == EXECUTE_ALL && pool instanceof RingPool ring) {
            ring.executeAll(tasks);
        } else {
            tasks.forEach(task -> submit(pool, task));
        }
    }

    void submit(ExecutorService pool, Runnable task) {
        switch (pool instanceof RingPool || compareTo(EXECUTE_ALL) < 0 ? this : EXECUTE) {
            case EXECUTE -> pool.execute(task);
            case SUBMIT_RUNNABLE -> pool.submit(task);
            case SUBMIT_CALLABLE -> pool.submit(Executors.callable(task));
            case RUN_ASYNC -> CompletableFuture.runAsync(task, pool);
            case COMPLETION_SERVICE -> new ExecutorCompletionService<>(pool).submit(task, "done");
            case EXECUTE_ALL -> ((RingPool) pool).executeAll(List.of(task));
            case WITH_DEADLINE -> ((RingPool) pool).submitWithDeadline(Executors.callable(task), Duration.ofHours(1));
        }
    }
}
