package dev.ringpool.executor.ordering;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringpool.executor.KeyedExecutor;
import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.RingPoolStats;
import dev.ringpool.executor.support.Gate;
import dev.ringpool.executor.support.Pools;
import dev.ringpool.executor.support.Waits;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class KeyedTest {
    @RegisterExtension
    final Pools pools = new Pools();

    @Test
    void aSerialExecutorRunsItsTasksInOrderEachSeeingTheLastOnesWrites() throws Exception {
        RingPool pool = pools.create(4);
        Executor serial = pool.serial();
        List<Integer> order = new ArrayList<>();
        IntStream.range(0, 100_000).forEach(i -> serial.execute(() -> order.add(i)));
        Waits.drain(pool);
        assertThat(order).isEqualTo(IntStream.range(0, 100_000).boxed().toList());
    }

    @Test
    void onlyEqualKeysOfOneExecutorWaitForEachOther() throws Exception {
        RingPool pool = pools.create(2);
        KeyedExecutor<String> keyed = pool.keyed();
        Gate gate = pools.gate();
        keyed.execute("Aa", gate);
        Future<?> behind = keyed.submit(String.join("", "A", "a"), () -> {});

        assertThat("BB").hasSameHashCodeAs("Aa");
        Waits.resultOf(keyed.submit("BB", () -> {}));
        Waits.resultOf(pool.keyed().submit("Aa", () -> {}));
        assertThat(behind).isNotDone();
        gate.open();
        Waits.resultOf(behind);
    }

    @Test
    void aKeyThatNeverRunsDryLeavesTheOnlyWorkerToOthers() throws Exception {
        RingPool pool = pools.create(1);
        Executor hog = pool.serial();
        AtomicBoolean over = new AtomicBoolean();
        hog.execute(new Runnable() {
            @Override
            public void run() {
                if (!over.get()) {
                    hog.execute(this);
                }
            }
        });
        for (int i = 0; i < 20; i++) {
            Waits.resultOf(pool.submit(() -> {}));
            Waits.resultOf(pool.keyed().submit(i, () -> {}));
        }
        over.set(true);
        assertThat(pool.awaitIdle(Waits.PATIENCE)).isTrue();
    }

    @Test
    void keysWithLongTasksTakeTurnsTaskByTask() throws Exception {
        RingPool pool = pools.create(1);
        KeyedExecutor<Character> keyed = pool.keyed();
        StringBuilder order = new StringBuilder();
        pool.pause();
        for (char key : "aaabbb".toCharArray()) {
            assertThat(keyed.submit(key, () -> {
                        Thread.sleep(2);
                        return order.append(key);
                    }))
                    .isNotDone();
        }
        Waits.drain(pool);
        assertThat(order).hasToString("ababab");
    }

    @Test
    void aFailureOrACancelOrAnInterruptDoesNotReachTheNextTask() throws Exception {
        List<Throwable> uncaught = new CopyOnWriteArrayList<>();
        RingPool pool = pools.build(
                RingPool.builder().workers(2).uncaughtExceptionHandler((thread, failure) -> uncaught.add(failure)));
        KeyedExecutor<String> keyed = pool.keyed();
        Error failure = new AssertionError("expected");
        Runnable failing = () -> {
            throw failure;
        };
        Gate gate = pools.gate();

        Future<?> running = keyed.submit("k", gate::passUninterruptibly);
        Future<Boolean> next = keyed.submit("k", () -> Thread.interrupted());
        keyed.execute("k", failing);
        Future<?> failed = keyed.submit("k", failing);
        keyed.submit("k", failing).cancel(false);
        keyed.execute("k", () -> Thread.currentThread().interrupt());
        Future<Boolean> last = keyed.submit("k", () -> Thread.interrupted());
        gate.awaitArrivals(1);
        running.cancel(true);
        gate.awaitInterrupts(1);
        Waits.resultOf(pool.submit(() -> {}));
        assertThat(next).as("the task behind a cancelled one that still runs").isNotDone();
        gate.open();

        assertThat(Waits.resultOf(next)).isFalse();
        assertThat(Waits.resultOf(last)).isFalse();
        assertThatThrownBy(failed::get).hasCause(failure);
        assertThat(uncaught).containsExactly(failure);
        assertThat(pool.awaitIdle(Waits.PATIENCE)).isTrue();
        assertThat(pool.stats()).returns(8L, RingPoolStats::completed).returns(2L, RingPoolStats::failed);
    }

    @Test
    void decoratorsAndHooksSeeEachOfTheUsersTasksInItsSubmittersContext() throws Exception {
        ThreadLocal<String> context = new ThreadLocal<>();
        List<Object> seen = new ArrayList<>();
        RingPool pool =
                pools.build(RingPool.builder().workers(1).beforeTask(seen::add).taskDecorator(task -> {
                    String captured = context.get();
                    return () -> {
                        seen.add(captured);
                        task.run();
                    };
                }));
        KeyedExecutor<String> keyed = pool.keyed();
        Runnable action = () -> {};
        Callable<Integer> call = () -> 7;

        context.set("first");
        keyed.execute("k", action);
        context.set("second");
        Future<?> plain = keyed.submit("k", action);
        context.set("third");
        assertThat(Waits.resultOf(keyed.submit("k", call))).isEqualTo(7);
        assertThat(plain.get()).isNull();
        assertThat(seen).containsExactly("first", action, "second", action, "third", call);
    }

    @Test
    void aPauseStopsAKeyBetweenTwoTasks() throws Exception {
        RingPool pool = pools.create(1);
        KeyedExecutor<String> keyed = pool.keyed();
        Gate gate = pools.gate();
        keyed.execute("k", gate);
        Future<?> next = keyed.submit("k", () -> {});
        gate.awaitArrivals(1);
        pool.pause();
        gate.open();

        Waits.until("the worker rests", () -> pool.stats().active() == 0);
        assertThat(pool.awaitIdle(Duration.ZERO)).isFalse();
        assertThat(pool.stats()).returns(1L, RingPoolStats::queued).returns(2L, RingPoolStats::submitted);
        pool.resume();
        Waits.resultOf(next);
    }

    @Test
    void shutdownNowReturnsWhatWaitsBehindARunningTaskAndThatCanBeRunElsewhere() throws Exception {
        RingPool pool = pools.build(RingPool.builder().workers(2).beforeTask(task -> {}));
        KeyedExecutor<String> keyed = pool.keyed();
        Gate gate = pools.gate();
        Runnable action = () -> {};
        keyed.execute("k", gate);
        keyed.execute("k", action);
        Future<Integer> future = keyed.submit("k", () -> 7);
        gate.awaitArrivals(1);

        List<Runnable> waiting = pool.shutdownNow();
        assertThat(waiting).isEqualTo(List.of(action, future));
        gate.awaitInterrupts(1);
        assertThatThrownBy(() -> keyed.execute("k", action)).isInstanceOf(RejectedExecutionException.class);

        waiting.forEach(pools.create(1).serial()::execute);
        assertThat(Waits.resultOf(future)).isEqualTo(7);
    }

    @Test
    void shutdownRefusesNewTasksForABusyKeyAndFinishesTheOld() throws Exception {
        RingPool pool = pools.create(2);
        KeyedExecutor<String> keyed = pool.keyed();
        Gate gate = pools.gate();
        keyed.execute("k", gate);
        Future<?> behind = keyed.submit("k", () -> {});
        pool.shutdown();

        assertThatThrownBy(() -> keyed.execute("k", () -> {})).hasMessageContaining("is shut down");
        assertThatThrownBy(() -> pool.serial().execute(() -> {})).hasMessageContaining("is shut down");
        gate.open();
        Waits.drain(pool);
        assertThat(behind).isDone().isNotCancelled();
    }

    @Test
    void aKeyWhoseFirstTaskFindsNoThreadWorksOnceThereIsOne() throws Exception {
        AtomicBoolean broken = new AtomicBoolean(true);
        RingPool pool =
                pools.build(RingPool.builder().workers(1).queueCapacity(1).threadFactory(body -> {
                    if (broken.get()) {
                        throw new IllegalStateException("no thread");
                    }
                    return new Thread(body);
                }));
        Executor serial = pool.serial();
        for (int i = 0; i < 3; i++) {
            assertThatThrownBy(() -> serial.execute(() -> {})).hasMessage("no thread");
        }
        broken.set(false);
        Waits.resultOf(CompletableFuture.runAsync(() -> {}, serial));
    }

    @Test
    void aKeyThatChangesWhileItsTaskWaitsHarmsNothing() throws Exception {
        RingPool pool = pools.create(1);
        KeyedExecutor<List<Integer>> keyed = pool.keyed();
        List<Integer> key = new ArrayList<>();
        keyed.execute(key, () -> key.add(1));
        assertThat(pool.awaitIdle(Waits.PATIENCE)).isTrue();
        key.clear();
        Waits.resultOf(keyed.submit(key, () -> {}));
    }

    @Test
    void theThreadPoolViewShowsAndRemovesKeyedTasksButDoesNotPollThem() throws Exception {
        RingPool pool = pools.build(RingPool.builder().workers(1).beforeTask(task -> {}));
        ThreadPoolExecutor view = pool.asThreadPoolExecutor();
        KeyedExecutor<String> keyed = pool.keyed();
        List<String> order = new ArrayList<>();
        Runnable first = () -> order.add("first");
        Runnable twice = () -> order.add("twice");
        Runnable plain = () -> {};
        pool.pause();
        List.of(first, twice, twice).forEach(task -> keyed.execute("k", task));
        keyed.submit("other", () -> {}).cancel(false);
        pool.execute(plain);

        view.purge();
        assertThat(view.getQueue().toArray()).containsExactly(plain, first, twice, twice);
        assertThat(view.remove(twice)).isTrue();
        assertThat(view.getQueue().poll()).isSameAs(plain);
        assertThat(view.getQueue().poll()).isNull();
        assertThat(view.getQueue().size()).isEqualTo(2);
        Waits.drain(pool);
        assertThat(order).containsExactly("first", "twice");
    }

    @Test
    void clearingTheThreadPoolViewFreesThePlacesOfKeyedTasks() throws Exception {
        RingPool pool = pools.build(RingPool.builder().workers(1).queueCapacity(3));
        KeyedExecutor<Integer> keyed = pool.keyed();
        List<Integer> order = new ArrayList<>();
        pool.pause();
        List.of(0, 0, 1).forEach(key -> keyed.execute(key, () -> order.add(-1)));
        pool.asThreadPoolExecutor().getQueue().clear();
        assertThat(pool.stats().queued()).isZero();
        List.of(0, 1, 2).forEach(id -> keyed.execute(0, () -> order.add(id)));
        Waits.drain(pool);
        assertThat(order).containsExactly(0, 1, 2);
    }

    @Test
    void underStrictOrderEachTaskOfAKeyQueuesWhenTheLastOneEnds() throws Exception {
        RingPool pool = pools.build(RingPool.builder().workers(1).strictOrder(true));
        List<Integer> order = new ArrayList<>();
        List<Executor> keys = List.of(pool.serial(), pool.serial());
        pool.pause();
        IntStream.range(0, 2_000).forEach(id -> keys.get(id % 2).execute(() -> order.add(id)));
        Waits.drain(pool);
        assertThat(order).hasSize(2_000).isSorted();
    }

    @Test
    void nullsAreNamed() {
        RingPool pool = pools.create(1);
        KeyedExecutor<String> keyed = pool.keyed();
        List<Runnable> nullKeys = List.of(
                () -> keyed.execute(null, () -> {}),
                () -> keyed.submit(null, () -> 1).isDone());
        List<Runnable> nullTasks = List.of(
                () -> keyed.execute("k", null),
                () -> keyed.submit("k", (Runnable) null).isDone(),
                () -> keyed.submit("k", (Callable<?>) null).isDone(),
                () -> pool.serial().execute(null));
        nullKeys.forEach(
                call -> assertThatNullPointerException().isThrownBy(call::run).withMessage("key must not be null."));
        nullTasks.forEach(
                call -> assertThatNullPointerException().isThrownBy(call::run).withMessage("task must not be null."));
    }
}
