package dev.ringpool.executor.contract;

import static dev.ringpool.executor.support.Waits.drain;
import static dev.ringpool.executor.support.Waits.resultOf;
import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringpool.executor.support.Gate;
import dev.ringpool.executor.support.Outsider;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InvokeAnyContractTest extends SharedContract {
    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void returnsTheOnlySuccess(int workers) throws Exception {
        ExecutorService pool = fixed(workers);
        Callable<String> failing = Tasks.throwing(new IOException());
        assertThat(pool.invokeAny(List.of(failing, () -> "found", failing))).isEqualTo("found");
        assertThat(pool.invokeAny(List.of(failing, failing, () -> "found"), 1, DAYS))
                .isEqualTo("found");
        assertThat(pool.invokeAny(List.<Callable<String>>of(failing, () -> null)))
                .isNull();
    }

    @Test
    void theWinnerInterruptsTheLosers() throws Exception {
        Gate gate = pools.gate();
        Callable<String> loser = Tasks.after(gate, "loser");
        Callable<String> winner = () -> {
            gate.awaitArrivals(2);
            return "winner";
        };
        assertThat(fixed(3).invokeAny(List.of(loser, winner, loser))).isEqualTo("winner");
        gate.awaitInterrupts(2);
    }

    @Test
    void doesNotWaitForALoserThatIgnoresItsInterrupt() throws Exception {
        Gate gate = pools.gate();
        Callable<String> stubborn = Executors.callable(gate::passUninterruptibly, "loser");
        Callable<String> winner = () -> {
            gate.awaitArrivals(1);
            return "winner";
        };
        assertThat(fixed(2).invokeAny(List.of(stubborn, winner))).isEqualTo("winner");
    }

    @Test
    void whenAllFailTheLastFailureIsThrown() {
        ExecutorService pool = fixed(1);
        Exception last = new IOException("last");
        List<Callable<String>> tasks = List.of(Tasks.throwing(new IOException("first")), Tasks.throwing(last));
        assertThatThrownBy(() -> pool.invokeAny(tasks))
                .isInstanceOf(ExecutionException.class)
                .cause()
                .isSameAs(last);
        assertThatThrownBy(() -> pool.invokeAny(tasks, 1, DAYS)).cause().isSameAs(last);
    }

    @ParameterizedTest
    @ValueSource(longs = {-1, 0, 10})
    void aTimeoutCancelsTheTasks(long millis) throws Exception {
        ExecutorService pool = fixed(1);
        Gate gate = pools.hold(pool, 1);
        AtomicInteger runs = new AtomicInteger();
        List<Callable<Integer>> tasks = Collections.nCopies(3, runs::incrementAndGet);

        assertThatThrownBy(() -> pool.invokeAny(tasks, millis, MILLISECONDS)).isInstanceOf(TimeoutException.class);

        gate.open();
        drain(pool);
        assertThat(runs).hasValue(0);
    }

    @Test
    void anInterruptCancelsTheTasks() {
        ExecutorService pool = fixed(2);
        Gate gate = pools.gate();
        Outsider<String> call = pools.outside(() -> pool.invokeAny(Collections.nCopies(2, Tasks.after(gate, "never"))));
        gate.awaitArrivals(2);

        call.thread().interrupt();

        assertThatThrownBy(() -> resultOf(call)).hasCauseInstanceOf(InterruptedException.class);
        gate.awaitInterrupts(2);
    }

    @Test
    void badArgumentsAreRefused() {
        ExecutorService pool = fixed(1);
        pools.hold(pool, 1);
        assertThatIllegalArgumentException().isThrownBy(() -> pool.invokeAny(Tasks.counting(0)));
        assertThatIllegalArgumentException().isThrownBy(() -> pool.invokeAny(Tasks.counting(0), 1, DAYS));
        assertThatNullPointerException().isThrownBy(() -> pool.invokeAny(null));
        assertThatNullPointerException().isThrownBy(() -> pool.invokeAny(Tasks.counting(1), 1, null));
        assertThatNullPointerException()
                .isThrownBy(() -> pool.invokeAny(Arrays.<Callable<String>>asList(() -> "", null)));
    }
}
