package dev.ringpool.executor.contract;

import static dev.ringpool.executor.support.Waits.resultOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringpool.executor.support.Gate;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The JDK's own users of an executor. */
class JdkClientsContractTest extends SharedContract {
    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void aLongChainOfCompletableFuturesCompletes(int workers) throws Exception {
        ExecutorService pool = fixed(workers);
        CompletableFuture<Integer> sum = CompletableFuture.supplyAsync(() -> 0, pool);
        for (int i = 0; i < 2000; i++) {
            sum = sum.thenCombineAsync(CompletableFuture.supplyAsync(() -> 1, pool), Integer::sum, pool);
        }
        assertThat(resultOf(sum)).isEqualTo(2000);
    }

    @Test
    void aCompletableFutureCarriesItsFailure() {
        RuntimeException failure = new IllegalStateException();
        CompletableFuture<Void> future = CompletableFuture.runAsync(
                () -> {
                    throw failure;
                },
                fixed(1));
        assertThatThrownBy(future::join)
                .isInstanceOf(CompletionException.class)
                .cause()
                .isSameAs(failure);
    }

    @Test
    void aTaskCanJoinACompletableFutureThatAnotherWorkerRuns() throws Exception {
        ExecutorService pool = fixed(2);
        assertThat(resultOf(pool.submit(
                        () -> CompletableFuture.supplyAsync(() -> "inner", pool).join())))
                .isEqualTo("inner");
    }

    @Test
    void aCompletionServiceGivesFuturesInTheOrderTheyEnd() throws Exception {
        CompletionService<String> service = new ExecutorCompletionService<>(fixed(3));
        Gate slow = pools.gate();
        Gate stuck = pools.gate();
        service.submit(slow, "slow");
        Future<String> cancelled = service.submit(stuck, "never");
        service.submit(() -> "quick");

        assertThat(service.take().get()).isEqualTo("quick");
        stuck.awaitArrivals(1);
        cancelled.cancel(true);
        assertThat(service.take()).isSameAs(cancelled);
        slow.open();
        assertThat(service.take().get()).isEqualTo("slow");
        assertThat(stuck.interrupts()).isOne();
    }
}
