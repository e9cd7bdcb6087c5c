package dev.ringpool.checks.swap;

import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;

/** A pool that runs a program, with the calls that {@link ExecutorService} lacks. */
interface Subject {
    ExecutorService pool();

    void executeAll(List<Runnable> tasks);

    <T> Future<T> schedule(Callable<T> task, long millis);

    Future<?> repeat(Runnable task, long millis);

    <T> T blocking(Callable<T> call) throws Exception;

    void resize(int workers);

    long rescues();

    /** Ends whatever is left. */
    void stop();
}
