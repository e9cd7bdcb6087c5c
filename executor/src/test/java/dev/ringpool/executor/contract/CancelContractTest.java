package dev.ringpool.executor.contract;

import static dev.ringpool.executor.support.Waits.drain;
import static dev.ringpool.executor.support.Waits.resultOf;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringpool.executor.support.Gate;
import dev.ringpool.executor.support.Outsider;
import dev.ringpool.executor.support.Waits;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Cancellation, and where its interrupt goes. */
class CancelContractTest extends SharedContract {
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aQueuedTaskThatIsCancelledNeverRunsAndInterruptsNobody(boolean interrupt) throws Exception {
        ExecutorService pool = fixed(1);
        Gate gate = pools.hold(pool, 1);
        AtomicInteger runs = new AtomicInteger();
        Future<Integer> future = pool.submit(runs::incrementAndGet);
        Outsider<Integer> waiter = pools.<Integer>outside(future::get).awaitParked();

        assertThat(future.cancel(interrupt)).isTrue();

        assertThat(future).isCancelled().isDone();
        assertThat(future.cancel(interrupt)).isFalse();
        assertThatThrownBy(() -> resultOf(waiter)).hasCauseInstanceOf(CancellationException.class);
        assertThatThrownBy(() -> future.get(0, SECONDS)).isInstanceOf(CancellationException.class);
        gate.open();
        drain(pool);
        assertThat(runs).hasValue(0);
        assertThat(gate.interrupts()).isZero();
    }

    @Test
    void aFinishedTaskCannotBeCancelled() throws Exception {
        Future<String> future = fixed(1).submit(() -> "kept");
        future.get();
        assertThat(future.cancel(true)).isFalse();
        assertThat(future.cancel(false)).isFalse();
        assertThat(future).isNotCancelled();
        assertThat(future.get()).isEqualTo("kept");
    }

    @Test
    void aGentleCancelReleasesWaitersAndLetsTheTaskRunOn() throws Exception {
        ExecutorService pool = fixed(1);
        Gate gate = pools.gate();
        Future<String> future = pool.submit(gate, "dropped");
        gate.awaitArrivals(1);
        Outsider<String> waiter = pools.<String>outside(future::get).awaitParked();

        assertThat(future.cancel(false)).isTrue();
        assertThat(future.cancel(true)).isFalse();

        assertThatThrownBy(() -> resultOf(waiter)).hasCauseInstanceOf(CancellationException.class);
        gate.open();
        drain(pool);
        assertThat(gate.interrupts()).isZero();
        assertThatThrownBy(future::get).isInstanceOf(CancellationException.class);
    }

    @Test
    void cancelInterruptsItsTaskAndNoOtherThatRuns() throws Exception {
        ExecutorService pool = fixed(3);
        Gate bystanders = pools.hold(pool, 2);
        Gate gate = pools.gate();
        Future<?> future = pool.submit(gate);
        gate.awaitArrivals(1);
        Future<Boolean> nextSawInterrupt = pool.submit(Thread::interrupted);

        assertThat(future.cancel(true)).isTrue();

        gate.awaitInterrupts(1);
        assertThat(resultOf(nextSawInterrupt)).isFalse();
        bystanders.open();
        drain(pool);
        assertThat(bystanders.interrupts()).isZero();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void cancelInterruptsATaskThatAWorkerSubmitted(int workers) throws Exception {
        ExecutorService pool = fixed(workers);
        Gate gate = pools.gate();
        Future<?> child = pool.submit(() -> pool.submit(gate)).get();
        gate.awaitArrivals(1);

        assertThat(child.cancel(true)).isTrue();
        gate.awaitInterrupts(1);
    }

    @Test
    void aTaskCanCancelItself() throws Exception {
        CompletableFuture<Future<?>> self = new CompletableFuture<>();
        CompletableFuture<Boolean> sawInterrupt = new CompletableFuture<>();
        self.complete(fixed(1).submit(() -> sawInterrupt.complete(self.get().cancel(true) && Thread.interrupted())));
        assertThat(resultOf(sawInterrupt)).isTrue();
        assertThat(self.get()).isCancelled();
    }

    @Test
    void anInterruptThatATaskLeavesBehindIsDropped() throws Exception {
        ExecutorService pool = fixed(1);
        Gate gate = pools.hold(pool, 1);
        pool.execute(() -> Thread.currentThread().interrupt());
        Future<Boolean> sawInterrupt = pool.submit(Thread::interrupted);
        gate.open();
        assertThat(resultOf(sawInterrupt)).isFalse();
    }

    @Test
    void anInterruptOfAnIdleWorkerHarmsNothing() throws Exception {
        ExecutorService pool = fixed(1);
        Thread worker = pool.submit(Thread::currentThread).get();
        Waits.until("the worker sleeps", () -> Waits.isParked(worker));
        worker.interrupt();
        assertThat(resultOf(pool.submit(Thread::interrupted))).isFalse();
    }

    @ParameterizedTest(name = "the pool's own future: {0}")
    @ValueSource(booleans = {true, false})
    void aCancelThatRacesWithTheEndOfItsTaskNeverInterruptsTheNext(boolean ownFuture) throws Exception {
        ExecutorService pool = fixed(1);
        for (int round = 0; round < 300; round++) {
            CountDownLatch started = new CountDownLatch(1);
            Semaphore finish = new Semaphore(0);
            Runnable task = () -> {
                started.countDown();
                finish.acquireUninterruptibly();
            };
            Future<?> victim = ownFuture ? pool.submit(task) : executed(pool, new FutureTask<>(task, null));
            Semaphore cancelReturned = new Semaphore(0);
            Future<Boolean> nextSawInterrupt = pool.submit(() -> {
                cancelReturned.acquireUninterruptibly();
                return Thread.interrupted();
            });

            Waits.await(started);
            finish.release();
            for (int spin = 0; spin < 4 * round; spin++) {
                Thread.onSpinWait();
            }
            boolean cancelled = victim.cancel(true);
            cancelReturned.release();

            assertThat(resultOf(nextSawInterrupt)).isFalse();
            assertThat(victim.isCancelled()).isEqualTo(cancelled);
        }
    }

    @Test
    void anInterruptThatIsSlowToLandStillMissesTheNextTask() throws Exception {
        Gate slowInterrupt = pools.gate();
        Thread tester = Thread.currentThread();
        ExecutorService pool = fixed(1, body -> new Thread(body) {
            @Override
            public void interrupt() {
                if (currentThread() != this && currentThread() != tester) {
                    slowInterrupt.passUninterruptibly();
                }
                super.interrupt();
            }
        });
        Gate gate = pools.gate();
        Future<?> victim = pool.submit(gate);
        gate.awaitArrivals(1);
        Outsider<Boolean> canceller = pools.outside(() -> victim.cancel(true));
        slowInterrupt.awaitArrivals(1);
        Future<Boolean> nextSawInterrupt = pool.submit(() -> resultOf(canceller) && Thread.interrupted());

        gate.open();
        assertThatThrownBy(() -> nextSawInterrupt.get(20, MILLISECONDS)).isInstanceOf(TimeoutException.class);
        slowInterrupt.open();

        assertThat(resultOf(nextSawInterrupt)).isFalse();
    }

    private static Future<?> executed(Executor pool, FutureTask<?> task) {
        pool.execute(task);
        return task;
    }
}
