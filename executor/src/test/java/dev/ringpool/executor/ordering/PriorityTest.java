package dev.ringpool.executor.ordering;

import static dev.ringpool.executor.Priority.HIGH;
import static dev.ringpool.executor.Priority.LOW;
import static dev.ringpool.executor.Priority.NORMAL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringpool.executor.Priority;
import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.RingPoolStats;
import dev.ringpool.executor.WhenFull;
import dev.ringpool.executor.support.Gate;
import dev.ringpool.executor.support.Pools;
import dev.ringpool.executor.support.Waits;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PriorityTest {
    @RegisterExtension
    final Pools pools = new Pools();

    enum Backlog {
        GLOBAL_QUEUE,
        RING,
        KEY
    }

    @ParameterizedTest
    @EnumSource
    void aHighTaskIsTheNextToStartWhateverTheBacklog(Backlog backlog) throws Exception {
        RingPool pool = pools.create(2);
        pools.hold(pool, 1);
        ExecutorService high = pool.withPriority(HIGH);
        Executor target = backlog == Backlog.KEY ? pool.serial() : pool;
        AtomicInteger started = new AtomicInteger();
        List<Integer> delays = new CopyOnWriteArrayList<>();
        Runnable normal = () -> {
            int now = started.incrementAndGet();
            if (now % 500 == 0) {
                high.execute(() -> delays.add(started.get() - now));
            }
        };
        Runnable fill = () -> Collections.nCopies(10_000, normal).forEach(target::execute);

        if (backlog == Backlog.RING) {
            // After many short tasks, nested ones go to the worker's ring.
            List<Runnable> batch = new ArrayList<>(Collections.nCopies(5_000, () -> {}));
            batch.add(fill);
            pool.executeAll(batch);
        } else {
            fill.run();
        }

        Waits.until("all high tasks have run", () -> delays.size() == 20);
        assertThat(delays).containsOnly(0);
    }

    @Test
    void withABacklogAtEveryLevelEachHasItsShare() throws Exception {
        RingPool pool = pools.create(1);
        List<Priority> order = new ArrayList<>();
        pool.pause();
        for (Priority level : Priority.values()) {
            Collections.<Runnable>nCopies(500, () -> order.add(level)).forEach(pool.withPriority(level)::execute);
        }
        Waits.drain(pool);

        for (int from = 0; from < 500; from++) {
            List<Priority> window = order.subList(from, from + 25);
            assertThat(List.of(HIGH, NORMAL, LOW))
                    .map(level -> Collections.frequency(window, level))
                    .containsExactly(20, 4, 1);
        }
    }

    @Test
    void withNoNormalTaskEveryFifthIsLow() throws Exception {
        RingPool pool = pools.create(1);
        List<Priority> order = new ArrayList<>();
        pool.pause();
        for (Priority level : List.of(HIGH, LOW)) {
            Collections.<Runnable>nCopies(100, () -> order.add(level)).forEach(pool.withPriority(level)::execute);
        }
        Waits.drain(pool);
        assertThat(Collections.frequency(order.subList(0, 100), LOW)).isEqualTo(20);
    }

    @Test
    void aLowBacklogKeepsNoWorkerFromAParallelCall() throws Exception {
        RingPool pool = pools.create(2);
        ExecutorService low = pool.withPriority(LOW);
        CompletableFuture<Void> forked = new CompletableFuture<>();
        Runnable renewing = new Runnable() {
            @Override
            public void run() {
                if (!forked.isDone()) {
                    low.execute(this);
                }
            }
        };
        Collections.nCopies(10, renewing).forEach(low::execute);
        try {
            Waits.resultOf(pool.submit(() -> {
                Thread caller = Thread.currentThread();
                pool.parallelFor(0, 64, i -> {
                    if (Thread.currentThread().equals(caller)) {
                        forked.join();
                    } else {
                        forked.complete(null);
                    }
                });
            }));
            assertThat(forked).isDone();
        } finally {
            forked.complete(null);
        }
    }

    @Test
    void keysThatAPollHasPassedKeepAHighTaskWaitingForOneStreakAtMost() throws Exception {
        RingPool pool = pools.create(1);
        Gate worker = pools.hold(pool, 1);
        AtomicInteger keys = new AtomicInteger();
        for (int i = 0; i < 40; i++) {
            pool.serial().execute(keys::incrementAndGet);
        }
        assertThat(pool.asThreadPoolExecutor().getQueue().poll()).isNull();
        CompletableFuture<Integer> before = CompletableFuture.supplyAsync(keys::get, pool.withPriority(HIGH));
        worker.open();
        assertThat(Waits.resultOf(before)).isLessThanOrEqualTo(4);
    }

    @Test
    void aHighTaskThatRenewsItselfStarvesNoOtherLevel() throws Exception {
        RingPool pool = pools.create(1);
        ExecutorService high = pool.withPriority(HIGH);
        CompletableFuture<Void> others = new CompletableFuture<>();
        high.execute(new Runnable() {
            @Override
            public void run() {
                if (!others.isDone()) {
                    high.execute(this);
                }
            }
        });
        pool.execute(() -> pool.withPriority(LOW).execute(() -> others.complete(null)));
        Waits.resultOf(others);
        assertThat(pool.awaitIdle(Waits.PATIENCE)).isTrue();
    }

    @Test
    void randomBacklogsStartInTheOrderOfAPlainModel() throws Exception {
        for (int seed = 0; seed < 100; seed++) {
            Random random = new Random(seed);
            RingPool pool = pools.create(1);
            List<Queue<Integer>> levels = List.of(new ArrayDeque<>(), new ArrayDeque<>(), new ArrayDeque<>());
            List<Integer> order = new ArrayList<>();
            pool.pause();
            int[] weights = random.ints(5, 0, 3).toArray();
            int tasks = 1 + random.nextInt(150);
            for (int i = 0; i < tasks; i++) {
                int id = i;
                int level = weights[random.nextInt(weights.length)];
                levels.get(level).add(id);
                ExecutorService view =
                        pool.withPriority(List.of(HIGH, NORMAL, LOW).get(level));
                if (random.nextBoolean()) {
                    view.execute(() -> order.add(id));
                } else {
                    assertThat(view.submit(() -> order.add(id))).isNotDone();
                }
            }
            assertThat(pool.stats().queued()).isEqualTo(tasks);
            Waits.drain(pool);
            assertThat(order).as("seed %d", seed).isEqualTo(modelOrder(levels, tasks));
        }
    }

    /** Every fifth turn passes down from high, and every fifth of those from normal. Low gets a turn that normal leaves. */
    private static List<Integer> modelOrder(List<Queue<Integer>> levels, int tasks) {
        List<Integer> order = new ArrayList<>();
        int highs = 0;
        int belowHigh = 0;
        while (order.size() < tasks) {
            List<Integer> preference;
            if (!levels.get(0).isEmpty() && ++highs % 5 != 0) {
                preference = List.of(0);
            } else {
                preference = ++belowHigh % 5 != 0 ? List.of(1, 2, 0) : List.of(2, 1, 0);
            }
            order.add(preference.stream()
                    .map(levels::get)
                    .filter(queue -> !queue.isEmpty())
                    .findFirst()
                    .orElseThrow()
                    .remove());
        }
        return order;
    }

    @ParameterizedTest
    @EnumSource
    void everyCallOfAViewWorksAndHooksSeeTheUsersTask(Priority level) throws Exception {
        List<Object> seen = new CopyOnWriteArrayList<>();
        RingPool pool = pools.build(RingPool.builder().workers(1).beforeTask(seen::add));
        ExecutorService view = pool.withPriority(level);
        Runnable action = () -> {};
        Callable<Integer> call = () -> 7;

        view.execute(action);
        assertThat(Waits.resultOf(view.submit(action, "done"))).isEqualTo("done");
        assertThat(view.invokeAll(List.of(call)).get(0).get()).isEqualTo(7);
        assertThat(view.invokeAny(List.of(call))).isEqualTo(7);
        assertThat(seen).containsExactly(action, action, call, call);
        CompletableFuture<Integer> chain =
                CompletableFuture.supplyAsync(() -> 1, view).thenApplyAsync(n -> n + 1, view);
        assertThat(Waits.resultOf(chain)).isEqualTo(2);
    }

    @ParameterizedTest
    @EnumSource
    void aTaskOnTheOnlyWorkerMayWaitForAnyLevel(Priority level) throws Exception {
        RingPool pool = pools.create(1);
        Future<Integer> outer =
                pool.submit(() -> pool.withPriority(level).submit(() -> 7).get());
        assertThat(Waits.resultOf(outer)).isEqualTo(7);
    }

    @Test
    void allLevelsShareTheBoundAndACancelFreesAPlace() {
        RingPool pool = pools.build(RingPool.builder().workers(1).queueCapacity(3));
        pools.hold(pool, 1);
        List<Future<?>> futures = new ArrayList<>();
        for (Priority level : Priority.values()) {
            futures.add(pool.withPriority(level).submit(() -> {}));
        }
        for (Priority level : Priority.values()) {
            assertThatThrownBy(() -> pool.withPriority(level).execute(() -> {})).hasMessageContaining("is full");
        }
        futures.get(2).cancel(false);
        pool.withPriority(HIGH).execute(() -> {});
        assertThat(pool.stats()).returns(3L, RingPoolStats::queued).returns(3L, RingPoolStats::rejected);
    }

    @Test
    void discardOldestDropsFromTheLowestLevelFirst() {
        RingPool pool =
                pools.build(RingPool.builder().workers(1).queueCapacity(3).whenFull(WhenFull.DISCARD_OLDEST));
        pools.hold(pool, 1);
        List<Future<?>> futures = new ArrayList<>();
        for (Priority level : Priority.values()) {
            futures.add(pool.withPriority(level).submit(() -> {}));
        }
        for (int dropped = 2; dropped >= 0; dropped--) {
            assertThat(futures.get(dropped)).isNotDone();
            pool.withPriority(HIGH).execute(() -> {});
            assertThat(futures.get(dropped)).isCancelled();
        }
    }

    @Test
    void theThreadPoolViewShowsRemovesAndPollsEveryLevel() {
        RingPool pool = pools.create(1);
        pools.hold(pool, 1);
        Future<?> low = pool.withPriority(LOW).submit(() -> {});
        Future<?> normal = pool.submit(() -> {});
        Future<?> high = pool.withPriority(HIGH).submit(() -> {});
        pool.withPriority(HIGH).submit(() -> {}).cancel(false);
        ThreadPoolExecutor view = pool.asThreadPoolExecutor();

        view.purge();
        assertThat(view.getQueue().toArray()).containsExactly(high, normal, low);
        assertThat(view.remove((Runnable) low)).isTrue();
        assertThat(view.getQueue().poll()).isSameAs(high);
        assertThat(pool.stats().queued()).isOne();
    }

    @Test
    void shutdownNowThroughAViewReturnsTheTasksOfAllLevels() {
        RingPool pool = pools.build(RingPool.builder().workers(1).beforeTask(task -> {}));
        pools.hold(pool, 1);
        List<Runnable> tasks = new ArrayList<>();
        for (Priority level : Priority.values()) {
            Gate task = pools.gate();
            tasks.add(task);
            pool.withPriority(level).execute(task);
        }
        assertThat(pool.withPriority(LOW).shutdownNow()).isEqualTo(tasks);
        assertThat(pool.isShutdown()).isTrue();
    }

    @ParameterizedTest
    @EnumSource
    void aViewThatIsMadeAfterShutdownRejects(Priority level) {
        RingPool pool = pools.create(1);
        pool.shutdown();
        assertThatThrownBy(() -> pool.withPriority(level).execute(() -> {}))
                .isInstanceOf(RejectedExecutionException.class)
                .hasMessageContaining("is shut down");
    }

    @Test
    void nullsAreNamed() {
        RingPool pool = pools.create(1);
        assertThatNullPointerException()
                .isThrownBy(() -> pool.withPriority(null))
                .withMessage("priority must not be null.");
        assertThatNullPointerException()
                .isThrownBy(() -> pool.withPriority(HIGH).execute(null))
                .withMessage("task must not be null.");
    }
}
