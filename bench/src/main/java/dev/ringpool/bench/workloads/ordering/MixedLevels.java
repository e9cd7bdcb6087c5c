package dev.ringpool.bench.workloads.ordering;

import dev.ringpool.bench.api.Knob;
import dev.ringpool.bench.api.PoolWorkload;
import dev.ringpool.bench.api.Settings;
import dev.ringpool.bench.api.TaskCounter;
import dev.ringpool.bench.api.Trial;
import dev.ringpool.bench.pools.PriorityPool.Ranked;
import dev.ringpool.executor.Priority;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;

/** One outside thread executes empty tasks, at each level in turn. */
final class MixedLevels implements PoolWorkload {
    private static final int TASKS_PER_LEVEL = 100_000;

    @Override
    public String name() {
        return "priorities";
    }

    @Override
    public String description() {
        return "one thread executes empty tasks that are high, normal and low in turn";
    }

    @Override
    public Set<Knob> knobs() {
        return Set.of(Knob.WORKERS);
    }

    @Override
    public boolean runsOn(Class<? extends ExecutorService> type) {
        return OrderingWorkloads.hasPriorities(type);
    }

    @Override
    public Trial prepare(ExecutorService pool, Settings settings) {
        TaskCounter finished = new TaskCounter();
        Runnable count = finished::increment;
        Priority[] levels = Priority.values();
        Executor[] executors = new Executor[levels.length];
        Runnable[] tasks = new Runnable[levels.length];
        for (int level = 0; level < levels.length; level++) {
            executors[level] = OrderingWorkloads.at(levels[level], pool);
            tasks[level] = new Ranked(levels[level], count);
        }
        return () -> {
            for (int turn = 0; turn < TASKS_PER_LEVEL; turn++) {
                for (int level = 0; level < tasks.length; level++) {
                    executors[level].execute(tasks[level]);
                }
            }
            long executed = (long) TASKS_PER_LEVEL * tasks.length;
            finished.awaitMore(executed);
            return executed;
        };
    }
}
