package com.example;

import dev.ringpool.bench.api.PoolContender;
import dev.ringpool.bench.api.PoolSize;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

public final class CallerHelpsPool implements PoolContender {
    @Override
    public String name() {
        return "caller-helps";
    }

    @Override
    public String description() {
        return "a queue of 64; when it is full, the caller runs the task";
    }

    @Override
    public ExecutorService create(PoolSize size) {
        return new ThreadPoolExecutor(
                size.workers(),
                size.workers(),
                0,
                TimeUnit.SECONDS,
                new ArrayBlockingQueue<>(64),
                new ThreadPoolExecutor.CallerRunsPolicy());
    }
}
