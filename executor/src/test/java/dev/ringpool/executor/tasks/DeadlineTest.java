package dev.ringpool.executor.tasks;

import static java.util.concurrent.TimeUnit.HOURS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.WhenFull;
import dev.ringpool.executor.support.Gate;
import dev.ringpool.executor.support.Heap;
import dev.ringpool.executor.support.Pools;
import dev.ringpool.executor.support.Waits;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DeadlineTest {
    private static final Duration SOON = Duration.ofMillis(5);
    private static final Duration DISTANT = Duration.ofHours(1);

    @RegisterExtension
    final Pools pools = new Pools();

    private static void awaitCancelled(Future<?> future) {
        assertThatThrownBy(() -> Waits.resultOf(future)).isInstanceOf(CancellationException.class);
    }

    @Test
    void aTaskThatEndsInTimeKeepsItsOutcomeAndLeavesNoTimer() throws Exception {
        RingPool pool = pools.create(1);
        IOException failure = new IOException();
        Future<?> failed = pool.submitWithDeadline(
                () -> {
                    throw failure;
                },
                DISTANT);
        assertThatThrownBy(failed::get).cause().isSameAs(failure);
        assertThat(pool.submitWithDeadline(() -> "done", Duration.ofSeconds(Long.MAX_VALUE))
                        .get())
                .isEqualTo("done");
        Heap.awaitCollected(
                "the result",
                new WeakReference<>(
                        pool.submitWithDeadline(Object::new, DISTANT).get()));
    }

    @Test
    void aTaskStillRunningAtItsDeadlineIsInterrupted() throws Exception {
        RingPool pool = pools.create(1);
        Gate gate = pools.gate();
        // A slow machine may let a deadline pass before the task starts.
        for (Duration deadline = SOON; gate.arrivals() == 0; deadline = deadline.multipliedBy(2)) {
            long start = System.nanoTime();
            awaitCancelled(pool.submitWithDeadline(Executors.callable(gate), deadline));
            assertThat(System.nanoTime() - start).isGreaterThanOrEqualTo(deadline.toNanos());
            assertThat(Waits.resultOf(pool.submit(Thread::interrupted))).isFalse();
        }
        assertThat(gate.interrupts()).isOne();
    }

    @ParameterizedTest
    @ValueSource(longs = {Long.MIN_VALUE, 0, 5})
    void aTaskStillQueuedAtItsDeadlineNeverRuns(long millis) throws Exception {
        RingPool pool = pools.create(1);
        Gate gate = pools.hold(pool, 1);
        AtomicInteger runs = new AtomicInteger();
        Future<?> future = pool.submitWithDeadline(runs::incrementAndGet, Duration.ofMillis(millis));
        pool.shutdown();
        awaitCancelled(future);
        gate.open();
        Waits.drain(pool);
        assertThat(runs).hasValue(0);
        assertThat(gate.interrupts()).isZero();
    }

    @Test
    void theDeadlineEndsAWaitForRoom() {
        RingPool pool =
                pools.build(RingPool.builder().workers(1).queueCapacity(1).whenFull(WhenFull.BLOCK));
        pools.hold(pool, 1);
        pool.execute(() -> {});
        assertThat(pool.submitWithDeadline(() -> 1, SOON)).isCancelled();
    }

    @Test
    void aRejectedTaskLeavesNoTimerToHoldOffTermination() throws Exception {
        RingPool pool = pools.build(RingPool.builder().workers(1).queueCapacity(1));
        Gate gate = pools.hold(pool, 1);
        pool.execute(() -> {});
        assertThatThrownBy(() -> pool.submitWithDeadline(() -> 1, DISTANT))
                .isInstanceOf(RejectedExecutionException.class);
        gate.open();
        Waits.drain(pool);
        assertThatThrownBy(() -> pool.submitWithDeadline(() -> 1, DISTANT))
                .isInstanceOf(RejectedExecutionException.class);
    }

    @Test
    void shutdownNowCancelsWhatNoDeadlineCouldEndAnyMore() {
        RingPool pool = pools.create(1);
        Gate gate = pools.gate();
        Future<?> running = pool.submitWithDeadline(Executors.callable(gate::passUninterruptibly), DISTANT);
        gate.awaitArrivals(1);
        Future<?> queued = pool.submitWithDeadline(() -> 1, DISTANT);
        assertThat(List.<Object>copyOf(pool.shutdownNow())).containsExactly(queued);
        assertThat(running).isCancelled();
        assertThat(queued).isCancelled();
    }

    @Test
    void aSlowInterruptKeepsNobodyFromScheduling() throws Exception {
        Gate interrupting = pools.gate();
        RingPool pool = pools.track(RingPool.create(2, body -> new Thread(body) {
            @Override
            public void interrupt() {
                interrupting.run();
                super.interrupt();
            }
        }));
        Gate work = pools.gate();
        for (Duration deadline = SOON; interrupting.arrivals() == 0; deadline = deadline.multipliedBy(2)) {
            Future<?> future = pool.submitWithDeadline(Executors.callable(work), deadline);
            Waits.until("the deadline has passed", future::isDone);
            if (work.arrivals() > 0) {
                interrupting.awaitArrivals(1);
            }
        }
        Future<Boolean> user =
                pools.outside(() -> pool.schedule(() -> {}, 1, HOURS).cancel(false));
        assertThat(Waits.resultOf(user)).isTrue();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void aDeadlineThatRacesWithTheEndInterruptsNoOtherTask(int workers) throws Exception {
        RingPool pool = pools.create(workers);
        Callable<Boolean> work = () -> {
            LockSupport.parkNanos(20_000);
            return Thread.currentThread().isInterrupted();
        };
        for (int round = 0; round < 500; round++) {
            Future<Boolean> limited = pool.submitWithDeadline(work, Duration.ofNanos(round * 200L));
            assertThat(Waits.resultOf(pool.submit(work))).isFalse();
            Waits.until("the limited task has ended", limited::isDone);
            assertThat(limited.isCancelled() || !limited.get()).isTrue();
        }
    }

    @Test
    void namesANullArgument() {
        RingPool pool = pools.create(1);
        assertThatNullPointerException()
                .isThrownBy(() -> pool.submitWithDeadline(null, SOON))
                .withMessageContaining("task");
        assertThatNullPointerException()
                .isThrownBy(() -> pool.submitWithDeadline(() -> 1, null))
                .withMessageContaining("deadline");
    }
}
