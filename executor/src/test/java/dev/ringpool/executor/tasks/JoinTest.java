package dev.ringpool.executor.tasks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.support.Gate;
import dev.ringpool.executor.support.Heap;
import dev.ringpool.executor.support.Pools;
import dev.ringpool.executor.support.Waits;
import java.lang.ref.WeakReference;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class JoinTest {
    @RegisterExtension
    final Pools pools = new Pools();

    @ParameterizedTest
    @ValueSource(ints = {1, 4})
    void combinesLeftWithRight(int workers) {
        assertThat(spell(pools.create(workers), 0, 3000))
                .isEqualTo(
                        IntStream.range(0, 3000).mapToObj(index -> index + " ").collect(Collectors.joining()));
    }

    private static String spell(RingPool pool, int from, int to) {
        int split = from + Math.max(1, (to - from) / 3);
        return to - from == 1
                ? from + " "
                : pool.join(() -> spell(pool, from, split), () -> spell(pool, split, to), String::concat);
    }

    @Test
    void wantsForksUntilEnoughAreOnOffer() throws Exception {
        RingPool pool = pools.create(1);
        assertThat(pool.shouldFork()).as("outside the pool").isTrue();
        assertThat(pool.submit(pool::shouldFork).get()).as("in a plain task").isTrue();

        assertThat(joinsWhileWanted(pool, 50)).isBetween(1, 10);

        assertThat(pool.submit(pool::shouldFork).get()).as("after the call").isTrue();
    }

    private static int joinsWhileWanted(RingPool pool, int most) {
        return most == 0 || !pool.shouldFork()
                ? 0
                : pool.join(() -> joinsWhileWanted(pool, most - 1), () -> 1, Integer::sum);
    }

    @Test
    void passesNullsThrough() {
        RingPool pool = pools.create(2);
        List<Object> both = pool.join(() -> null, () -> null, (left, right) -> Arrays.asList(left, right));
        assertThat(both).containsExactly(null, null);
        assertThat(pool.<Integer, Integer, Object>join(() -> 1, () -> 2, (left, right) -> null))
                .isNull();
    }

    @Test
    void namesANullArgument() {
        RingPool pool = pools.create(1);
        assertThatNullPointerException()
                .isThrownBy(() -> pool.join(null, () -> {}))
                .withMessageContaining("left");
        assertThatNullPointerException()
                .isThrownBy(() -> pool.join(() -> {}, null))
                .withMessageContaining("right");
        assertThatNullPointerException()
                .isThrownBy(() -> pool.join(() -> 1, () -> 2, null))
                .withMessageContaining("combine");
    }

    @ParameterizedTest
    @CsvSource({"1, true", "1, false", "3, true", "3, false"})
    void followsALongChainOnEitherSide(int workers, boolean leftwards) {
        assertThat(chain(pools.create(workers), 500, leftwards)).isEqualTo(500);
    }

    @ParameterizedTest
    @CsvSource({"1, true", "1, false", "3, true", "3, false"})
    void endlessRecursionOverflowsAndLeavesThePoolWorking(int workers, boolean leftwards) {
        RingPool pool = pools.create(workers);
        assertThatThrownBy(() -> chain(pool, Integer.MAX_VALUE, leftwards)).isInstanceOf(StackOverflowError.class);
        assertThat(fib(pool, 20)).isEqualTo(6765);
    }

    private static int chain(RingPool pool, int length, boolean leftwards) {
        if (length == 0) {
            return 0;
        }
        Supplier<Integer> rest = () -> chain(pool, length - 1, leftwards);
        return leftwards ? pool.join(rest, () -> 1, Integer::sum) : pool.join(() -> 1, rest, Integer::sum);
    }

    private static int fib(RingPool pool, int n) {
        return n < 2 ? n : pool.join(() -> fib(pool, n - 1), () -> fib(pool, n - 2), Integer::sum);
    }

    @Test
    void aWaitingWorkerHelpsWithItsOwnCall() {
        RingPool pool = pools.create(2);
        CountDownLatch stolen = new CountDownLatch(1);
        CountDownLatch helped = new CountDownLatch(1);
        AtomicReference<Thread> joiner = new AtomicReference<>();
        AtomicReference<Thread> helper = new AtomicReference<>();
        pool.join(
                () -> {
                    joiner.set(Thread.currentThread());
                    Waits.await(stolen);
                },
                () -> {
                    stolen.countDown();
                    Waits.until(
                            "the joiner sleeps",
                            () -> joiner.get() != null && joiner.get().getState() == Thread.State.WAITING);
                    pool.join(() -> Waits.await(helped), () -> {
                        helper.set(Thread.currentThread());
                        helped.countDown();
                    });
                });
        assertThat(helper).hasValue(joiner.get());
    }

    @Test
    void aWaitingWorkerRunsNothingUnrelated() throws Exception {
        RingPool pool = pools.create(3);
        ReentrantLock lock = new ReentrantLock();
        Gate stolen = pools.gate();
        AtomicReference<Thread> joiner = new AtomicReference<>();
        Future<?> holder = pool.submit(() -> {
            lock.lock();
            try {
                pool.join(
                        () -> {
                            stolen.awaitArrivals(1);
                            joiner.set(Thread.currentThread());
                        },
                        stolen);
            } finally {
                lock.unlock();
            }
        });
        Waits.until("the joiner sleeps", () -> joiner.get() != null && Waits.isParked(joiner.get()));

        AtomicInteger underLock = new AtomicInteger();
        Runnable probe = () -> underLock.addAndGet(lock.getHoldCount());
        pool.parallelFor(0, 200, index -> {
            pool.execute(probe);
            // Makes the joiner look at what is on offer.
            LockSupport.unpark(joiner.get());
            LockSupport.parkNanos(10_000);
            probe.run();
        });
        stolen.open();
        Waits.resultOf(holder);
        Waits.drain(pool);
        assertThat(underLock).hasValue(0);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void aPartMayWaitForATaskThatJoinsInTurn(int workers) {
        RingPool pool = pools.create(workers);
        long sum = pool.reduceLong(
                0,
                200,
                0,
                index -> Unchecked.call(() -> pool.submit(() -> fib(pool, 10)).get()),
                Long::sum);
        assertThat(sum).isEqualTo(200 * 55);
    }

    @Test
    void callsCrossBetweenPools() {
        RingPool outer = pools.create(2);
        RingPool inner = pools.create(2);
        assertThat(outer.reduceLong(0, 100, 0, index -> fib(inner, 10), Long::sum))
                .isEqualTo(5500);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 4})
    void holdsMemoryByDepthNotByTheNumberOfForks(int workers) {
        RingPool pool = pools.create(workers);
        long before = Heap.used();
        AtomicLong atTheEnd = new AtomicLong();
        AtomicInteger leaves = new AtomicInteger();
        int count = 1 << 21;
        Shape.JOIN_VALUES.visit(pool, count, index -> {
            if (leaves.incrementAndGet() == count) {
                atTheEnd.set(Heap.used());
            }
        });
        assertThat(atTheEnd.get()).isPositive().isLessThan(before + count);
    }

    @Test
    void keepsNothingOfAFinishedCall() {
        RingPool pool = pools.create(2);
        CountDownLatch stolen = new CountDownLatch(1);
        List<WeakReference<Object>> results = pool.join(
                () -> {
                    Waits.await(stolen);
                    return new Object();
                },
                () -> {
                    stolen.countDown();
                    return new Object();
                },
                (left, right) -> List.of(new WeakReference<>(left), new WeakReference<>(right)));
        Heap.awaitCollected("each half's result", results);
    }
}
