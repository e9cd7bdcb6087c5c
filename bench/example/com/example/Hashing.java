package com.example;

import dev.ringpool.bench.api.PoolWorkload;
import dev.ringpool.bench.api.Settings;
import dev.ringpool.bench.api.TaskCounter;
import dev.ringpool.bench.api.Trial;
import java.util.Arrays;
import java.util.concurrent.ExecutorService;

public final class Hashing implements PoolWorkload {
    @Override
    public String name() {
        return "hashing";
    }

    @Override
    public String description() {
        return "10,000 tasks that each hash 1 KB";
    }

    @Override
    public Trial prepare(ExecutorService pool, Settings settings) {
        byte[] message = new byte[1024];
        int expected = Arrays.hashCode(message);
        TaskCounter finished = new TaskCounter();
        Runnable task = () -> {
            if (Arrays.hashCode(message) == expected) {
                finished.increment();
            }
        };
        return () -> {
            for (int count = 0; count < 10_000; count++) {
                pool.execute(task);
            }
            finished.awaitMore(10_000); // fails the row if a task was lost or ran twice
            return 10_000;
        };
    }
}
