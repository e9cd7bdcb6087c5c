package dev.ringpool.executor.ordering;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringpool.executor.KeyedExecutor;
import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.WhenFull;
import dev.ringpool.executor.support.Gate;
import dev.ringpool.executor.support.Outsider;
import dev.ringpool.executor.support.Pools;
import dev.ringpool.executor.support.Waits;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class KeyedFullPoolTest {
    private static final int CAPACITY = 3;

    @RegisterExtension
    final Pools pools = new Pools();

    private final List<Integer> order = new CopyOnWriteArrayList<>();
    private final Gate gate = pools.gate();
    private RingPool pool;
    private KeyedExecutor<String> keyed;

    static List<WhenFull> losslessPolicies() {
        return List.of(WhenFull.BLOCK, WhenFull.CALLER_RUNS, WhenFull.handler((task, pool) -> task.run()));
    }

    private void start(int workers, WhenFull whenFull) {
        pool = pools.build(
                RingPool.builder().workers(workers).queueCapacity(CAPACITY).whenFull(whenFull));
        keyed = pool.keyed();
    }

    private Future<Boolean> submit(int id) {
        return keyed.submit("k", () -> order.add(id));
    }

    /** Leaves the key's first task at the gate, and a full pool behind it. */
    private List<Future<Boolean>> fill(int workers, WhenFull whenFull) {
        start(workers, whenFull);
        keyed.execute("k", gate);
        gate.awaitArrivals(1);
        return IntStream.range(0, CAPACITY).mapToObj(this::submit).toList();
    }

    private void assertRan(Integer... ids) throws InterruptedException {
        gate.open();
        assertThat(pool.awaitIdle(Waits.PATIENCE)).isTrue();
        assertThat(order).containsExactly(ids);
    }

    @Test
    void aKeysBacklogMeetsTheBoundAndLeavesFreeWorkersToOthers() throws Exception {
        fill(4, WhenFull.REJECT);
        assertThatThrownBy(() -> submit(3)).hasMessageContaining("is full: 3 tasks");
        assertThat(pool.stats().queued()).isEqualTo(CAPACITY);
        Waits.resultOf(keyed.submit("other", () -> {}));
        Waits.resultOf(pool.submit(() -> {}));
        assertRan(0, 1, 2);
    }

    @Test
    void aCancelFreesItsPlaceAtOnce() throws Exception {
        fill(2, WhenFull.REJECT).get(1).cancel(false);
        assertThat(submit(3)).isNotDone();
        assertRan(0, 2, 3);
    }

    @Test
    void discardOldestDropsTheOldestBehindARunningTask() throws Exception {
        List<Future<Boolean>> futures = fill(1, WhenFull.DISCARD_OLDEST);
        assertThat(submit(3)).isNotDone();
        assertThat(futures.get(0)).isCancelled();
        pool.execute(() -> {});
        assertThat(futures.get(1)).isCancelled();
        assertRan(2, 3);
    }

    @Test
    void discardOldestDropsOneTaskOfAKeyThatWaitsForAWorker() throws Exception {
        start(1, WhenFull.DISCARD_OLDEST);
        pool.execute(gate);
        gate.awaitArrivals(1);
        IntStream.range(0, 10).forEach(id -> keyed.execute("k", () -> order.add(id)));
        assertRan(7, 8, 9);
    }

    @ParameterizedTest
    @MethodSource("losslessPolicies")
    void aSubmitterFromOutsideWaitsBehindABusyKey(WhenFull whenFull) throws Exception {
        fill(2, whenFull);
        Outsider<?> submitter = pools.outside(() -> submit(3)).awaitParked();
        assertThat(order).isEmpty();
        gate.open();
        Waits.resultOf(submitter);
        assertRan(0, 1, 2, 3);
    }

    @ParameterizedTest
    @MethodSource("losslessPolicies")
    void anInterruptOrShutdownEndsThatWait(WhenFull whenFull) throws Exception {
        fill(2, whenFull);
        Outsider<?> interrupted = pools.outside(() -> submit(3)).awaitParked();
        interrupted.thread().interrupt();
        assertThatThrownBy(() -> Waits.resultOf(interrupted)).hasMessageContaining("was interrupted");

        Outsider<?> late = pools.outside(() -> submit(4)).awaitParked();
        pool.shutdown();
        assertThatThrownBy(() -> Waits.resultOf(late)).hasMessageContaining("is shut down");
        assertRan(0, 1, 2);
    }

    @Test
    void aTimedBlockRunsOut() throws Exception {
        fill(2, WhenFull.block(Duration.ofMillis(10)));
        assertThatThrownBy(() -> submit(3))
                .isInstanceOf(RejectedExecutionException.class)
                .hasMessageContaining("ran out");
        assertRan(0, 1, 2);
    }

    @ParameterizedTest
    @MethodSource("losslessPolicies")
    void aProducerOnTheOnlyWorkerStaysWithinTheBound(WhenFull whenFull) throws Exception {
        start(1, whenFull);
        Future<Long> mostQueued = pool.submit(() -> {
            long most = 0;
            for (int id = 0; id < 100; id++) {
                assertThat(submit(id)).isNotCancelled();
                most = Math.max(most, pool.stats().queued());
            }
            return most;
        });
        // A worker that blocks lends its own place.
        assertThat(Waits.resultOf(mostQueued)).isLessThanOrEqualTo(CAPACITY + 1);
        assertRan(IntStream.range(0, 100).boxed().toArray(Integer[]::new));
    }

    @ParameterizedTest
    @MethodSource("losslessPolicies")
    void aTaskThatFloodsItsOwnKeyGoesBeyondTheBound(WhenFull whenFull) throws Exception {
        start(2, whenFull);
        keyed.execute("k", () -> IntStream.range(0, 6).forEach(id -> keyed.execute("k", () -> order.add(id))));
        assertRan(0, 1, 2, 3, 4, 5);
    }

    @Test
    void aWorkerThatTheKeyWaitsForStopsWaitingForRoom() throws Exception {
        fill(2, WhenFull.BLOCK);
        Waits.resultOf(pool.submit(() ->
                IntStream.range(3, 100).forEach(id -> keyed.execute("k", () -> order.add(id)))));
        assertRan(IntStream.range(0, 100).boxed().toArray(Integer[]::new));
    }

    @ParameterizedTest
    @MethodSource("losslessPolicies")
    void anEarlierTaskNeverRunsInsideTheSubmitter(WhenFull whenFull) throws Exception {
        start(1, whenFull);
        Object lock = new Object();
        Future<Future<Boolean>> first = pool.submit(() -> {
            synchronized (lock) {
                Future<Boolean> sharesLock = keyed.submit("k", () -> Thread.holdsLock(lock));
                IntStream.range(0, 6).forEach(id -> keyed.execute("k", () -> order.add(id)));
                return sharesLock;
            }
        });
        assertThat(Waits.resultOf(Waits.resultOf(first))).isFalse();
        assertRan(0, 1, 2, 3, 4, 5);
    }

    @Test
    void theOnlyThreadThatCouldMakeRoomDoesNotWaitForIt() throws Exception {
        pool = pools.build(RingPool.builder()
                .workers(1)
                .maxSpares(0)
                .queueCapacity(CAPACITY)
                .whenFull(WhenFull.BLOCK));
        keyed = pool.keyed();
        Future<Long> queued = pool.submit(() -> {
            IntStream.range(0, 100).forEach(id -> keyed.execute("k", () -> order.add(id)));
            return pool.stats().queued();
        });
        assertThat(Waits.resultOf(queued)).isEqualTo(100);
        assertRan(IntStream.range(0, 100).boxed().toArray(Integer[]::new));
    }

    @Test
    void aStalledKeyLetsAWorkerPassTheBoundByAnAllowanceThatDoubles() throws Exception {
        fill(2, WhenFull.BLOCK);
        Future<List<Integer>> waitedAt = pool.submit(() -> {
            List<Integer> waits = new ArrayList<>();
            for (int id = 0; id <= 256 + 512; id++) {
                long start = System.nanoTime();
                keyed.execute("k", () -> {});
                if (System.nanoTime() - start >= Duration.ofSeconds(1).toNanos()) {
                    waits.add(id);
                }
            }
            return waits;
        });
        assertThat(Waits.resultOf(waitedAt)).contains(0, 256, 256 + 512);
    }

    @Test
    void theCallerRunsAnIdleKeysTaskAndWhatQueuesBehindItOutlivesShutdown() throws Exception {
        start(1, WhenFull.CALLER_RUNS);
        Gate worker = pools.hold(pool, 1);
        IntStream.range(0, CAPACITY).forEach(i -> pool.execute(() -> {}));
        Outsider<?> caller = pools.outside(() -> keyed.submit("k", gate));
        gate.awaitArrivals(1);
        worker.open();
        Waits.until("the queue is empty", () -> pool.stats().completed() == 1 + CAPACITY);

        Future<Boolean> behind = submit(0);
        pool.shutdown();
        assertThat(pool.awaitIdle(Duration.ofMillis(20))).isFalse();
        assertThat(behind).isNotDone();
        assertRan(0);
        Waits.resultOf(caller);
    }

    @Test
    void aFailureOnTheCallerReachesItAndLeavesTheKeyWorking() throws Exception {
        start(1, WhenFull.CALLER_RUNS);
        pool.execute(gate);
        gate.awaitArrivals(1);
        IntStream.range(0, CAPACITY).forEach(i -> pool.execute(() -> {}));
        assertThatThrownBy(() -> keyed.execute("k", () -> {
                    throw new IllegalStateException("expected");
                }))
                .hasMessage("expected");
        assertThat(submit(0)).isDone();
        assertRan(0);
    }

    @Test
    void aHandlerMayCancelWhatItIsGivenOrRunItLater() throws Exception {
        List<Runnable> refused = new ArrayList<>();
        fill(2, WhenFull.handler((task, full) -> refused.add(task)));
        Future<Boolean> cancelled = submit(3);
        Future<Boolean> later = submit(4);
        ((Future<?>) refused.get(0)).cancel(false);
        assertThat(cancelled).isCancelled();
        assertRan(0, 1, 2);

        refused.forEach(pool::execute);
        Waits.resultOf(later);
        assertRan(0, 1, 2, 4);
    }
}
