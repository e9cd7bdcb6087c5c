package dev.ringpool.executor.contract;

import static dev.ringpool.executor.support.Waits.drain;
import static dev.ringpool.executor.support.Waits.resultOf;
import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringpool.executor.support.Gate;
import dev.ringpool.executor.support.Outsider;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag(Tasks.TINY_RINGS)
class InvokeAllContractTest extends SharedContract {
    @ParameterizedTest
    @CsvSource({"1, 0", "1, 1", "1, 3000", "3, 3000"})
    void returnsFinishedFuturesInTheOrderOfTheTasks(int workers, int tasks) throws Exception {
        ExecutorService pool = fixed(workers);
        for (List<Future<Integer>> futures :
                List.of(pool.invokeAll(Tasks.counting(tasks)), pool.invokeAll(Tasks.counting(tasks), 1, DAYS))) {
            assertThat(futures).allMatch(Future::isDone);
            assertThat(Tasks.resultsOf(futures)).isEqualTo(Tasks.upTo(tasks));
        }
    }

    @Test
    void theListIsTheCallersToChange() throws Exception {
        List<Future<Integer>> futures = fixed(1).invokeAll(Tasks.counting(2));
        futures.remove(0);
        assertThat(Tasks.resultsOf(futures)).containsExactly(1);
    }

    @Test
    void waitsForTheOtherTasksAfterAFailure() throws Exception {
        ExecutorService pool = fixed(2);
        Gate gate = pools.gate();
        Exception failure = new IOException();
        List<Callable<String>> tasks = List.of(Tasks.after(gate, "slow"), Tasks.throwing(failure), () -> "quick");
        Outsider<List<Future<String>>> call = pools.outside(() -> pool.invokeAll(tasks));
        gate.awaitArrivals(1);
        call.awaitParked();
        gate.open();

        List<Future<String>> futures = resultOf(call);
        assertThat(futures.get(0).get()).isEqualTo("slow");
        assertThatThrownBy(futures.get(1)::get).cause().isSameAs(failure);
        assertThat(futures.get(2).get()).isEqualTo("quick");
    }

    @Test
    void aTimeoutCancelsWhatIsQueued() throws Exception {
        ExecutorService pool = fixed(1);
        Gate gate = pools.hold(pool, 1);
        AtomicInteger runs = new AtomicInteger();
        List<Callable<Integer>> tasks = Collections.nCopies(3, runs::incrementAndGet);

        long start = System.nanoTime();
        assertThat(pool.invokeAll(tasks, 10, MILLISECONDS)).hasSize(3).allMatch(Future::isCancelled);
        assertThat(System.nanoTime() - start).isGreaterThanOrEqualTo(MILLISECONDS.toNanos(10));

        gate.open();
        drain(pool);
        assertThat(runs).hasValue(0);
    }

    @Test
    void aTimeoutInterruptsWhatRunsAndKeepsWhatHasFinished() throws Exception {
        ExecutorService pool = fixed(1);
        Gate gate = pools.gate();
        List<Callable<String>> tasks = List.of(() -> "quick", Tasks.after(gate, "slow"));
        List<Future<String>> futures;
        long millis = 10;
        // The limit grows until it is long enough for this machine to start the second task.
        do {
            futures = pool.invokeAll(tasks, millis *= 2, MILLISECONDS);
        } while (gate.arrivals() == 0 || futures.get(0).isCancelled());

        assertThat(futures.get(0).get()).isEqualTo("quick");
        assertThat(futures.get(1)).isCancelled();
        gate.awaitInterrupts(1);
    }

    @ParameterizedTest
    @ValueSource(longs = {0, -1, Long.MIN_VALUE})
    void withNoTimeNothingStarts(long timeout) throws Exception {
        ExecutorService pool = fixed(1);
        AtomicInteger runs = new AtomicInteger();
        List<Callable<Integer>> tasks = Collections.nCopies(3, runs::incrementAndGet);
        assertThat(pool.invokeAll(tasks, timeout, SECONDS)).hasSize(3).allMatch(Future::isCancelled);
        drain(pool);
        assertThat(runs).hasValue(0);
    }

    @ParameterizedTest(name = "timed: {0}")
    @ValueSource(booleans = {false, true})
    void anInterruptCancelsTheTasks(boolean timed) {
        ExecutorService pool = fixed(2);
        Gate gate = pools.gate();
        List<Callable<String>> tasks = Collections.nCopies(2, Tasks.after(gate, "never"));
        Outsider<?> call = pools.outside(() -> timed ? pool.invokeAll(tasks, 1, DAYS) : pool.invokeAll(tasks));
        gate.awaitArrivals(2);

        call.thread().interrupt();

        assertThatThrownBy(() -> resultOf(call)).hasCauseInstanceOf(InterruptedException.class);
        gate.awaitInterrupts(2);
    }

    @Test
    void aNullIsRefusedAndLeavesNoTaskToRun() throws Exception {
        ExecutorService pool = fixed(1);
        Gate gate = pools.hold(pool, 1);
        AtomicInteger runs = new AtomicInteger();
        List<Callable<Integer>> withNull = Arrays.asList(runs::incrementAndGet, null);

        assertThatNullPointerException().isThrownBy(() -> pool.invokeAll(null));
        assertThatNullPointerException().isThrownBy(() -> pool.invokeAll(withNull));
        assertThatNullPointerException().isThrownBy(() -> pool.invokeAll(withNull, 1, DAYS));
        assertThatNullPointerException().isThrownBy(() -> pool.invokeAll(withNull.subList(0, 1), 1, null));

        gate.open();
        drain(pool);
        assertThat(runs).hasValue(0);
    }
}
