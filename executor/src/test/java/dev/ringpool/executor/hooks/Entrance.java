package dev.ringpool.executor.hooks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.support.Waits;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/** Each way in which a task comes into a pool. */
enum Entrance {
    EXECUTE,
    EXECUTE_ALL,
    SUBMIT_RUNNABLE,
    SUBMIT_WITH_RESULT,
    SUBMIT_CALLABLE,
    SUBMIT_WITH_DEADLINE,
    INVOKE_ALL,
    TIMED_INVOKE_ALL,
    INVOKE_ANY,
    SCHEDULE_RUNNABLE,
    SCHEDULE_CALLABLE;

    static final String RESULT = "result";

    /** One object for the methods that take a Runnable and for those that take a Callable. */
    record Task(Runnable body) implements Runnable, Callable<String> {
        @Override
        public void run() {
            body.run();
        }

        @Override
        public String call() {
            body.run();
            return RESULT;
        }
    }

    boolean hasFuture() {
        return this != EXECUTE && this != EXECUTE_ALL;
    }

    /** Sends the task in, checks its result if it has one, and returns what its future failed with, or null. */
    Throwable send(RingPool pool, Task task) throws InterruptedException {
        Runnable runnable = task;
        Callable<String> callable = task;
        try {
            switch (this) {
                case EXECUTE -> pool.execute(task);
                case EXECUTE_ALL -> pool.executeAll(List.of(task));
                case SUBMIT_RUNNABLE -> expect(pool.submit(runnable), null);
                case SUBMIT_WITH_RESULT -> expect(pool.submit(runnable, "given"), "given");
                case SUBMIT_CALLABLE -> expect(pool.submit(callable), RESULT);
                case SUBMIT_WITH_DEADLINE -> expect(pool.submitWithDeadline(callable, Duration.ofHours(1)), RESULT);
                case INVOKE_ALL -> expect(pool.invokeAll(List.of(callable)).get(0), RESULT);
                case TIMED_INVOKE_ALL ->
                    expect(pool.invokeAll(List.of(callable), 1, TimeUnit.HOURS).get(0), RESULT);
                case INVOKE_ANY -> assertThat(pool.invokeAny(List.of(callable))).isEqualTo(RESULT);
                case SCHEDULE_RUNNABLE -> expect(pool.schedule(runnable, 1, TimeUnit.MILLISECONDS), null);
                case SCHEDULE_CALLABLE -> expect(pool.schedule(callable, 1, TimeUnit.MILLISECONDS), RESULT);
            }
            return null;
        } catch (ExecutionException e) {
            return e.getCause();
        } finally {
            assertThat(pool.awaitIdle(Waits.PATIENCE)).isTrue();
        }
    }

    private static void expect(Future<?> future, Object result) throws InterruptedException, ExecutionException {
        assertThat((Object) Waits.resultOf(future)).isEqualTo(result);
    }
}
