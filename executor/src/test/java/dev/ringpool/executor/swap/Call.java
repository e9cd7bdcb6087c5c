package dev.ringpool.executor.swap;

import static java.util.concurrent.TimeUnit.HOURS;

import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.FutureTask;

/** Every way to have a pool run a task and to wait for its result. */
enum Call {
    GET,
    INVOKE_ALL,
    INVOKE_ANY,
    TIMED_GET,
    TIMED_INVOKE_ALL,
    TIMED_INVOKE_ANY,
    COMPLETION_SERVICE,
    COMPLETABLE_FUTURE;

    /** Those that wait without a limit for a future of the pool, and so end even where a fixed pool deadlocks. */
    static final List<Call> UNTIMED = List.of(GET, INVOKE_ALL, INVOKE_ANY);

    <T> T call(ExecutorService pool, Callable<T> task) throws Exception {
        return switch (this) {
            case GET -> pool.submit(task).get();
            case INVOKE_ALL -> pool.invokeAll(List.of(task, task)).get(1).get();
            case INVOKE_ANY -> pool.invokeAny(List.of(task));
            case TIMED_GET -> pool.submit(task).get(1, HOURS);
            case TIMED_INVOKE_ALL ->
                pool.invokeAll(List.of(task, task), 1, HOURS).get(1).get();
            case TIMED_INVOKE_ANY -> pool.invokeAny(List.of(task), 1, HOURS);
            case COMPLETION_SERVICE -> {
                CompletionService<T> service = new ExecutorCompletionService<>(pool);
                service.submit(task);
                yield service.take().get();
            }
            case COMPLETABLE_FUTURE -> {
                FutureTask<T> result = new FutureTask<>(task);
                CompletableFuture.runAsync(result, pool).get();
                yield result.get();
            }
        };
    }
}
