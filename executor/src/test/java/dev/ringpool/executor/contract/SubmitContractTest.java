package dev.ringpool.executor.contract;

import static dev.ringpool.executor.support.Waits.drain;
import static dev.ringpool.executor.support.Waits.resultOf;
import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringpool.executor.support.Gate;
import dev.ringpool.executor.support.Outsider;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What goes into an executor, and what its futures give back. */
class SubmitContractTest extends SharedContract {
    @Test
    void executeRunsTheTaskOnAnotherThread() throws Exception {
        CompletableFuture<Thread> runner = new CompletableFuture<>();
        fixed(2).execute(() -> runner.complete(Thread.currentThread()));
        assertThat(resultOf(runner)).isNotSameAs(Thread.currentThread());
    }

    @Test
    void eachFormOfSubmitGivesItsResult() throws Exception {
        ExecutorService pool = fixed(2);
        AtomicInteger runs = new AtomicInteger();
        Runnable count = runs::incrementAndGet;

        assertThat(pool.submit(() -> "called").get()).isEqualTo("called");
        assertThat(pool.submit(() -> (String) null).get()).isNull();
        assertThat(pool.submit(count).get()).isNull();
        assertThat(pool.submit(count, "given").get()).isEqualTo("given");
        assertThat(runs).hasValue(2);
    }

    @Test
    void aTaskThatIsBothRunnableAndCallableIsUsedAsItWasSubmitted() throws Exception {
        List<String> calls = new CopyOnWriteArrayList<>();
        class Both implements Runnable, Callable<Boolean> {
            @Override
            public void run() {
                calls.add("run");
            }

            @Override
            public Boolean call() {
                return calls.add("call");
            }
        }
        ExecutorService pool = fixed(1);
        pool.submit((Runnable) new Both()).get();
        pool.submit((Callable<Boolean>) new Both()).get();
        assertThat(calls).containsExactly("run", "call");
    }

    @Test
    void aThrowableThatIsReturnedIsAResult() throws Exception {
        Exception value = new IOException();
        assertThat(fixed(1).submit(() -> value).get()).isSameAs(value);
    }

    @Test
    void whateverATaskThrowsIsTheCauseEveryTime() {
        ExecutorService pool = fixed(1);
        for (Exception failure : List.of(new IOException(), new CancellationException(), new InterruptedException())) {
            Future<?> future = pool.submit(Tasks.throwing(failure));
            assertThatThrownBy(future::get)
                    .isInstanceOf(ExecutionException.class)
                    .cause()
                    .isSameAs(failure);
            assertThatThrownBy(() -> future.get(0, SECONDS)).cause().isSameAs(failure);
            assertThat(future).isDone().isNotCancelled();
        }
    }

    @Test
    void anErrorOfARunnableReplacesItsGivenResult() {
        Error error = new OutOfMemoryError("pretended");
        Future<String> future = fixed(1).submit(
                        () -> {
                            throw error;
                        },
                        "unused");
        assertThatThrownBy(future::get)
                .isInstanceOf(ExecutionException.class)
                .cause()
                .isSameAs(error);
    }

    @Test
    void nullsAreRefused() throws Exception {
        ExecutorService pool = fixed(1);
        assertThatNullPointerException().isThrownBy(() -> pool.execute(null));
        assertThatNullPointerException().isThrownBy(() -> pool.submit((Runnable) null));
        assertThatNullPointerException().isThrownBy(() -> pool.submit(null, "result"));
        assertThatNullPointerException().isThrownBy(() -> pool.submit((Callable<?>) null));
        assertThatNullPointerException().isThrownBy(() -> pool.awaitTermination(1, null));
        Future<?> done = pool.submit(Tasks.NOTHING);
        done.get();
        assertThatNullPointerException().isThrownBy(() -> done.get(1, null));
    }

    @ParameterizedTest
    @ValueSource(longs = {Long.MIN_VALUE, -1, 0, 1, 5_000_000})
    void aTimedGetWaitsOutItsLimitAndLeavesTheTaskAlone(long nanos) throws Exception {
        Gate gate = pools.gate();
        Future<String> future = fixed(1).submit(gate, "late");

        long start = System.nanoTime();
        assertThatThrownBy(() -> future.get(nanos, NANOSECONDS)).isInstanceOf(TimeoutException.class);
        assertThat(System.nanoTime() - start).isGreaterThanOrEqualTo(nanos);

        gate.open();
        assertThat(future.get()).isEqualTo("late");
        assertThat(future.get(nanos, NANOSECONDS)).isEqualTo("late");
    }

    @ParameterizedTest
    @ValueSource(longs = {Long.MAX_VALUE - 1, Long.MAX_VALUE})
    void aHugeLimitDoesNotOverflow(long nanos) throws Exception {
        Gate gate = pools.gate();
        Future<String> future = fixed(1).submit(gate, "late");
        Outsider<String> waiter =
                pools.outside(() -> future.get(nanos, NANOSECONDS)).awaitParked();
        gate.open();
        assertThat(resultOf(waiter)).isEqualTo("late");
    }

    @Test
    void everyWaiterGetsTheResultThoughAnotherGivesUp() throws Exception {
        Gate gate = pools.gate();
        Future<String> future = fixed(1).submit(gate, "shared");
        Outsider<String> untimed = pools.<String>outside(future::get).awaitParked();
        Outsider<String> quitter = pools.<String>outside(future::get).awaitParked();
        Outsider<String> timed = pools.outside(() -> future.get(1, DAYS)).awaitParked();

        quitter.thread().interrupt();
        assertThatThrownBy(() -> resultOf(quitter)).hasCauseInstanceOf(InterruptedException.class);
        gate.open();

        assertThat(resultOf(untimed)).isEqualTo("shared");
        assertThat(resultOf(timed)).isEqualTo("shared");
        assertThat(gate.interrupts()).isZero();
    }

    @Test
    void anInterruptedCallerIsRefusedTheWaitButNotAFinishedResult() throws Exception {
        ExecutorService pool = fixed(1);
        Future<String> finished = pool.submit(() -> "ready");
        finished.get();
        Future<?> unfinished = pool.submit(pools.gate());

        Thread.currentThread().interrupt();
        assertThat(finished.get()).isEqualTo("ready");
        assertThat(finished.get(0, SECONDS)).isEqualTo("ready");
        assertThatThrownBy(unfinished::get).isInstanceOf(InterruptedException.class);
        assertThat(Thread.interrupted()).isFalse();

        Thread.currentThread().interrupt();
        assertThatThrownBy(() -> unfinished.get(0, SECONDS)).isInstanceOf(InterruptedException.class);
        assertThat(Thread.interrupted()).isFalse();
    }

    @Test
    void anInterruptedThreadCanSubmitAndStaysInterrupted() throws Exception {
        ExecutorService pool = fixed(2);
        Thread.currentThread().interrupt();
        Future<Boolean> sawInterrupt = pool.submit(Thread::interrupted);
        assertThat(Thread.interrupted()).isTrue();
        assertThat(sawInterrupt.get()).isFalse();
    }

    @Test
    void aFutureRunByHandIsNotRunAgain() throws Exception {
        ExecutorService pool = fixed(1);
        Gate gate = pools.hold(pool, 1);
        AtomicInteger runs = new AtomicInteger();
        Future<Integer> future = pool.submit(runs::incrementAndGet);

        ((Runnable) future).run();
        assertThat(future.get(0, SECONDS)).isEqualTo(1);
        gate.open();
        drain(pool);
        assertThat(runs).hasValue(1);
    }

    @Test
    void noRoundTripIsLostWhileWorkersFallAsleepAndWake() throws Exception {
        ExecutorService pool = fixed(2);
        Random random = new Random(1);
        for (int round = 0; round < 500; round++) {
            int expected = round;
            assertThat(resultOf(pool.submit(() -> expected))).isEqualTo(expected);
            LockSupport.parkNanos(random.nextBoolean() ? 0 : random.nextInt(100_000));
        }
    }
}
