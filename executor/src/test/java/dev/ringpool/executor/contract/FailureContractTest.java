package dev.ringpool.executor.contract;

import static dev.ringpool.executor.support.Waits.drain;
import static dev.ringpool.executor.support.Waits.resultOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringpool.executor.support.Gate;
import dev.ringpool.executor.support.Waits;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadFactory;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A throwing task or handler costs no worker and no queued task. */
@Tag(Tasks.TINY_RINGS)
class FailureContractTest extends SharedContract {
    private final Queue<Throwable> reported = new ConcurrentLinkedQueue<>();

    static Stream<Throwable> failures() {
        return Stream.of(
                new IllegalStateException(),
                new IOException("checked"),
                new InterruptedException(),
                new AssertionError(),
                new OutOfMemoryError("pretended"));
    }

    @ParameterizedTest
    @MethodSource("failures")
    void aFailureOfExecuteReachesTheThreadsHandlerOnce(Throwable failure) throws Exception {
        ExecutorService pool = fixed(3, reportingTo((thread, thrown) -> reported.add(thrown)));
        for (int i = 0; i < 5; i++) {
            pool.execute(() -> sneak(failure));
        }
        assertAllWorkersAreLeft(pool, 3);
        drain(pool);
        Waits.until("all are reported", () -> reported.size() >= 5);
        assertThat(reported).hasSize(5).containsOnly(failure);
    }

    @Test
    void theHandlerRunsOnTheThreadThatFailed() throws Exception {
        CompletableFuture<Thread> failed = new CompletableFuture<>();
        CompletableFuture<List<Thread>> handled = new CompletableFuture<>();
        fixed(1, reportingTo((thread, thrown) -> handled.complete(List.of(thread, Thread.currentThread()))))
                .execute(() -> {
                    failed.complete(Thread.currentThread());
                    throw new IllegalStateException();
                });
        assertThat(resultOf(handled)).containsOnly(resultOf(failed));
    }

    @Test
    void withoutAHandlerTheThreadGroupHearsOfIt() throws Exception {
        CompletableFuture<Throwable> heard = new CompletableFuture<>();
        ThreadGroup group = new ThreadGroup("listening") {
            @Override
            public void uncaughtException(Thread thread, Throwable thrown) {
                heard.complete(thrown);
            }
        };
        Throwable failure = new IllegalStateException();
        fixed(1, body -> new Thread(group, body)).execute(() -> sneak(failure));
        assertThat(resultOf(heard)).isSameAs(failure);
    }

    @Test
    void aFailureOfSubmitStaysInItsFuture() throws Exception {
        ExecutorService pool = fixed(1, reportingTo((thread, thrown) -> reported.add(thrown)));
        Future<?> future = pool.submit(Tasks.throwing(new IOException()));
        drain(pool);
        assertThatThrownBy(future::get).hasCauseInstanceOf(IOException.class);
        assertThat(reported).isEmpty();
    }

    @Test
    void aRealStackOverflowCostsNoWorker() {
        ExecutorService pool = fixed(2, reportingTo((thread, thrown) -> reported.add(thrown)));
        pool.execute(() -> descend(0));
        Waits.until("it is reported", () -> !reported.isEmpty());
        assertThat(reported).singleElement().isInstanceOf(StackOverflowError.class);
        assertAllWorkersAreLeft(pool, 2);
    }

    @Test
    void aThrowingHandlerCostsNoWorkerAndNoneOfTheFailedTasksChildren() {
        ExecutorService pool = fixed(2, reportingTo((thread, thrown) -> {
            reported.add(thrown);
            throw new AssertionError("A handler that throws on purpose.");
        }));
        Gate gate = pools.hold(pool, 1);
        CountDownLatch children = new CountDownLatch(100);
        pool.execute(() -> {
            Collections.<Runnable>nCopies(100, children::countDown).forEach(pool::execute);
            throw new IllegalStateException();
        });

        Waits.await(children);
        gate.open();
        assertAllWorkersAreLeft(pool, 2);
        Waits.until("it is reported", () -> !reported.isEmpty());
        assertThat(reported).singleElement().isInstanceOf(IllegalStateException.class);
    }

    @Test
    void aFailureAfterShutdownCostsNoQueuedTask() throws Exception {
        ExecutorService pool = fixed(1, reportingTo((thread, thrown) -> reported.add(thrown)));
        Gate gate = pools.hold(pool, 1);
        pool.execute(() -> sneak(new AssertionError()));
        Future<String> behind = pool.submit(() -> "ran");
        pool.shutdown();
        gate.open();
        assertThat(resultOf(behind)).isEqualTo("ran");
    }

    private ThreadFactory reportingTo(Thread.UncaughtExceptionHandler handler) {
        return body -> {
            Thread thread = pools.threadFactory().newThread(body);
            thread.setUncaughtExceptionHandler(handler);
            return thread;
        };
    }

    private void assertAllWorkersAreLeft(ExecutorService pool, int workers) {
        pools.hold(pool, workers).open();
    }

    private static int descend(int depth) {
        return depth < 0 ? 0 : descend(depth + 1) + 1;
    }

    @SuppressWarnings("unchecked")
    private static <T extends Throwable> void sneak(Throwable failure) throws T {
        throw (T) failure;
    }
}
