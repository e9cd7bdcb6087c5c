package dev.ringpool.queues;

import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;

/** The threads of one test. Closing interrupts them, so that a failed test leaves none behind. */
final class TestThreads implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private final List<Call<?>> calls = new ArrayList<>();

    interface Job {
        void run() throws Exception;
    }

    record Call<T>(Thread thread, FutureTask<T> task) {
        T result() throws Exception {
            return task.get(PATIENCE.toSeconds(), TimeUnit.SECONDS);
        }

        boolean isParked() {
            Thread.State state = thread.getState();
            return state == Thread.State.WAITING || state == Thread.State.TIMED_WAITING;
        }

        Call<T> awaitParked() {
            awaitThat(this::isParked);
            return this;
        }
    }

    static void awaitThat(Callable<Boolean> condition) {
        await().pollInterval(Duration.ofMillis(1)).atMost(PATIENCE).until(condition);
    }

    /** One round of a retry loop: lets others run, and ends the loop once its threads are closed. */
    @SuppressWarnings("ThreadPriorityCheck")
    static void pause() {
        if (Thread.currentThread().isInterrupted()) {
            throw new CancellationException();
        }
        Thread.yield();
    }

    <T> Call<T> call(Callable<T> job) {
        FutureTask<T> task = new FutureTask<>(job);
        Call<T> call = new Call<>(new Thread(task), task);
        calls.add(call);
        call.thread().setDaemon(true);
        call.thread().start();
        return call;
    }

    Call<Void> run(Job job) {
        return call(() -> {
            job.run();
            return null;
        });
    }

    /** Waits for all calls, and throws the first failure as soon as there is one. */
    void finish() throws Exception {
        awaitThat(() -> {
            boolean allDone = true;
            for (Call<?> call : calls) {
                if (call.task().isDone()) {
                    call.result();
                } else {
                    allDone = false;
                }
            }
            return allDone;
        });
    }

    @Override
    public void close() {
        calls.forEach(call -> call.thread().interrupt());
    }
}
