package dev.ringpool.executor.contract;

import static dev.ringpool.executor.support.Waits.drain;
import static dev.ringpool.executor.support.Waits.resultOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.ringpool.executor.support.Gate;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** With workers to spare, a task that waits for its children behaves as in any fixed pool. */
class NestedWaitContractTest extends SharedContract {
    private static final ThreadLocal<String> CONTEXT = new ThreadLocal<>();
    private static final int ROUNDS = 20;

    @Test
    void anOnlyChildDoesNotSeeItsParentsThreadLocalsOrLocks() throws Exception {
        Object lock = new Object();
        for (int round = 0; round < ROUNDS; round++) {
            ExecutorService pool = fixed(2);
            Future<Boolean> childSawEither = pool.submit(() -> {
                CONTEXT.set("parent");
                synchronized (lock) {
                    return pool.submit(() -> CONTEXT.get() != null || Thread.holdsLock(lock))
                            .get();
                }
            });
            assertThat(resultOf(childSawEither)).isFalse();
        }
    }

    @ParameterizedTest(name = "the parent is the pool's own future: {0}")
    @ValueSource(booleans = {true, false})
    void cancellingAParentEndsItsGetAndLeavesItsOnlyChildRunning(boolean ownFuture) throws Exception {
        for (int round = 0; round < ROUNDS; round++) {
            ExecutorService pool = fixed(2);
            Gate child = pools.gate();
            CompletableFuture<Throwable> parentSaw = new CompletableFuture<>();
            Callable<Boolean> work = () -> parentSaw.complete(catchThrowable(pool.submit(child)::get));
            Future<?> parent =
                    ownFuture ? pool.submit(work) : new ExecutorCompletionService<Boolean>(pool).submit(work);
            child.awaitArrivals(1);

            parent.cancel(true);

            assertThat(resultOf(parentSaw)).isInstanceOf(InterruptedException.class);
            child.open();
            drain(pool);
            assertThat(child.interrupts()).isZero();
        }
    }

    @ParameterizedTest(name = "invokeAll: {0}")
    @ValueSource(booleans = {true, false})
    void cancellingAParentCancelsTheChildrenThatItInvoked(boolean all) throws Exception {
        for (int round = 0; round < ROUNDS; round++) {
            ExecutorService pool = fixed(4);
            Gate gate = pools.gate();
            List<Callable<String>> children = Collections.nCopies(3, Tasks.after(gate, "never"));
            Callable<?> invoke = () -> all ? pool.invokeAll(children) : pool.invokeAny(children);
            CompletableFuture<Throwable> parentSaw = new CompletableFuture<>();
            Future<?> parent = pool.submit(() -> parentSaw.complete(catchThrowable(invoke::call)));
            gate.awaitArrivals(3);

            parent.cancel(true);

            assertThat(resultOf(parentSaw)).isInstanceOf(InterruptedException.class);
            gate.awaitInterrupts(3);
        }
    }
}
