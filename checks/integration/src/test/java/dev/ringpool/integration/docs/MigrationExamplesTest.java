package dev.ringpool.integration.docs;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.WhenFull;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The examples of docs/migration.md. */
class MigrationExamplesTest {
    static long fib(RingPool pool, int n) {
        return n < 2 ? n : pool.join(() -> fib(pool, n - 1), () -> fib(pool, n - 2), Long::sum);
    }

    static final class ProcessPool {
        static final RingPool INSTANCE = RingPool.builder()
                .workers(4) // the cores that the engine leaves to this process
                .keepAlive(Duration.ofSeconds(30))
                .threadFactory(body -> {
                    Thread thread = new Thread(body, "process-pool");
                    thread.setDaemon(true);
                    return thread;
                })
                .build();

        private ProcessPool() {}
    }

    record SumOfSquares(int from, int to) implements Serializable {
        long run() {
            return ProcessPool.INSTANCE.reduceLong(from, to, 0, i -> (long) i * i, Long::sum);
        }
    }

    @Test
    void aBoundedPoolRunsItsOverflowOnTheCaller() {
        // was: new ThreadPoolExecutor(8, 8, 0, SECONDS, new ArrayBlockingQueue<>(1000), new CallerRunsPolicy())
        RingPool pool = RingPool.builder()
                .workers(8)
                .queueCapacity(1000)
                .whenFull(WhenFull.CALLER_RUNS)
                .build();

        try (pool) {
            pool.pause();
            List<Future<Thread>> runners = Stream.generate(() -> pool.submit(Thread::currentThread))
                    .limit(1001)
                    .toList();

            assertThat(runners.subList(0, 1000)).noneMatch(Future::isDone);
            assertThat(runners.get(1000)).succeedsWithin(Duration.ZERO).isSameAs(Thread.currentThread());
        }
    }

    @Test
    void theViewResizesThePool() {
        try (RingPool pool = RingPool.create(8)) {
            ThreadPoolExecutor executor = pool.asThreadPoolExecutor();
            executor.setMaximumPoolSize(16);
            executor.setCorePoolSize(16); // the same as pool.resize(16)

            assertThat(pool.workers()).isEqualTo(16);
        }
    }

    static Stream<ScheduledExecutorService> schedulersWithNoCoreThread() {
        return Stream.of(
                Executors.newScheduledThreadPool(0),
                RingPool.builder().workers(1).keepAlive(Duration.ofMillis(10)).build());
    }

    @ParameterizedTest
    @MethodSource("schedulersWithNoCoreThread")
    void aSchedulerWithNoCoreThreadRunsTimersAndKeepsNoWorker(ScheduledExecutorService scheduler) throws Exception {
        try {
            for (int round = 0; round < 2; round++) {
                Thread worker = scheduler
                        .schedule(Thread::currentThread, 20, MILLISECONDS)
                        .get();
                worker.join(30_000);
                assertThat(worker.isAlive()).isFalse();
            }
        } finally {
            scheduler.shutdown();
        }
    }

    @Test
    void onlyAForkJoinPoolWrapsACheckedException() throws Exception {
        IOException failure = new IOException("disk");
        ForkJoinPool forkJoin = new ForkJoinPool(2);
        try (RingPool pool = RingPool.create(2)) {
            assertThat(causeOfAChildThatThrows(failure, pool)).isSameAs(failure);
            assertThat(causeOfAChildThatThrows(failure, forkJoin))
                    .isExactlyInstanceOf(RuntimeException.class)
                    .rootCause()
                    .isSameAs(failure);
        } finally {
            forkJoin.shutdown();
        }
    }

    private static Throwable causeOfAChildThatThrows(Exception failure, ExecutorService pool) throws Exception {
        Callable<Object> child = () -> {
            throw failure;
        };
        Future<Object> future = pool.submit(() -> pool.submit(child)).get();
        return catchThrowableOfType(ExecutionException.class, future::get).getCause();
    }

    @Test
    void joinReplacesARecursiveTask() {
        try (RingPool pool = RingPool.create(4)) {
            assertThat(fib(pool, 20)).isEqualTo(6765);
        }
    }

    @Test
    void aShippedTaskFindsThePoolOfItsProcess() throws Exception {
        assertThat(ship(new SumOfSquares(0, 1000)).run()).isEqualTo(332_833_500L);
        assertThat(ProcessPool.INSTANCE.submit(Thread::currentThread).get().isDaemon())
                .isTrue();
    }

    private static SumOfSquares ship(SumOfSquares task) throws IOException, ClassNotFoundException {
        ByteArrayOutputStream wire = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(wire)) {
            out.writeObject(task);
        }
        try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(wire.toByteArray()))) {
            return (SumOfSquares) in.readObject();
        }
    }
}
