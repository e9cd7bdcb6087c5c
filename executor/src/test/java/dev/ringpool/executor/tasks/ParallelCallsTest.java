package dev.ringpool.executor.tasks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.WhenFull;
import dev.ringpool.executor.support.Pools;
import dev.ringpool.executor.support.Waits;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What holds for every parallel call that succeeds. */
@ParameterizedClass
@EnumSource(Shape.class)
class ParallelCallsTest {
    @RegisterExtension
    final Pools pools = new Pools();

    @Parameter
    Shape shape;

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 5})
    void visitsEachIndexOnceFromOutsideAndInside(int workers) throws Exception {
        RingPool pool = pools.create(workers);
        for (int count : new int[] {2, 3, 17, 1000, 20_001}) {
            Visits outside = new Visits(count);
            shape.visit(pool, count, outside);
            outside.assertEachOnce();

            Visits inside = new Visits(count);
            Waits.resultOf(pool.submit(() -> shape.visit(pool, count, inside)));
            inside.assertEachOnce();
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void nestsInsideEveryOtherCall(int workers) {
        RingPool pool = pools.create(workers);
        for (Shape outer : Shape.values()) {
            Visits visits = new Visits(1000);
            outer.visit(
                    pool,
                    10,
                    a -> shape.visit(pool, 10, b -> shape.visit(pool, 10, c -> visits.accept(100 * a + 10 * b + c))));
            visits.assertEachOnce();
        }
    }

    @Test
    void worksOnThreadsFromAFactory() {
        RingPool pool = pools.track(RingPool.create(3, pools.threadFactory()));
        Visits visits = new Visits(2500);
        shape.visit(pool, 50, a -> shape.visit(pool, 50, b -> visits.accept(50 * a + b)));
        visits.assertEachOnce();
    }

    @Test
    void spreadsAFewLongPartsOverAllWorkers() {
        CountDownLatch allRunning = new CountDownLatch(5);
        Set<Thread> threads = ConcurrentHashMap.newKeySet();
        shape.visit(pools.create(5), 5, index -> {
            threads.add(Thread.currentThread());
            allRunning.countDown();
            Waits.await(allRunning);
        });
        assertThat(threads).hasSize(5);
    }

    @Test
    void sharesWorkThatLiesAtTheEndOfTheRange() {
        Set<Thread> threads = ConcurrentHashMap.newKeySet();
        shape.visit(pools.create(2), 20_000, index -> {
            // The last twentieth is slow for as long as one worker has it to itself.
            if (index >= 19_000 && threads.size() < 2) {
                threads.add(Thread.currentThread());
                LockSupport.parkNanos(5_000_000);
            }
        });
        assertThat(threads).hasSize(2);
    }

    @Test
    void manyCallersShareAPoolThatIsBeingResized() throws Exception {
        RingPool pool = pools.create(3);
        List<Future<?>> callers = new ArrayList<>();
        for (int caller = 0; caller < 4; caller++) {
            callers.add(pools.outside(() -> {
                for (int count = 2; count < 120; count++) {
                    Visits visits = new Visits(count);
                    shape.visit(pool, count, visits);
                    visits.assertEachOnce();
                    pool.resize(1 + count % 4);
                }
                return null;
            }));
        }
        for (Future<?> caller : callers) {
            Waits.resultOf(caller);
        }
    }

    @Test
    void runsOnTheCallerWhenThePoolIsFull() {
        for (WhenFull policy : List.of(WhenFull.REJECT, WhenFull.BLOCK, WhenFull.DISCARD, WhenFull.DISCARD_OLDEST)) {
            RingPool pool =
                    pools.build(RingPool.builder().workers(1).queueCapacity(1).whenFull(policy));
            pools.hold(pool, 1);
            Future<?> queued = pool.submit(() -> {});
            Visits visits = new Visits(100);
            shape.visit(pool, 100, visits);
            visits.assertEachOnce();
            assertThat(queued).isNotCancelled();
        }
    }

    @Test
    void needsNoRoomInTheQueueOnceItRuns() throws Exception {
        RingPool pool = pools.build(RingPool.builder().workers(1).queueCapacity(1));
        Visits visits = new Visits(1000);
        Waits.resultOf(pool.submit(() -> {
            pool.execute(() -> {});
            shape.visit(pool, 1000, visits);
        }));
        visits.assertEachOnce();
    }

    @Test
    void finishesAfterShutdownButIsThenRejected() {
        RingPool pool = pools.create(3);
        Visits visits = new Visits(400);
        shape.visit(pool, 20, a -> {
            pool.shutdown();
            shape.visit(pool, 20, b -> visits.accept(20 * a + b));
        });
        visits.assertEachOnce();
        assertThat(shape.failureOf(pool, 2, visits)).isInstanceOf(RejectedExecutionException.class);
    }
}
