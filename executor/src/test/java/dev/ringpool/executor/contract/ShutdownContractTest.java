package dev.ringpool.executor.contract;

import static dev.ringpool.executor.support.Waits.drain;
import static dev.ringpool.executor.support.Waits.resultOf;
import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringpool.executor.support.Gate;
import dev.ringpool.executor.support.Outsider;
import dev.ringpool.executor.support.Waits;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag(Tasks.TINY_RINGS)
class ShutdownContractTest extends SharedContract {
    @Test
    void aPoolThatNeverRanATaskTerminatesAtOnce() throws Exception {
        ExecutorService pool = fixed(4);
        assertThat(pool.isShutdown()).isFalse();
        assertThat(pool.awaitTermination(1, MILLISECONDS)).isFalse();

        pool.shutdown();

        assertThat(pool.isShutdown()).isTrue();
        assertThat(pool.isTerminated()).isTrue();
        assertThat(pool.shutdownNow()).isEmpty();
    }

    @Test
    void shutdownLetsRunningAndQueuedTasksFinishUndisturbed() throws Exception {
        ExecutorService pool = fixed(2);
        Gate gate = pools.hold(pool, 2);
        Queue<Integer> log = new ConcurrentLinkedQueue<>();
        Tasks.logging(2000, log).forEach(pool::execute);
        Outsider<Boolean> earlyWaiter =
                pools.outside(() -> pool.awaitTermination(Long.MAX_VALUE, DAYS)).awaitParked();

        pool.shutdown();
        pool.shutdown();

        assertThat(pool.isShutdown()).isTrue();
        assertThat(pool.awaitTermination(5, MILLISECONDS)).isFalse();
        assertThat(pool.awaitTermination(Long.MIN_VALUE, DAYS)).isFalse();
        assertThat(pool.isTerminated()).isFalse();
        gate.open();
        assertThat(resultOf(earlyWaiter)).isTrue();
        assertThat(pool.isTerminated()).isTrue();
        assertThat(log.stream().sorted().toList()).isEqualTo(Tasks.upTo(2000));
        assertThat(gate.interrupts()).isZero();
    }

    @Test
    void queuedTasksStillHaveAllWorkersAfterShutdown() throws Exception {
        ExecutorService pool = fixed(4);
        Gate gate = pools.hold(pool, 4);
        CountDownLatch everyone = new CountDownLatch(4);
        Collections.nCopies(4, Tasks.meeting(everyone)).forEach(pool::execute);
        pool.shutdown();
        gate.open();
        Waits.await(everyone);
    }

    @ParameterizedTest(name = "shutdownNow: {0}")
    @ValueSource(booleans = {false, true})
    void afterShutdownEveryWayInIsRejectedForOutsidersAndWorkersAlike(boolean now) throws Exception {
        ExecutorService pool = fixed(2);
        Gate gate = pools.gate();
        Future<?> insider = pool.submit(() -> {
            gate.passUninterruptibly();
            Thread.interrupted();
            assertRejectsEverything(pool);
        });
        gate.awaitArrivals(1);

        if (now) {
            pool.shutdownNow();
        } else {
            pool.shutdown();
        }

        assertRejectsEverything(pool);
        gate.open();
        resultOf(insider);
    }

    private static void assertRejectsEverything(ExecutorService pool) {
        List<Callable<?>> ways = List.of(
                Executors.callable(() -> pool.execute(Tasks.NOTHING)),
                () -> pool.submit(Tasks.NOTHING),
                () -> pool.submit(Tasks.NOTHING, "result"),
                () -> pool.submit(() -> "result"),
                () -> pool.invokeAll(Tasks.counting(2)),
                () -> pool.invokeAll(Tasks.counting(2), 1, DAYS),
                () -> pool.invokeAny(Tasks.counting(2)),
                () -> pool.invokeAny(Tasks.counting(2), 1, DAYS));
        ways.forEach(way -> assertThatThrownBy(way::call).isInstanceOf(RejectedExecutionException.class));
    }

    @Test
    void shutdownNowInterruptsTheRunningAndReturnsTheCallersOwnTasksInOrder() throws Exception {
        ExecutorService pool = fixed(3);
        Gate gate = pools.hold(pool, 3);
        Queue<Integer> log = new ConcurrentLinkedQueue<>();
        List<Runnable> queued = Tasks.logging(3000, log);
        queued.forEach(pool::execute);

        assertThat(pool.shutdownNow()).isEqualTo(queued);

        gate.awaitInterrupts(3);
        assertThat(pool.shutdownNow()).isEmpty();
        drain(pool);
        assertThat(log).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void shutdownNowReturnsWhatWorkersSubmitted(int workers) throws Exception {
        ExecutorService pool = fixed(workers);
        pools.hold(pool, workers - 1);
        Queue<Integer> log = new ConcurrentLinkedQueue<>();
        List<Runnable> children = Tasks.logging(3000, log);
        Gate gate = pools.gate();
        pool.execute(() -> {
            children.forEach(pool::execute);
            gate.run();
        });
        gate.awaitArrivals(1);

        assertThat(pool.shutdownNow()).isEqualTo(children);
        drain(pool);
        assertThat(log).isEmpty();
    }

    @Test
    void shutdownNowReturnsWhatAWorkerTookButDidNotStart() {
        ExecutorService pool = fixed(1);
        Gate first = pools.hold(pool, 1);
        Gate second = pools.gate();
        List<Runnable> behind = Tasks.logging(1000, new ConcurrentLinkedQueue<>());
        Collections.nCopies(10_000, Tasks.NOTHING).forEach(pool::execute);
        pool.execute(second);
        behind.forEach(pool::execute);
        first.open();
        second.awaitArrivals(1);

        assertThat(pool.shutdownNow()).isEqualTo(behind);
    }

    @Test
    void returnedFuturesAreUntouchedAndCanRunElsewhere() throws Exception {
        ExecutorService pool = fixed(1);
        pools.hold(pool, 1);
        Future<String> byHand = pool.submit(() -> "by hand");
        Gate gate = pools.gate();
        Future<?> moved = pool.submit(gate);

        List<Runnable> returned = pool.shutdownNow();

        assertThat(returned).isEqualTo(List.of(byHand, moved));
        assertThat(byHand).isNotDone();
        returned.remove(0).run();
        assertThat(byHand.get()).isEqualTo("by hand");
        fixed(1).execute(returned.remove(0));
        gate.awaitArrivals(1);
        assertThat(moved.cancel(true)).isTrue();
        gate.awaitInterrupts(1);
    }

    @Test
    void aTaskThatIgnoresItsInterruptDelaysTerminationAndIsInterruptedAgain() throws Exception {
        ExecutorService pool = fixed(2);
        Gate gate = pools.gate();
        pool.execute(gate::passUninterruptibly);
        gate.awaitArrivals(1);
        pool.shutdown();

        pool.shutdownNow();
        gate.awaitInterrupts(1);
        pool.shutdownNow();
        gate.awaitInterrupts(2);

        assertThat(pool.awaitTermination(5, MILLISECONDS)).isFalse();
    }

    @Test
    void aTaskCanShutItsOwnPoolDown() throws Exception {
        ExecutorService gentle = fixed(2);
        ExecutorService abrupt = fixed(2);
        Future<Boolean> afterShutdown = gentle.submit(() -> {
            gentle.shutdown();
            return Thread.interrupted();
        });
        Future<Boolean> afterShutdownNow =
                abrupt.submit(() -> abrupt.shutdownNow().isEmpty() && Thread.interrupted());

        assertThat(resultOf(afterShutdown)).isFalse();
        assertThat(resultOf(afterShutdownNow)).isTrue();
        Waits.until("both terminate", () -> gentle.isTerminated() && abrupt.isTerminated());
    }

    @Test
    void anInterruptEndsAwaitTerminationButOnlyIfItHasToWait() throws Exception {
        ExecutorService pool = fixed(1);
        Outsider<Boolean> waiter =
                pools.outside(() -> pool.awaitTermination(1, DAYS)).awaitParked();
        waiter.thread().interrupt();
        assertThatThrownBy(() -> resultOf(waiter)).hasCauseInstanceOf(InterruptedException.class);

        Thread.currentThread().interrupt();
        assertThat(pool.awaitTermination(0, SECONDS)).isFalse();
        pool.shutdown();
        assertThat(pool.awaitTermination(1, DAYS)).isTrue();
        assertThat(Thread.interrupted()).isTrue();
    }
}
