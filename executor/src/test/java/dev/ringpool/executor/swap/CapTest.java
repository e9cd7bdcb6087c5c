package dev.ringpool.executor.swap;

import static dev.ringpool.executor.support.Waits.resultOf;
import static dev.ringpool.executor.swap.Cases.PAST_ANY_RESCUE_MILLIS;
import static dev.ringpool.executor.swap.Cases.each;
import static dev.ringpool.executor.swap.Cases.unchecked;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.support.Gate;
import dev.ringpool.executor.support.Pools;
import dev.ringpool.executor.support.Waits;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** People use a fixed pool to cap the calls in flight, so slow calls must not pass for a standstill. */
class CapTest {
    @RegisterExtension
    final Pools pools = new Pools();

    @Test
    void outsideTasksThatWaitOnSlowCallsGetNoExtraThread() throws Exception {
        each(pools, Kind.values(), Submission.values(), (kind, submission) -> {
            ExecutorService pool = History.AFTER_TINY_TASKS.applyTo(kind.open(pools, 3));
            Gate calls = pools.gate();
            submission.submit(pool, Collections.nCopies(9, calls));
            calls.awaitArrivals(3);
            Thread.sleep(PAST_ANY_RESCUE_MILLIS);
            assertThat(calls.arrivals()).isEqualTo(3);
            assertNoRescue(pool);
        });
    }

    enum Parents {
        DO_NOT_WAIT,
        JOIN,
        GET,
        INVOKE_ALL
    }

    @Test
    void slowCallsThatParentsFanOutAfterTinyTasksStayWithinTheWorkerCount() throws Exception {
        each(pools, Kind.values(), Parents.values(), (kind, parents) -> {
            ExecutorService pool = kind.open(pools, 4);
            int parentCount = parents == Parents.DO_NOT_WAIT ? 4 : 2;
            AtomicInteger inFlight = new AtomicInteger();
            AtomicInteger peak = new AtomicInteger();
            CountDownLatch done = new CountDownLatch(3 * parentCount);
            List<Runnable> calls = Collections.nCopies(3, unchecked(() -> {
                peak.accumulateAndGet(inFlight.incrementAndGet(), Math::max);
                Thread.sleep(300);
                inFlight.decrementAndGet();
                done.countDown();
            }));
            History.AFTER_TINY_TASKS.applyTo(pool);
            Submission.EXECUTE.submit(
                    pool, Collections.nCopies(parentCount, unchecked(() -> fanOut(pool, parents, calls))));
            Waits.await(done);
            assertThat(peak).hasValueLessThanOrEqualTo(4);
        });
    }

    /** A fixed pool deadlocks here, so there is no control. */
    @Test
    void parentsOnEveryWorkerThatWaitForSlowCallsStayWithinTheWorkerCount() throws Exception {
        RingPool pool = pools.create(2);
        InFlight calls = new InFlight();
        Gate queued = pools.hold(pool, 2);
        pool.executeAll(Collections.nCopies(200_000, () -> {}));
        Callable<?> parent = () -> pool.invokeAll(Collections.nCopies(4, calls.lasting(300)));
        List<Future<?>> parents = List.of(pool.submit(parent), pool.submit(parent));
        queued.open();
        for (Future<?> one : parents) {
            one.get();
        }
        assertThat(calls.most).hasValueLessThanOrEqualTo(2);
    }

    @Test
    void entrantsThatIgnoreTheirCancelDoNotPileUpOnSpares() throws Exception {
        RingPool pool = pools.create(2);
        InFlight calls = new InFlight();
        Cases.inside(pool, () -> {
            for (int round = 0; round < 5; round++) {
                pool.invokeAny(List.of(calls.lasting(60), calls.lasting(600)));
            }
        });
        assertThat(calls.most).hasValueLessThanOrEqualTo(2);
    }

    private static final class InFlight {
        final AtomicInteger now = new AtomicInteger();
        final AtomicInteger most = new AtomicInteger();

        /** Returns a call that takes no notice of interrupts. */
        Callable<Integer> lasting(long millis) {
            return () -> {
                most.accumulateAndGet(now.incrementAndGet(), Math::max);
                new CompletableFuture<Integer>()
                        .completeOnTimeout(0, millis, TimeUnit.MILLISECONDS)
                        .join();
                return now.decrementAndGet();
            };
        }
    }

    private static void fanOut(ExecutorService pool, Parents parents, List<Runnable> calls) throws Exception {
        switch (parents) {
            case DO_NOT_WAIT -> calls.forEach(pool::execute);
            case JOIN ->
                CompletableFuture.allOf(calls.stream()
                                .map(call -> CompletableFuture.runAsync(call, pool))
                                .toArray(CompletableFuture<?>[]::new))
                        .join();
            case GET -> {
                for (Future<?> future :
                        calls.stream().map(call -> pool.submit(call, "done")).toList()) {
                    future.get();
                }
            }
            case INVOKE_ALL ->
                pool.invokeAll(calls.stream().map(Executors::callable).toList());
        }
    }

    @Test
    void inStrictOrderAChildWaitsForAWorkerHoweverLong() throws Exception {
        each(pools, List.of(Kind.FIXED_POOL, Kind.STRICT_ORDER), Call.values(), (kind, call) -> {
            ExecutorService pool = History.AFTER_TINY_TASKS.applyTo(kind.open(pools, 2));
            Gate busy = pools.hold(pool, 1);
            AtomicInteger started = new AtomicInteger();
            Future<Integer> parent = pool.submit(() -> call.call(pool, started::incrementAndGet));
            Thread.sleep(PAST_ANY_RESCUE_MILLIS);
            assertThat(started).hasValue(0);
            busy.open();
            assertThat(resultOf(parent)).isPositive();
            assertNoRescue(pool);
        });
    }

    private static void assertNoRescue(ExecutorService pool) {
        if (pool instanceof RingPool ring) {
            assertThat(ring.stats().rescues()).isZero();
        }
    }
}
