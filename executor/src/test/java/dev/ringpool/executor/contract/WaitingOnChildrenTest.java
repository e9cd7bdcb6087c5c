package dev.ringpool.executor.contract;

import static dev.ringpool.executor.support.Waits.drain;
import static dev.ringpool.executor.support.Waits.resultOf;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.support.Gate;
import dev.ringpool.executor.support.Heap;
import dev.ringpool.executor.support.Pools;
import dev.ringpool.executor.support.Waits;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A task may wait for its own children, which in a ThreadPoolExecutor deadlocks once all workers do it. */
@Tag(Tasks.TINY_RINGS)
class WaitingOnChildrenTest {
    @RegisterExtension
    final Pools pools = new Pools();

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 4})
    void recursionThroughGetFinishesAndRunsEachTaskOnce(int workers) throws Exception {
        RingPool pool = pools.create(workers);
        AtomicInteger runs = new AtomicInteger();
        assertThat(resultOf(pool.submit(() -> leaves(pool, 12, runs)))).isEqualTo(4096);
        drain(pool);
        assertThat(runs).hasValue(2 * 4096 - 1);
    }

    private static int leaves(RingPool pool, int depth, AtomicInteger runs) throws Exception {
        runs.incrementAndGet();
        if (depth == 0) {
            return 1;
        }
        Future<Integer> left = pool.submit(() -> leaves(pool, depth - 1, runs));
        Future<Integer> right = pool.submit(() -> leaves(pool, depth - 1, runs));
        return depth % 2 == 0 ? left.get() + right.get() : right.get() + left.get();
    }

    @ParameterizedTest(name = "{0} workers, own factory: {1}")
    @CsvSource({"1, false", "1, true", "3, false", "3, true"})
    void recursionThroughInvokeAllFinishes(int workers, boolean ownFactory) throws Exception {
        RingPool pool =
                ownFactory ? pools.track(RingPool.create(workers, pools.threadFactory())) : pools.create(workers);
        assertThat(resultOf(pool.submit(() -> leavesOfFive(pool, 4)))).isEqualTo(625);
    }

    private static int leavesOfFive(RingPool pool, int depth) throws Exception {
        if (depth == 0) {
            return 1;
        }
        List<Callable<Integer>> children = Collections.nCopies(5, () -> leavesOfFive(pool, depth - 1));
        return Tasks.resultsOf(pool.invokeAll(children)).stream()
                .mapToInt(count -> count)
                .sum();
    }

    @Test
    void invokeAnyFinishesOnOneWorkerAndStopsAtTheFirstSuccess() throws Exception {
        RingPool pool = pools.create(1);
        AtomicInteger runs = new AtomicInteger();
        List<Callable<Integer>> tasks =
                List.of(Tasks.throwing(new IOException()), runs::incrementAndGet, runs::incrementAndGet);
        assertThat(resultOf(pool.submit(() -> pool.invokeAny(tasks)))).isOne();
        drain(pool);
        assertThat(runs).hasValue(1);
    }

    @Test
    void aWorkerInInvokeAnyLeavesASlowTaskToAFreeWorker() throws Exception {
        for (int round = 0; round < 20; round++) {
            RingPool pool = pools.create(3);
            Callable<String> stubborn = Executors.callable(pools.gate()::passUninterruptibly, "slow");
            assertThat(resultOf(pool.submit(() -> pool.invokeAny(List.of(stubborn, () -> "quick")))))
                    .isEqualTo("quick");
        }
    }

    @Test
    void timedCallsKeepTheirLimitInsteadOfRunningTheChild() throws Exception {
        RingPool pool = pools.create(1);
        Gate endless = pools.gate();
        List<Callable<String>> children = List.of(Tasks.after(endless, "never"));
        resultOf(pool.submit(() -> {
            Future<?> child = pool.submit(endless);
            assertThatThrownBy(() -> child.get(5, MILLISECONDS)).isInstanceOf(TimeoutException.class);
            assertThat(pool.invokeAll(children, 5, MILLISECONDS)).hasSize(1).allMatch(Future::isCancelled);
            assertThatThrownBy(() -> pool.invokeAny(children, 5, MILLISECONDS)).isInstanceOf(TimeoutException.class);
            assertThat(endless.arrivals()).isZero();
            return null;
        }));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void aWaitingWorkerRunsNoTaskButTheOneItWaitsFor(int workers) throws Exception {
        RingPool pool = pools.create(workers);
        pools.hold(pool, workers - 1);
        List<String> log = new CopyOnWriteArrayList<>();
        resultOf(pool.submit(() -> {
            pool.execute(() -> log.add("older"));
            Future<?> child = pool.submit(() -> log.add("child"));
            pool.execute(() -> log.add("newer"));
            child.get();
            return log.add("parent");
        }));
        Waits.until("all have run", () -> log.size() == 4);
        assertThat(log).containsExactly("child", "parent", "older", "newer");
    }

    @Test
    void aWorkerNeverRunsATaskOfAnotherPool() throws Exception {
        RingPool mine = pools.create(1);
        RingPool other = pools.create(1);
        Gate gate = pools.hold(other, 1);
        Thread myWorker = mine.submit(Thread::currentThread).get();
        CountDownLatch submitted = new CountDownLatch(1);
        Future<Thread> runner = mine.submit(() -> {
            Future<Thread> foreign = other.submit(Thread::currentThread);
            submitted.countDown();
            return foreign.get();
        });
        Waits.await(submitted);
        Waits.until("the parent waits", () -> Waits.isParked(myWorker));
        gate.open();
        assertThat(resultOf(runner).getName()).startsWith(other.name() + "-");
    }

    @Test
    void aChildsFailureReachesItsParentThroughTheFuture() throws Exception {
        RingPool pool = pools.create(1);
        Exception failure = new IOException();
        Throwable seen = resultOf(pool.submit(() -> catchThrowable(pool.submit(Tasks.throwing(failure))::get)));
        assertThat(seen).isInstanceOf(ExecutionException.class).cause().isSameAs(failure);
    }

    @Test
    void recursionThatIsTooDeepFailsItsTasksAndLeavesThePoolWhole() throws Exception {
        RingPool pool = pools.create(1);
        class Bottomless implements Callable<Throwable> {
            @Override
            public Throwable call() throws InterruptedException {
                try {
                    return pool.submit(this).get();
                } catch (ExecutionException e) {
                    return e.getCause();
                }
            }
        }
        Future<Throwable> root = pool.submit(new Bottomless());
        try {
            assertThat(resultOf(root)).isInstanceOf(StackOverflowError.class);
            assertThat(resultOf(pool.submit(() -> "alive"))).isEqualTo("alive");
        } finally {
            // The deepest child may still be queued, and would start all over again.
            pool.shutdownNow();
        }
    }

    @Test
    void cancellingAChildDoesNotInterruptTheParentThatRunsIt() throws Exception {
        RingPool pool = pools.create(1);
        Gate gate = pools.gate();
        CompletableFuture<Future<?>> child = new CompletableFuture<>();
        Future<Boolean> parentSawInterrupt = pool.submit(() -> {
            child.complete(pool.submit(gate));
            assertThatThrownBy(child.get()::get).isInstanceOf(CancellationException.class);
            return Thread.interrupted();
        });
        gate.awaitArrivals(1);

        child.get().cancel(true);

        assertThat(resultOf(parentSawInterrupt)).isFalse();
        assertThat(gate.interrupts()).isOne();
    }

    @Test
    void aCancelledParentIsInterruptedOnceTheChildThatItRunsHasReturned() throws Exception {
        RingPool pool = pools.create(1);
        Gate gate = pools.gate();
        CompletableFuture<List<Boolean>> childAndParentSawInterrupt = new CompletableFuture<>();
        Future<?> parent = pool.submit(() -> {
            boolean childSaw = pool.submit(() -> {
                        gate.run();
                        return Thread.interrupted();
                    })
                    .get();
            return childAndParentSawInterrupt.complete(List.of(childSaw, Thread.interrupted()));
        });
        gate.awaitArrivals(1);

        assertThat(parent.cancel(true)).isTrue();
        gate.open();

        assertThat(resultOf(childAndParentSawInterrupt)).containsExactly(false, true);
    }

    @ParameterizedTest(name = "invokeAll: {0}")
    @ValueSource(booleans = {true, false})
    void cancellingAParentReachesTheInvokedTasksThatItRunsAtAnyDepth(boolean all) throws Exception {
        RingPool pool = pools.create(1);
        Gate gate = pools.gate();
        Function<Callable<?>, Callable<?>> invoking =
                child -> () -> all ? pool.invokeAll(List.of(child)) : pool.invokeAny(List.of(child));
        Callable<?> family = invoking.apply(invoking.apply(Tasks.after(gate, "never")));
        CompletableFuture<Throwable> parentSaw = new CompletableFuture<>();
        Future<?> parent = pool.submit(() -> parentSaw.complete(catchThrowable(family::call)));
        gate.awaitArrivals(1);

        parent.cancel(true);

        assertThat(resultOf(parentSaw)).isInstanceOf(InterruptedException.class);
        assertThat(gate.interrupts()).isOne();
    }

    @Test
    void anInterruptedParentDoesNotStartItsChild() throws Exception {
        RingPool pool = pools.create(1);
        Future<Future<Boolean>> parent = pool.submit(() -> {
            Future<Boolean> childSawInterrupt = pool.submit(Thread::interrupted);
            Thread.currentThread().interrupt();
            assertThatThrownBy(childSawInterrupt::get).isInstanceOf(InterruptedException.class);
            assertThat(childSawInterrupt).isNotDone();
            return childSawInterrupt;
        });
        assertThat(resultOf(resultOf(parent))).isFalse();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void shutdownNowInterruptsChildAndParentAndReturnsNeither(int workers) throws Exception {
        RingPool pool = pools.create(workers);
        pools.hold(pool, workers - 1);
        Gate gate = pools.gate();
        Future<Boolean> parentSawInterrupt = pool.submit(() -> {
            Future<?> child = pool.submit(gate);
            try {
                child.get();
                return Thread.interrupted();
            } catch (InterruptedException e) {
                return true;
            }
        });
        gate.awaitArrivals(1);

        assertThat(pool.shutdownNow()).isEmpty();

        assertThat(resultOf(parentSawInterrupt)).isTrue();
        Waits.drain(pool);
        assertThat(gate.interrupts()).isOne();
    }

    @Test
    void aParentStillRunsItsChildAfterShutdown() throws Exception {
        RingPool pool = pools.create(1);
        Future<String> parent = pool.submit(() -> {
            Future<String> child = pool.submit(() -> "child");
            pool.shutdown();
            return child.get();
        });
        assertThat(resultOf(parent)).isEqualTo("child");
    }

    @Test
    void aChildThatItsParentRanGivesItsPlaceBackOnce() throws Exception {
        RingPool pool = pools.build(RingPool.builder().workers(1).queueCapacity(1));
        resultOf(pool.submit(() -> {
            for (int i = 0; i < 100; i++) {
                pool.submit(Tasks.NOTHING).get();
            }
            return null;
        }));
        pools.hold(pool, 1);
        pool.execute(Tasks.NOTHING);
        assertThatThrownBy(() -> pool.execute(Tasks.NOTHING)).isInstanceOf(RejectedExecutionException.class);
    }

    @ParameterizedTest(name = "{0} workers, {1} other tasks waiting")
    @CsvSource({"1, 0", "1, 2000", "2, 0", "2, 2000"})
    void aLongLivedParentDoesNotPileUpItsFinishedChildren(int workers, int backlog) throws Exception {
        RingPool pool = pools.create(workers);
        pools.hold(pool, workers - 1);
        List<Integer> log = new CopyOnWriteArrayList<>();
        List<WeakReference<Object>> earlyResults = new CopyOnWriteArrayList<>();
        Gate stillRunning = pools.gate();
        pool.submit(() -> {
            Tasks.logging(backlog, log).forEach(pool::execute);
            for (int i = 0; i < 5000; i++) {
                WeakReference<Object> result =
                        new WeakReference<>(pool.submit(Object::new).get());
                if (i < 100) {
                    earlyResults.add(result);
                }
            }
            stillRunning.run();
            return null;
        });
        stillRunning.awaitArrivals(1);

        Heap.awaitCollected("each early result", earlyResults);

        stillRunning.open();
        Waits.until("the backlog has run", () -> log.size() == backlog);
        assertThat(log).isEqualTo(Tasks.upTo(backlog));
    }
}
