package dev.ringpool.executor.tasks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.WhenFull;
import dev.ringpool.executor.support.Gate;
import dev.ringpool.executor.support.Outsider;
import dev.ringpool.executor.support.Pools;
import dev.ringpool.executor.support.Waits;
import java.util.Arrays;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** How every parallel call ends early: by a failure, an interrupt or {@code shutdownNow}. */
@ParameterizedClass
@EnumSource(Shape.class)
class ParallelFailuresTest {
    @RegisterExtension
    final Pools pools = new Pools();

    @Parameter
    Shape shape;

    @Test
    void withOneWorkerNothingStartsAfterAFailure() {
        RingPool pool = pools.create(1);
        for (int failing : new int[] {0, 1, 499, 500, 999}) {
            Error failure = new LinkageError("at " + failing);
            AtomicInteger started = new AtomicInteger();
            Throwable thrown = shape.failureOf(pool, 1000, index -> {
                started.incrementAndGet();
                if (index == failing) {
                    throw failure;
                }
            });
            assertThat(thrown).isSameAs(failure).hasNoSuppressedExceptions();
            assertThat(started).hasValue(failing + 1);
        }
    }

    @Test
    void aFailureStopsTheEndlessCallsOfOtherParts() {
        RingPool pool = pools.create(2);
        RuntimeException failure = new IllegalStateException();
        CountDownLatch otherRuns = new CountDownLatch(1);
        Throwable thrown = shape.failureOf(pool, 2, index -> {
            if (index == 0) {
                Waits.await(otherRuns);
                throw failure;
            }
            runForEver(pool, otherRuns);
        });
        assertThat(thrown).isSameAs(failure).hasNoSuppressedExceptions();
    }

    /** Never blocks, so only the pool can end it. */
    private void runForEver(RingPool pool, CountDownLatch running) {
        shape.visit(
                pool,
                1000,
                a -> shape.visit(
                        pool,
                        1000,
                        b -> shape.visit(pool, 1000, c -> shape.visit(pool, 1000, d -> running.countDown()))));
    }

    @Test
    void waitsForRunningPartsAndSuppressesTheirFailures() throws Exception {
        RingPool pool = pools.create(2);
        RuntimeException first = new IllegalStateException("first");
        RuntimeException later = new IllegalStateException("later");
        Gate gate = pools.gate();
        AtomicReference<Thread> failed = new AtomicReference<>();
        Outsider<Throwable> caller = pools.outside(() -> shape.failureOf(pool, 2, index -> {
            if (index == 0) {
                gate.awaitArrivals(1);
                failed.set(Thread.currentThread());
                throw first;
            }
            gate.run();
            throw later;
        }));
        Waits.until("the first part has failed", () -> failed.get() != null && Waits.isParked(failed.get()));
        caller.awaitParked();
        gate.open();
        assertThat(Waits.resultOf(caller)).isSameAs(first);
        assertThat(first.getSuppressed()).containsExactly(later);
        assertThat(gate.interrupts()).isZero();
    }

    @Test
    void racingFailuresAreAllReportedOnceNothingRuns() {
        RingPool pool = pools.create(4);
        AtomicInteger running = new AtomicInteger();
        for (int round = 0; round < 100; round++) {
            int spacing = 1 + round % 30;
            Queue<Throwable> failures = new ConcurrentLinkedQueue<>();
            Throwable thrown = shape.failureOf(
                    pool,
                    8,
                    a -> shape.visit(pool, 32, b -> {
                        running.incrementAndGet();
                        try {
                            if (b % spacing == spacing - 1) {
                                LockSupport.parkNanos(1000);
                                RuntimeException failure = new IllegalStateException();
                                failures.add(failure);
                                throw failure;
                            }
                        } finally {
                            running.decrementAndGet();
                        }
                    }));
            assertThat(running).hasValue(0);
            assertThat(withSuppressed(thrown)).containsExactlyInAnyOrderElementsOf(failures);
        }
    }

    private static Stream<Throwable> withSuppressed(Throwable failure) {
        return Stream.concat(
                Stream.of(failure),
                Arrays.stream(failure.getSuppressed()).flatMap(ParallelFailuresTest::withSuppressed));
    }

    @Test
    void oneExceptionMayBeThrownByManyParts() {
        RuntimeException failure = new IllegalStateException();
        CountDownLatch all = new CountDownLatch(3);
        Throwable thrown = shape.failureOf(pools.create(3), 3, index -> {
            all.countDown();
            Waits.await(all);
            throw failure;
        });
        assertThat(thrown).isSameAs(failure).hasNoSuppressedExceptions();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void aCaughtFailureOfANestedCallStopsNothingElse(int workers) {
        RingPool pool = pools.create(workers);
        Visits visits = new Visits(100);
        shape.visit(pool, 100, outer -> {
            RuntimeException failure = new IllegalStateException();
            Throwable thrown = shape.failureOf(pool, 10, inner -> {
                if (inner == outer % 10) {
                    throw failure;
                }
            });
            assertThat(thrown).isSameAs(failure);
            visits.accept(outer);
        });
        visits.assertEachOnce();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void interruptingTheCallerInterruptsEveryRunningPart(int workers) throws Exception {
        RingPool pool = pools.create(workers);
        Gate gate = pools.gate();
        Outsider<Boolean> caller =
                pools.outside(() -> isCancelledAndInterrupted(() -> shape.visit(pool, 100, index -> gate.run())));
        gate.awaitArrivals(workers);
        caller.thread().interrupt();
        assertThat(Waits.resultOf(caller)).isTrue();
        assertThat(gate.interrupts()).isEqualTo(gate.arrivals());
        assertThat(Waits.resultOf(pool.submit(Thread::interrupted))).isFalse();
    }

    private static boolean isCancelledAndInterrupted(Runnable call) {
        assertThatThrownBy(call::run).isExactlyInstanceOf(CancellationException.class);
        return Thread.interrupted();
    }

    @Test
    void anInterruptedCallerStartsNothing() throws Exception {
        RingPool pool = pools.create(2);
        AtomicInteger started = new AtomicInteger();
        Callable<Boolean> call = () -> {
            Thread.currentThread().interrupt();
            return isCancelledAndInterrupted(() -> shape.visit(pool, 100, index -> started.incrementAndGet()));
        };
        assertThat(call.call()).isTrue();
        assertThat(Waits.resultOf(pool.submit(call))).isTrue();
        assertThat(started).hasValue(0);
    }

    @Test
    void anInterruptEndsACallThatIsStillQueued() throws Exception {
        RingPool pool = pools.create(1);
        Gate gate = pools.hold(pool, 1);
        AtomicInteger started = new AtomicInteger();
        Outsider<Boolean> caller = pools.outside(
                () -> isCancelledAndInterrupted(() -> shape.visit(pool, 100, index -> started.incrementAndGet())));
        caller.awaitParked().thread().interrupt();
        assertThat(Waits.resultOf(caller)).isTrue();
        gate.open();
        Waits.drain(pool);
        assertThat(started).hasValue(0);
    }

    @Test
    void anInterruptSparesAChildTaskAndReachesThePartAfterIt() throws Exception {
        RingPool pool = pools.create(1);
        Gate child = pools.gate();
        Gate part = pools.gate();
        Outsider<Boolean> caller = pools.outside(() -> isCancelledAndInterrupted(() -> shape.visit(pool, 2, index -> {
            Unchecked.call(() -> pool.submit(child).get());
            part.run();
        })));
        child.awaitArrivals(1);
        Thread thread = caller.awaitParked().thread();
        thread.interrupt();
        Waits.until("the caller has acted on its interrupt", () -> !thread.isInterrupted() && Waits.isParked(thread));
        child.open();
        assertThat(Waits.resultOf(caller)).isTrue();
        assertThat(child.interrupts()).isZero();
        assertThat(part.interrupts()).isOne();
    }

    @ParameterizedTest
    @CsvSource({"1, true", "1, false", "3, true", "3, false"})
    void cancellingTheEnclosingTaskEndsTheCall(int workers, boolean foreignFuture) throws Exception {
        RingPool pool = pools.create(workers);
        CountDownLatch running = new CountDownLatch(100);
        CompletableFuture<Boolean> ended = new CompletableFuture<>();
        FutureTask<?> task =
                new FutureTask<>(() -> ended.complete(isCancelledAndInterrupted(() -> runForEver(pool, running))));
        Future<?> submitted = pool.submit(task);
        Waits.await(running);
        (foreignFuture ? task : submitted).cancel(true);
        assertThat(Waits.resultOf(ended)).isTrue();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void shutdownNowReleasesRunningAndQueuedCallers(int workers) throws Exception {
        RingPool pool = pools.create(workers);
        Gate gate = pools.gate();
        Outsider<Throwable> running = pools.outside(() -> shape.failureOf(pool, 100, index -> gate.run()));
        gate.awaitArrivals(workers);
        Outsider<Throwable> queued = pools.outside(() -> shape.failureOf(pool, 100, index -> gate.run()))
                .awaitParked();
        assertThat(pool.shutdownNow()).isEmpty();
        assertThat(Waits.resultOf(running)).isExactlyInstanceOf(CancellationException.class);
        assertThat(Waits.resultOf(queued))
                .isExactlyInstanceOf(CancellationException.class)
                .hasMessageContaining("shutdownNow");
    }

    @Test
    void aCallThatRacesWithShutdownNowIsRejectedOrCancelled() throws Exception {
        for (int round = 0; round < 20; round++) {
            RingPool pool = pools.create(1 + round % 3);
            CountDownLatch running = new CountDownLatch(round / 2);
            Outsider<Throwable> caller = pools.outside(() -> catchThrowable(() -> runForEver(pool, running)));
            Waits.await(running);
            pool.shutdownNow();
            assertThat(Waits.resultOf(caller).getClass())
                    .isIn(CancellationException.class, RejectedExecutionException.class);
        }
    }

    @Test
    void aQueuedCallIsNotDiscardedForRoom() throws Exception {
        RingPool pool =
                pools.build(RingPool.builder().workers(1).queueCapacity(2).whenFull(WhenFull.DISCARD_OLDEST));
        Gate gate = pools.hold(pool, 1);
        Visits visits = new Visits(10);
        Outsider<Throwable> caller =
                pools.outside(() -> shape.failureOf(pool, 10, visits)).awaitParked();
        Future<?> older = pool.submit(() -> {});
        pool.execute(() -> {});
        gate.open();
        assertThat(Waits.resultOf(caller)).isNull();
        assertThat(older).isCancelled();
        visits.assertEachOnce();
    }
}
