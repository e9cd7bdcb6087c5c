package dev.ringpool.executor.monitoring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.RingPoolBuilder;
import dev.ringpool.executor.RingPoolStats;
import dev.ringpool.executor.WhenFull;
import dev.ringpool.executor.WorkerStats;
import dev.ringpool.executor.support.Gate;
import dev.ringpool.executor.support.Outsider;
import dev.ringpool.executor.support.Pools;
import dev.ringpool.executor.support.Waits;
import dev.ringpool.queues.CommitWait;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

@SuppressWarnings("UnnecessaryLambda") // A typed constant picks among the overloads of submit.
class StatsTest {
    private static final Runnable NOTHING = () -> {};
    private static final Runnable FAILING = () -> {
        throw new IllegalStateException("on purpose");
    };

    @RegisterExtension
    final Pools pools = new Pools();

    /** Returns the builder that each test starts from. */
    RingPoolBuilder builder() {
        return RingPool.builder().uncaughtExceptionHandler((thread, failure) -> {});
    }

    private RingPool bounded(int capacity, WhenFull whenFull) {
        return pools.build(builder().workers(1).queueCapacity(capacity).whenFull(whenFull));
    }

    private static RingPoolStats atRest(RingPool pool) throws InterruptedException {
        assertThat(pool.awaitIdle(Waits.PATIENCE)).isTrue();
        RingPoolStats stats = pool.stats();
        assertThat(stats.queued()).as("queued").isZero();
        assertThat(stats.active()).as("active").isZero();
        assertThat(stats.submitted()).as("submitted").isEqualTo(stats.completed() + stats.removed());
        return stats;
    }

    private static void assertAtRest(RingPool pool, long completed, long failed, long rejected, long removed)
            throws InterruptedException {
        RingPoolStats stats = atRest(pool);
        assertThat(List.of(stats.completed(), stats.failed(), stats.rejected(), stats.removed()))
                .as("completed, failed, rejected, removed")
                .containsExactly(completed, failed, rejected, removed);
    }

    private static void assertRejected(Runnable submit) {
        assertThatThrownBy(submit::run).isInstanceOf(RejectedExecutionException.class);
    }

    @Test
    void aNewPoolHasCountedNothing() throws Exception {
        RingPool pool = pools.build(builder().workers(3));
        assertAtRest(pool, 0, 0, 0, 0);
        RingPoolStats stats = pool.stats();
        assertThat(stats.workers()).isEqualTo(3);
        assertThat(stats.threads()).isZero();
        assertThat(stats.perWorker()).isEmpty();
        assertThat(stats.remainingCapacity()).isEqualTo(Integer.MAX_VALUE);
        assertThat(stats.commitWaits()).isZero();
        assertThat(stats.commitWait()).isNotEqualTo(CommitWait.AUTO);
    }

    @ParameterizedTest
    @EnumSource(names = {"SPIN", "YIELD"})
    void showsTheCommitWaitInForce(CommitWait wait) {
        assertThat(pools.build(builder().commitWait(wait)).stats().commitWait()).isEqualTo(wait);
    }

    @Test
    void aBusyPoolShowsWhatRunsAndWhatWaitsAndTheSnapshotStaysSo() throws Exception {
        RingPool pool = pools.build(builder().name("render").workers(2).queueCapacity(10));
        Gate gate = pools.hold(pool, 2);
        pool.executeAll(Collections.nCopies(3, NOTHING));

        RingPoolStats busy = pool.stats();
        gate.open();
        assertThat(atRest(pool).remainingCapacity()).isEqualTo(10);

        assertThat(busy.submitted()).isEqualTo(5);
        assertThat(busy.remainingCapacity()).isEqualTo(7);
        assertThat(busy.perWorker()).allMatch(WorkerStats::isActive);
        assertThat(busy.perWorker())
                .map(worker -> worker.threadName().orElseThrow())
                .containsExactly("render-worker-1", "render-worker-2");
        assertThatThrownBy(busy.perWorker()::clear).isInstanceOf(UnsupportedOperationException.class);
        assertThat(busy)
                .hasToString("RingPool \"render\" [RUNNING, workers=2, threads=2, active=2, queued=3, completed=0,"
                        + " failed=0, rejected=0]");
    }

    @Test
    void toStringIsOneLineAndFollowsThePoolsLife() throws Exception {
        RingPool pool = pools.build(builder().name("two\nlines").workers(1));
        Gate gate = pools.hold(pool, 1);
        assertThat(pool.toString()).startsWith("RingPool \"two lines\" [RUNNING,");
        pool.pause();
        assertThat(pool.toString()).contains("[PAUSED,");
        pool.shutdown();
        assertThat(pool.toString()).contains("[SHUTTING_DOWN,");
        gate.open();
        Waits.drain(pool);
        assertThat(pool.toString()).contains("[TERMINATED,", "threads=0", "active=0", "completed=1");
    }

    @Test
    void countsEachFailureOnceWhicheverWayTheTaskCameIn() throws Exception {
        RingPool pool = pools.build(builder().workers(2));
        pool.execute(FAILING);
        pool.executeAll(List.of(FAILING, NOTHING));
        pool.submit(FAILING);
        pool.submit(NOTHING);
        pool.submitWithDeadline(Executors.callable(FAILING), Duration.ofHours(1));
        pool.invokeAll(List.of(Executors.callable(FAILING), Executors.callable(NOTHING)));
        pool.schedule(FAILING, 0, TimeUnit.SECONDS);
        assertAtRest(pool, 9, 6, 0, 0);
    }

    @Test
    void aTaskThatItsWaiterRunsCountsOnceAndNoLongerWaits() throws Exception {
        RingPool pool = bounded(5, WhenFull.REJECT);
        RingPoolStats inside = Waits.resultOf(pool.submit(() -> {
            pool.submit(NOTHING).get();
            assertThatThrownBy(pool.submit(FAILING)::get).isInstanceOf(ExecutionException.class);
            return pool.stats();
        }));
        assertThat(inside.queued()).isZero();
        assertThat(inside.remainingCapacity()).isEqualTo(5);
        assertAtRest(pool, 3, 1, 0, 0);
    }

    @Test
    void shutdownNowDoesNotCountATaskAgainThatItsWaiterHasRun() throws Exception {
        RingPool pool = pools.build(builder().workers(1));
        Gate gate = pools.gate();
        pool.submit(() -> pool.submit(gate).get());
        gate.awaitArrivals(1);
        assertThat(pool.shutdownNow()).isEmpty();
        Waits.drain(pool);
        assertAtRest(pool, 2, 0, 0, 0);
    }

    @Test
    void aCancelledTaskCompletesWithoutFailing() throws Exception {
        RingPool pool = pools.build(builder().workers(1));
        Gate gate = pools.gate();
        Future<?> running = pool.submit(() -> {
            gate.run();
            FAILING.run();
        });
        gate.awaitArrivals(1);
        pool.submit(FAILING).cancel(false);
        running.cancel(true);
        assertAtRest(pool, 2, 0, 0, 0);
    }

    static Stream<WhenFull> policiesThatQueueNothing() {
        return Stream.of(
                WhenFull.REJECT,
                WhenFull.block(Duration.ofMillis(1)),
                WhenFull.CALLER_RUNS,
                WhenFull.DISCARD,
                WhenFull.handler((task, pool) -> task.run()));
    }

    @ParameterizedTest
    @MethodSource("policiesThatQueueNothing")
    void aTaskThatIsNotQueuedCountsAsRejectedAndAsNothingElse(WhenFull policy) throws Exception {
        RingPool pool = bounded(1, policy);
        Gate gate = pools.hold(pool, 1);
        pool.execute(NOTHING);
        for (Consumer<Runnable> entrance : List.<Consumer<Runnable>>of(pool::execute, pool::submit)) {
            var unused = catchThrowable(() -> entrance.accept(FAILING));
        }
        gate.open();
        assertAtRest(pool, 2, 0, 2, 0);
    }

    @Test
    void aBlockedSubmitIsRejectedOnlyIfItGetsNoRoom() throws Exception {
        RingPool pool = bounded(1, WhenFull.BLOCK);
        Gate gate = pools.hold(pool, 1);
        pool.execute(NOTHING);
        Outsider<?> interrupted = pools.outside(() -> pool.submit(NOTHING)).awaitParked();
        interrupted.thread().interrupt();
        assertThatThrownBy(interrupted::get).hasCauseInstanceOf(RejectedExecutionException.class);
        pool.invokeAll(List.of(Executors.callable(NOTHING)), 1, TimeUnit.MILLISECONDS);
        Outsider<?> patient = pools.outside(() -> pool.submit(NOTHING)).awaitParked();
        gate.open();
        Waits.resultOf(patient);
        assertAtRest(pool, 3, 0, 2, 0);
    }

    @Test
    void whatAWorkerRunsItselfForWantOfRoomIsRejected() throws Exception {
        RingPool pool = bounded(1, WhenFull.BLOCK);
        pool.execute(() -> {
            pool.execute(NOTHING);
            pool.submit(FAILING);
        });
        assertAtRest(pool, 2, 0, 1, 0);
    }

    @Test
    void aBatchThatIsRefusedWholeCountsAllItsTasks() throws Exception {
        RingPool pool = bounded(2, WhenFull.REJECT);
        assertRejected(() -> pool.executeAll(Collections.nCopies(4, NOTHING)));
        assertAtRest(pool, 0, 0, 4, 0);
    }

    @Test
    void everySubmitAfterShutdownIsRejected() throws Exception {
        RingPool pool = pools.build(builder());
        pool.shutdown();
        assertRejected(() -> pool.execute(NOTHING));
        assertRejected(() -> pool.executeAll(List.of(NOTHING, NOTHING)));
        assertRejected(() -> pool.schedule(NOTHING, 1, TimeUnit.HOURS));
        assertRejected(() -> pool.submitWithDeadline(() -> 1, Duration.ofHours(1)));
        assertRejected(() -> pool.join(NOTHING, NOTHING));
        assertAtRest(pool, 0, 0, 6, 0);
    }

    @Test
    void anEvictedTaskIsRemovedAndADueTimerTakesNoPlace() throws Exception {
        RingPool pool = bounded(2, WhenFull.DISCARD_OLDEST);
        Gate gate = pools.hold(pool, 1);
        pool.schedule(NOTHING, 0, TimeUnit.SECONDS);
        for (int i = 0; i < 4; i++) {
            pool.execute(NOTHING);
        }
        gate.open();
        assertAtRest(pool, 4, 0, 0, 2);
    }

    @Test
    void shutdownNowRemovesWhatWasQueuedButNoTimerThatWasNotDue() throws Exception {
        RingPool pool = pools.build(builder().workers(1));
        pools.hold(pool, 1);
        pool.execute(NOTHING);
        pool.submit(NOTHING);
        pool.schedule(NOTHING, 1, TimeUnit.HOURS);
        assertThat(pool.shutdownNow()).hasSize(3);
        Waits.drain(pool);
        assertAtRest(pool, 1, 0, 0, 2);
    }

    @Test
    void theTerminationHookSeesTheFinalCounts() throws Exception {
        AtomicReference<RingPool> self = new AtomicReference<>();
        CompletableFuture<RingPoolStats> last = new CompletableFuture<>();
        // Without a thread the pool terminates inside shutdownNow.
        self.set(pools.build(builder()
                .threadFactory(body -> null)
                .onTermination(() -> last.complete(self.get().stats()))));
        self.get().executeAll(List.of(NOTHING, NOTHING));
        self.get().shutdownNow();
        assertThat(Waits.resultOf(last).removed()).isEqualTo(2);
    }

    @Test
    void aPeriodicTaskCountsForEachRun() throws Exception {
        RingPool pool = pools.build(builder().workers(2));
        AtomicInteger runs = new AtomicInteger();
        Future<?> timer = pool.scheduleAtFixedRate(
                () -> (runs.incrementAndGet() == 4 ? FAILING : NOTHING).run(), 0, 1, TimeUnit.MILLISECONDS);
        Waits.until("the fourth run has failed", timer::isDone);
        assertAtRest(pool, 4, 1, 0, 0);
    }

    @Test
    void aParallelCallFromOutsideIsOneTask() throws Exception {
        RingPool pool = pools.build(builder().workers(3));
        pool.parallelFor(0, 10_000, index -> {});
        assertThatThrownBy(() -> pool.parallelFor(0, 10_000, index -> FAILING.run()))
                .hasMessage("on purpose");
        assertThatThrownBy(() -> pool.join(NOTHING, FAILING)).hasMessage("on purpose");
        assertAtRest(pool, 3, 2, 0, 0);
    }

    @Test
    void aParallelCallThatRunsOnItsCallerIsRejected() throws Exception {
        RingPool pool = bounded(1, WhenFull.REJECT);
        Gate gate = pools.hold(pool, 1);
        pool.execute(NOTHING);
        pool.parallelFor(0, 10, index -> {});
        gate.open();
        assertAtRest(pool, 2, 0, 1, 0);
    }

    @Test
    void eachWorkerShowsItsOwnShareAndKeepsItAfterItsThreadHasEnded() throws Exception {
        RingPool pool = pools.build(builder().workers(2));
        CountDownLatch children = new CountDownLatch(5);
        Waits.resultOf(pool.submit(() -> {
            pool.executeAll(Collections.nCopies(5, (Runnable) children::countDown));
            Waits.await(children);
            CountDownLatch stolen = new CountDownLatch(1);
            pool.join(() -> Waits.await(stolen), stolen::countDown);
        }));
        Waits.until(
                "both workers have slept",
                () -> pool.stats().perWorker().stream().allMatch(worker -> worker.parks() > 0));
        Waits.drain(pool);

        RingPoolStats stats = atRest(pool);
        assertThat(stats.peakThreads()).isEqualTo(2);
        assertThat(stats.steals()).isOne();
        assertThat(stats.parks()).isGreaterThanOrEqualTo(2);
        assertThat(stats.perWorker()).allMatch(worker -> worker.threadName().isEmpty());
        assertThat(stats.perWorker())
                .map(worker -> List.of(worker.submitted(), worker.completed(), worker.steals(), worker.queued()))
                .containsExactlyInAnyOrder(List.of(0L, 1L, 0L, 0L), List.of(0L, 5L, 1L, 0L));
    }

    static Stream<WhenFull> policiesThatThrowNothing() {
        return Stream.of(WhenFull.BLOCK, WhenFull.CALLER_RUNS, WhenFull.DISCARD, WhenFull.DISCARD_OLDEST);
    }

    @ParameterizedTest
    @MethodSource("policiesThatThrowNothing")
    void theBooksBalanceAfterAMixedLoadAndNoCountEverStepsBack(WhenFull policy) throws Exception {
        RingPool pool = pools.build(builder().workers(3).queueCapacity(16).whenFull(policy));
        LongAdder offered = new LongAdder();
        List<Outsider<?>> submitters = IntStream.range(0, 3)
                .<Outsider<?>>mapToObj(seed -> pools.outside(() -> offerMix(pool, new Random(seed), offered)))
                .toList();
        AtomicReference<RingPoolStats> last = new AtomicReference<>(pool.stats());
        Waits.until("the submitters are done", () -> {
            RingPoolStats now = pool.stats();
            RingPoolStats before = last.getAndSet(now);
            assertThat(now.submitted()).isGreaterThanOrEqualTo(before.submitted());
            assertThat(now.completed()).isGreaterThanOrEqualTo(before.completed());
            return submitters.stream().allMatch(Future::isDone);
        });
        for (Outsider<?> submitter : submitters) {
            submitter.get();
        }

        RingPoolStats stats = atRest(pool);
        assertThat(stats.submitted() + stats.rejected()).isEqualTo(offered.sum());
        assertThat(stats.remainingCapacity()).isEqualTo(16);
    }

    private static Void offerMix(RingPool pool, Random random, LongAdder offered) {
        for (int i = 0; i < 1_500; i++) {
            offered.increment();
            switch (random.nextInt(6)) {
                case 0 -> pool.execute(NOTHING);
                case 1 -> pool.submit(FAILING);
                case 2 -> pool.submit(NOTHING).cancel(false);
                case 3 -> pool.schedule(NOTHING, 0, TimeUnit.SECONDS);
                case 4 -> pool.resize(pool.submit(NOTHING).isDone() ? 2 : 3);
                default ->
                    pool.submit(() -> {
                        offered.increment();
                        return pool.submit(NOTHING).get();
                    });
            }
        }
        return null;
    }
}
