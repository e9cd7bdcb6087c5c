package dev.ringpool.integration.clients;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.WhenFull;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;

@EnabledForJreRange(min = JRE.JAVA_21)
class VirtualThreadsTest {
    private static final int SUBMITTERS = 10_000;
    private static final int WORKERS = 2;
    private static final int CAPACITY = 16;

    private record Submitter(Thread thread, Future<Integer> result) {}

    private final ThreadFactory virtual = virtualThreads();
    private final CountDownLatch gate = new CountDownLatch(1);
    private final AtomicIntegerArray runs = new AtomicIntegerArray(SUBMITTERS);

    @AutoClose("shutdownNow")
    private final RingPool pool = RingPool.builder()
            .workers(WORKERS)
            .queueCapacity(CAPACITY)
            .whenFull(WhenFull.BLOCK)
            .build();

    @Test
    void submittersThatWaitForRoomLeaveTheirCarriersFree() throws Exception {
        List<Submitter> submitters = blockAllSubmitters();

        assertThat(start(() -> -1).result().get()).isEqualTo(-1);
        assertThat(submitters).noneMatch(submitter -> submitter.result().isDone());

        gate.countDown();
        for (int i = 0; i < SUBMITTERS; i++) {
            assertThat(submitters.get(i).result().get()).isEqualTo(i);
        }
        pool.close();
        assertThat(IntStream.range(0, SUBMITTERS).map(runs::get)).containsOnly(1);
    }

    @Test
    void shutdownRejectsEverySubmitterThatWaitsForRoom() throws Exception {
        List<Submitter> submitters = blockAllSubmitters();

        pool.shutdown();
        gate.countDown();

        int accepted = 0;
        for (Submitter submitter : submitters) {
            accepted += submitter.result().get() >= 0 ? 1 : 0;
        }
        assertThat(accepted).isEqualTo(CAPACITY);
        assertThat(IntStream.range(0, SUBMITTERS).map(runs::get).sum()).isEqualTo(CAPACITY);
    }

    @Test
    void theWorkersThemselvesMayBeVirtual() {
        try (RingPool onVirtual = RingPool.create(64, virtual)) {
            assertThat(onVirtual.reduceLong(0, 100_000, 0, index -> index, Long::sum))
                    .isEqualTo(4_999_950_000L);
            assertThat(onVirtual.submit(() -> Thread.currentThread().toString()))
                    .succeedsWithin(Duration.ofSeconds(30))
                    .asString()
                    .startsWith("VirtualThread");
        }
    }

    /** Returns once every submitter is parked. With a few carriers pinned, the rest would never even start. */
    private List<Submitter> blockAllSubmitters() throws InterruptedException {
        CountDownLatch busy = new CountDownLatch(WORKERS);
        for (int i = 0; i < WORKERS; i++) {
            pool.submit(() -> {
                busy.countDown();
                gate.await();
                return null;
            });
        }
        busy.await();
        List<Submitter> submitters = IntStream.range(0, SUBMITTERS)
                .mapToObj(i -> start(() -> submitAndWait(i)))
                .toList();
        await().atMost(Duration.ofSeconds(40))
                .until(() -> submitters.stream().allMatch(submitter -> isParked(submitter.thread())));
        return submitters;
    }

    /** Returns -1 if the task is rejected. */
    private int submitAndWait(int index) throws Exception {
        try {
            return pool.submit(() -> runs.incrementAndGet(index), index).get();
        } catch (RejectedExecutionException e) {
            return -1;
        }
    }

    private Submitter start(Callable<Integer> body) {
        FutureTask<Integer> result = new FutureTask<>(body);
        Thread thread = virtual.newThread(result);
        thread.start();
        return new Submitter(thread, result);
    }

    private static boolean isParked(Thread thread) {
        Thread.State state = thread.getState();
        return state == Thread.State.WAITING || state == Thread.State.TIMED_WAITING;
    }

    /** By reflection, because the tests are compiled for Java 17. */
    private static ThreadFactory virtualThreads() {
        try {
            Object builder = Thread.class.getMethod("ofVirtual").invoke(null);
            return (ThreadFactory) Class.forName("java.lang.Thread$Builder")
                    .getMethod("factory")
                    .invoke(builder);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError(e.getMessage(), e);
        }
    }
}
