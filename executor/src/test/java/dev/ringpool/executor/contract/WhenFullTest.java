package dev.ringpool.executor.contract;

import static dev.ringpool.executor.support.Waits.drain;
import static dev.ringpool.executor.support.Waits.resultOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.WhenFull;
import dev.ringpool.executor.support.Gate;
import dev.ringpool.executor.support.Outsider;
import dev.ringpool.executor.support.Pools;
import dev.ringpool.executor.support.Waits;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What the policies do beyond their counterparts in ThreadPoolExecutor, for which see {@link BoundedContractTest}. */
@Tag(Tasks.TINY_RINGS)
class WhenFullTest {
    @RegisterExtension
    final Pools pools = new Pools();

    private final List<Integer> log = new CopyOnWriteArrayList<>();

    private RingPool bounded(int workers, int capacity, WhenFull whenFull) {
        return pools.build(
                RingPool.builder().workers(workers).queueCapacity(capacity).whenFull(whenFull));
    }

    static Stream<WhenFull> policies() {
        return Stream.of(
                WhenFull.REJECT,
                WhenFull.BLOCK,
                WhenFull.block(Duration.ofDays(1)),
                WhenFull.CALLER_RUNS,
                WhenFull.DISCARD,
                WhenFull.DISCARD_OLDEST,
                WhenFull.handler((task, pool) -> task.run()));
    }

    @Test
    void theDefaultRejectsAndSaysWhatToDo() {
        RingPool pool = pools.build(RingPool.builder().name("render").workers(1).queueCapacity(2));
        pools.hold(pool, 1);
        pool.executeAll(Collections.nCopies(2, Tasks.NOTHING));
        assertThatThrownBy(() -> pool.submit(Tasks.NOTHING))
                .isInstanceOf(RejectedExecutionException.class)
                .hasMessage("Pool \"render\" is full: 2 tasks are queued. Raise queueCapacity or use WhenFull.BLOCK.");
    }

    @Test
    void aPoolIsNotFullWhileAWorkerSleeps() {
        RingPool pool = bounded(4, 1, WhenFull.REJECT);
        for (int round = 0; round < 20; round++) {
            Gate gate = pools.gate();
            Collections.nCopies(4 + 1, gate).forEach(pool::execute);
            assertThatThrownBy(() -> pool.execute(gate)).isInstanceOf(RejectedExecutionException.class);
            gate.open();
            long finished = 5L * (round + 1);
            Waits.until(
                    "all workers are free",
                    () -> pool.stats().completed() == finished
                            && Pools.threadsOf(pool).stream().allMatch(Waits::isParked));
        }
    }

    @ParameterizedTest
    @MethodSource("policies")
    void afterShutdownEveryPolicyRejectsWhetherOrNotThereIsRoom(WhenFull policy) throws Exception {
        RingPool pool = bounded(1, 1, policy);
        Gate gate = pools.hold(pool, 1);
        pool.execute(() -> log.add(0));
        pool.shutdown();
        Runnable late = () -> log.add(1);

        assertThatThrownBy(() -> pool.execute(late))
                .isInstanceOf(RejectedExecutionException.class)
                .hasMessageContaining("shut down");
        gate.open();
        drain(pool);
        assertThatThrownBy(() -> pool.execute(late)).isInstanceOf(RejectedExecutionException.class);
        assertThat(log).containsExactly(0);
    }

    @ParameterizedTest
    @MethodSource("policies")
    void underContentionEveryTaskRunsOnceOrIsRefusedOrCancelled(WhenFull policy) throws Exception {
        RingPool pool = bounded(2, 3, policy);
        AtomicInteger runs = new AtomicInteger();
        Queue<Future<?>> accepted = new ConcurrentLinkedQueue<>();
        Callable<Void> submitter = () -> {
            for (int i = 0; i < 500; i++) {
                try {
                    accepted.add(pool.submit(runs::incrementAndGet));
                } catch (RejectedExecutionException e) {
                    assertThat(policy).isSameAs(WhenFull.REJECT);
                }
            }
            return null;
        };
        Gate start = pools.gate();
        Future<Void> insider = pool.submit(() -> {
            start.run();
            return submitter.call();
        });
        start.awaitArrivals(1);
        start.open();
        Tasks.resultsOf(List.of(insider, pools.outside(submitter), pools.outside(submitter)));
        drain(pool);

        assertThat(accepted).allMatch(Future::isDone);
        assertThat(runs).hasValue((int)
                accepted.stream().filter(future -> !future.isCancelled()).count());
        assertThat(pool.stats().remainingCapacity()).isEqualTo(3);
    }

    @Test
    void discardCancelsTheNewFutureWhoeverMadeIt() {
        RingPool pool = bounded(1, 1, WhenFull.DISCARD);
        pools.hold(pool, 1);
        Future<?> kept = pool.submit(Tasks.NOTHING);
        FutureTask<String> foreign = new FutureTask<>(() -> "never");
        pool.execute(foreign);

        assertThat(pool.submit(Tasks.NOTHING)).isCancelled();
        assertThat((Future<String>) foreign).isCancelled();
        assertThat(kept).isNotDone();
    }

    @Test
    void discardOldestReleasesWhoeverWaitsForTheOldFuture() {
        RingPool pool = bounded(1, 1, WhenFull.DISCARD_OLDEST);
        pools.hold(pool, 1);
        Future<String> oldest = pool.submit(() -> "never");
        Outsider<String> waiter = pools.<String>outside(oldest::get).awaitParked();

        assertThat(pool.submit(Tasks.NOTHING)).isNotDone();
        assertThatThrownBy(() -> resultOf(waiter)).hasCauseInstanceOf(CancellationException.class);
    }

    @Test
    void discardOldestReachesIntoAWorkersRing() throws Exception {
        RingPool pool = bounded(2, 3, WhenFull.DISCARD_OLDEST);
        Gate other = pools.hold(pool, 1);
        Gate parent = pools.gate();
        List<Runnable> tasks = Tasks.logging(4, log);
        pool.execute(() -> {
            tasks.subList(0, 3).forEach(pool::execute);
            parent.run();
        });
        parent.awaitArrivals(1);

        pool.execute(tasks.get(3));

        other.open();
        parent.open();
        drain(pool);
        assertThat(log).containsExactlyInAnyOrder(1, 2, 3);
    }

    @Test
    void invokeAllAndInvokeAnyReturnThoughTheirTasksAreDiscarded() throws Exception {
        RingPool pool = bounded(1, 1, WhenFull.DISCARD);
        pools.hold(pool, 1);
        pool.execute(Tasks.NOTHING);

        assertThat(pool.invokeAll(Tasks.counting(3))).hasSize(3).allMatch(Future::isCancelled);
        assertThatThrownBy(() -> pool.invokeAny(Tasks.counting(3)))
                .isInstanceOf(ExecutionException.class)
                .hasCauseInstanceOf(CancellationException.class);
    }

    @Test
    void aHandlerGetsTheCallersOwnTaskOrItsFutureAndThePool() {
        List<Object> seen = new ArrayList<>();
        RingPool pool = bounded(1, 1, WhenFull.handler((task, full) -> Collections.addAll(seen, task, full)));
        pools.hold(pool, 1);
        pool.execute(Tasks.NOTHING);
        Runnable task = () -> log.add(0);

        pool.execute(task);
        Future<?> future = pool.submit(task);

        assertThat(seen).containsExactly(task, pool, future, pool);
        assertThat(future).isNotDone();
    }

    @Test
    void whatAHandlerThrowsReachesTheSubmitter() {
        RuntimeException failure = new IllegalStateException();
        RingPool pool = bounded(1, 1, WhenFull.handler((task, full) -> {
            throw failure;
        }));
        pools.hold(pool, 1);
        pool.execute(Tasks.NOTHING);
        assertThatThrownBy(() -> pool.submit(Tasks.NOTHING)).isSameAs(failure);
    }

    @Test
    void aFutureThatAHandlerMovesToAnotherPoolRunsThereEvenIfAWorkerWaitsForIt() throws Exception {
        RingPool spill = pools.create(1);
        RingPool pool = bounded(1, 1, WhenFull.handler((task, full) -> spill.execute(task)));
        Future<Thread> runner = pool.submit(() -> {
            pool.execute(Tasks.NOTHING);
            return pool.submit(Thread::currentThread).get();
        });
        assertThat(resultOf(runner).getName()).startsWith(spill.name() + "-");
    }
}
