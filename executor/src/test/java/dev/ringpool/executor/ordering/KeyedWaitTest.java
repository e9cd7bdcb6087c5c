package dev.ringpool.executor.ordering;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringpool.executor.KeyedExecutor;
import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.support.Gate;
import dev.ringpool.executor.support.Pools;
import dev.ringpool.executor.support.Waits;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A task of the pool that waits for a keyed future. */
class KeyedWaitTest {
    @RegisterExtension
    final Pools pools = new Pools();

    @ParameterizedTest
    @ValueSource(ints = {0, 256})
    void onTheOnlyWorkerTheKeyRunsUpToTheAwaitedTaskAndNoFurther(int spares) throws Exception {
        RingPool pool = pools.build(RingPool.builder().workers(1).maxSpares(spares));
        KeyedExecutor<String> keyed = pool.keyed();
        List<Integer> order = new ArrayList<>();
        Future<List<Integer>> seen = pool.submit(() -> {
            List<Future<Boolean>> futures = IntStream.range(0, 5)
                    .mapToObj(i -> keyed.submit("k", () -> order.add(i)))
                    .toList();
            futures.get(2).get();
            return List.copyOf(order);
        });
        assertThat(Waits.resultOf(seen)).containsExactly(0, 1, 2);
        Waits.drain(pool);
        assertThat(order).containsExactly(0, 1, 2, 3, 4);
    }

    @Test
    void theKeysTasksDoNotSeeTheWaitersThreadLocals() throws Exception {
        RingPool pool = pools.create(1);
        ThreadLocal<String> local = new ThreadLocal<>();
        Future<String> seen = pool.submit(() -> {
            local.set("the waiter's");
            return pool.keyed().submit("k", local::get).get();
        });
        assertThat(Waits.resultOf(seen)).isNull();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 2, 256})
    void manyWaitersOnOneWorkerAllFinish(int spares) throws Exception {
        RingPool pool = pools.build(RingPool.builder().workers(1).maxSpares(spares));
        KeyedExecutor<Integer> keyed = pool.keyed();
        List<Future<Integer>> sums = IntStream.range(0, 300)
                .mapToObj(i -> pool.submit(() -> countDown(keyed, i % 6)))
                .toList();
        for (int i = 0; i < sums.size(); i++) {
            assertThat(Waits.resultOf(sums.get(i))).isEqualTo(i % 6);
        }
    }

    private static int countDown(KeyedExecutor<Integer> keyed, int key) throws Exception {
        return key == 0
                ? 0
                : 1 + keyed.submit(key, () -> countDown(keyed, key - 1)).get();
    }

    @Test
    void aKeyThatLosesItsWorkerDuringTheWaitStillGetsThere() throws Exception {
        RingPool pool = pools.create(2);
        KeyedExecutor<String> keyed = pool.keyed();
        Gate first = pools.gate();
        keyed.execute("k", first);
        Future<Integer> awaited = keyed.submit("k", () -> 7);
        first.awaitArrivals(1);
        Future<Integer> waiter = waitInside(pool, awaited);
        Gate usurper = pools.gate();
        pool.execute(usurper);

        first.open();
        usurper.awaitArrivals(1);
        assertThat(Waits.resultOf(waiter)).isEqualTo(7);
    }

    @Test
    void aCancelOfTheAwaitedTaskOrOfTheWaiterEndsTheWait() throws Exception {
        RingPool pool = pools.create(2);
        KeyedExecutor<String> keyed = pool.keyed();
        keyed.execute("k", pools.gate());
        Future<Integer> awaited = keyed.submit("k", () -> 7);

        waitInside(pool, awaited).cancel(true);
        Future<Integer> waiter = waitInside(pool, awaited);
        awaited.cancel(false);
        assertThatThrownBy(() -> Waits.resultOf(waiter)).hasCauseInstanceOf(CancellationException.class);
    }

    @Test
    void aWaitInAPausedPoolStartsNothingUntilTheResume() throws Exception {
        RingPool pool = pools.create(1);
        CompletableFuture<Thread> thread = new CompletableFuture<>();
        Future<Boolean> waiter = pool.submit(() -> {
            pool.pause();
            Future<Boolean> awaited = pool.keyed().submit("k", pool::isPaused);
            thread.complete(Thread.currentThread());
            return awaited.get();
        });
        Waits.until("the waiter sleeps", () -> Waits.isParked(thread.join()));
        pool.resume();
        assertThat(Waits.resultOf(waiter)).isFalse();
    }

    @Test
    void aTimedWaitRunsNothing() {
        RingPool pool = pools.create(1);
        Future<Integer> waiter =
                pool.submit(() -> pool.keyed().submit("k", () -> 7).get(30, TimeUnit.MILLISECONDS));
        assertThatThrownBy(() -> Waits.resultOf(waiter)).hasCauseInstanceOf(TimeoutException.class);
    }

    @Test
    void aWaitForALaterTaskOfTheSameKeyFailsAtOnce() throws Exception {
        RingPool pool = pools.create(2);
        KeyedExecutor<String> keyed = pool.keyed();
        Future<Integer> waiter =
                keyed.submit("k", () -> keyed.submit("k", () -> 7).get());
        assertThatThrownBy(() -> Waits.resultOf(waiter))
                .cause()
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContaining("a later task of its own key");
    }

    private static Future<Integer> waitInside(RingPool pool, Future<Integer> awaited) {
        CompletableFuture<Thread> thread = new CompletableFuture<>();
        Future<Integer> waiter = pool.submit(() -> {
            thread.complete(Thread.currentThread());
            return awaited.get();
        });
        Waits.until("the waiter sleeps", () -> thread.isDone() && Waits.isParked(thread.join()));
        return waiter;
    }
}
