package dev.ringpool.executor.contract;

import static dev.ringpool.executor.support.Waits.drain;
import static dev.ringpool.executor.support.Waits.resultOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.WhenFull;
import dev.ringpool.executor.support.Gate;
import dev.ringpool.executor.support.Pools;
import dev.ringpool.executor.support.Waits;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** executeAll and invokeAll queue their tasks in one step, so nothing can come between them. */
@Tag(Tasks.TINY_RINGS)
class BatchTest {
    @RegisterExtension
    final Pools pools = new Pools();

    private final Queue<Integer> log = new ConcurrentLinkedQueue<>();

    @ParameterizedTest(name = "{0} workers, {1} tasks")
    @CsvSource({"1, 0", "1, 1", "1, 5000", "3, 1", "3, 5000"})
    void everyTaskRunsOnceFromOutsideAndFromInside(int workers, int tasks) throws Exception {
        RingPool pool = pools.create(workers);
        List<Runnable> batch = Tasks.logging(2 * tasks, log);
        pool.executeAll(batch.subList(0, tasks));
        resultOf(pool.submit(() -> pool.executeAll(batch.subList(tasks, 2 * tasks))));
        drain(pool);
        assertThat(log.stream().sorted().toList()).isEqualTo(Tasks.upTo(2 * tasks));
    }

    @ParameterizedTest(name = "invokeAll: {0}")
    @ValueSource(booleans = {false, true})
    void noOtherSubmittersTaskLandsInsideABatch(boolean invoke) throws Exception {
        RingPool pool = pools.create(1);
        int size = 500;
        List<Runnable> batch = Tasks.logging(size, log);
        List<Callable<Object>> calls = batch.stream().map(Executors::callable).toList();
        Callable<Void> submitter = () -> {
            for (int round = 0; round < 50; round++) {
                if (invoke) {
                    pool.invokeAll(calls);
                } else {
                    pool.executeAll(batch);
                }
            }
            return null;
        };
        Tasks.resultsOf(List.of(pools.outside(submitter), pools.outside(submitter), pools.outside(submitter)));
        drain(pool);

        assertThat(List.copyOf(log))
                .isEqualTo(IntStream.range(0, 3 * 50 * size)
                        .mapToObj(i -> i % size)
                        .toList());
    }

    @ParameterizedTest(name = "from inside: {0}")
    @ValueSource(booleans = {false, true})
    void aBatchThatRacesWithShutdownIsTakenWholeOrNotAtAll(boolean inside) throws Exception {
        for (int round = 0; round < 40; round++) {
            RingPool pool = pools.create(2);
            AtomicInteger runs = new AtomicInteger();
            List<Runnable> batch = Collections.nCopies(100, runs::incrementAndGet);
            CountDownLatch begun = new CountDownLatch(1 + round);
            Callable<Integer> flood = () -> {
                int batches = 0;
                try {
                    for (; batches < 500; batches++) {
                        begun.countDown();
                        pool.executeAll(batch);
                    }
                } catch (RejectedExecutionException e) {
                    assertThat(pool.isShutdown()).isTrue();
                }
                return batches;
            };
            Future<Integer> accepted = inside ? pool.submit(flood) : pools.outside(flood);

            Waits.await(begun);
            int returned = round % 2 == 0 ? pool.shutdownNow().size() : 0;
            drain(pool);

            assertThat(runs.get() + returned).isEqualTo(100 * resultOf(accepted));
        }
    }

    @Test
    void aBatchWithANullIsRefusedWhole() throws Exception {
        RingPool pool = pools.create(1);
        assertThatNullPointerException().isThrownBy(() -> pool.executeAll(null)).withMessageContaining("tasks");
        assertThatNullPointerException().isThrownBy(() -> pool.executeAll(Arrays.asList(() -> log.add(0), null)));
        drain(pool);
        assertThat(log).isEmpty();
    }

    @Test
    void aBatchThatDoesNotFitIsRejectedWholeAndTakesNoRoom() throws Exception {
        RingPool pool = pools.build(RingPool.builder().workers(1).queueCapacity(5));
        Gate gate = pools.hold(pool, 1);
        pool.execute(Tasks.NOTHING);

        assertThatThrownBy(() -> pool.executeAll(Tasks.logging(5, log)))
                .isInstanceOf(RejectedExecutionException.class)
                .hasMessageContainingAll("room for 4", "batch of 5");
        pool.executeAll(Tasks.logging(4, log));

        gate.open();
        drain(pool);
        assertThat(log).containsExactly(0, 1, 2, 3);
    }

    @Test
    void aBatchThatIsCutShortSaysHowManyTasksWentIn() throws Exception {
        RingPool pool = pools.build(
                RingPool.builder().workers(1).queueCapacity(3).whenFull(WhenFull.block(Duration.ofMillis(1))));
        Gate gate = pools.hold(pool, 1);

        assertThatThrownBy(() -> pool.executeAll(Tasks.logging(5, log)))
                .isInstanceOf(RejectedExecutionException.class)
                .hasMessageContaining("the first 3 of 5");

        gate.open();
        drain(pool);
        assertThat(log).containsExactly(0, 1, 2);
    }

    @Test
    void aBatchBringsInAllWorkers() {
        RingPool pool = pools.create(6);
        for (int round = 0; round < 20; round++) {
            CountDownLatch everyone = new CountDownLatch(6);
            pool.executeAll(Collections.nCopies(6, Tasks.meeting(everyone)));
            Waits.await(everyone);
        }
    }
}
