package dev.ringpool.executor.contract;

import static dev.ringpool.executor.support.Waits.drain;
import static dev.ringpool.executor.support.Waits.resultOf;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringpool.executor.support.Gate;
import dev.ringpool.executor.support.Waits;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every task runs once, and in an order that callers can rely on. */
@Tag(Tasks.TINY_RINGS)
class OrderContractTest extends SharedContract {
    @Test
    void oneWorkerStartsTasksInTheOrderOfSubmission() throws Exception {
        ExecutorService pool = fixed(1);
        List<Integer> log = new ArrayList<>();
        Tasks.logging(20_000, log).forEach(pool::execute);
        drain(pool);
        assertThat(log).isEqualTo(Tasks.upTo(20_000));
    }

    @Test
    void oneWorkerKeepsThatOrderForNestedTasksAmongOutsideOnes() throws Exception {
        ExecutorService pool = fixed(1);
        List<Integer> log = new ArrayList<>();
        CountDownLatch done = new CountDownLatch(15_000);
        class Numberer {
            private int next;

            synchronized void submit(int descendants) {
                int number = next++;
                pool.execute(() -> {
                    log.add(number);
                    if (descendants > 0) {
                        submit(descendants - 1);
                    }
                    done.countDown();
                });
            }
        }
        Numberer numberer = new Numberer();
        for (int i = 0; i < 5000; i++) {
            numberer.submit(2);
        }
        Waits.await(done);
        assertThat(log).isEqualTo(Tasks.upTo(15_000));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 8})
    void everyTaskOfManySubmittersAndTheirChildrenRunsOnce(int workers) throws Exception {
        ExecutorService pool = fixed(workers);
        int each = 10_000;
        AtomicIntegerArray runs = new AtomicIntegerArray(4 * 2 * each);
        CountDownLatch done = new CountDownLatch(runs.length());
        for (int submitter = 0; submitter < 4; submitter++) {
            int first = submitter * each;
            pools.outside(() -> {
                for (int i = first; i < first + each; i++) {
                    int slot = 2 * i;
                    pool.execute(() -> {
                        pool.execute(() -> {
                            runs.incrementAndGet(slot + 1);
                            done.countDown();
                        });
                        runs.incrementAndGet(slot);
                        done.countDown();
                    });
                }
                return null;
            });
        }
        Waits.await(done);
        drain(pool);
        assertThat(IntStream.range(0, runs.length()).filter(slot -> runs.get(slot) != 1))
                .isEmpty();
    }

    @Test
    void noMoreTasksRunAtOnceThanThereAreWorkers() throws Exception {
        ExecutorService pool = fixed(3);
        Gate gate = pools.hold(pool, 3);
        Future<?> fourth = pool.submit(Tasks.NOTHING);
        assertThatThrownBy(() -> fourth.get(20, MILLISECONDS)).isInstanceOf(TimeoutException.class);
        gate.open();
        resultOf(fourth);
    }

    /** In a first-in, first-out pool this cannot deadlock, and programs that write results in order count on it. */
    @ParameterizedTest(name = "{0} workers, submitted by {1}")
    @CsvSource({"2, an outsider", "4, an outsider", "2, a worker", "4, a worker", "2, an outsider with children"})
    void aTaskMayWaitForOneThatWasSubmittedBeforeIt(int workers, String submitter) throws Exception {
        ExecutorService pool = fixed(workers);
        Runnable extra = submitter.endsWith("children") ? () -> pool.execute(Tasks.NOTHING) : Tasks.NOTHING;
        for (int round = 0; round < 4; round++) {
            Gate gate = pools.hold(pool, workers - 1);
            Future<CountDownLatch> last;
            if (submitter.equals("a worker")) {
                last = pool.submit(() -> submitTakingTurns(pool, extra));
                resultOf(last);
            } else {
                Gate lastWorker = pools.hold(pool, 1);
                last = CompletableFuture.completedFuture(submitTakingTurns(pool, extra));
                lastWorker.open();
            }
            gate.open();
            Waits.await(last.get());
        }
    }

    /** Returns a latch that opens when the last task has had its turn. */
    private static CountDownLatch submitTakingTurns(ExecutorService pool, Runnable extra) {
        // Empty tasks come first, so that the workers take the others in batches.
        Collections.nCopies(5000, Tasks.NOTHING).forEach(pool::execute);
        CountDownLatch previous = new CountDownLatch(0);
        for (int i = 0; i < 800; i++) {
            CountDownLatch turn = previous;
            CountDownLatch done = new CountDownLatch(1);
            // A slow task gives the other workers time to get stuck behind it.
            long nanos = i % 200 == 0 ? MILLISECONDS.toNanos(2) : 0;
            pool.submit(() -> {
                turn.await();
                LockSupport.parkNanos(nanos);
                extra.run();
                done.countDown();
                return null;
            });
            previous = done;
        }
        return previous;
    }

    @Test
    void aLongChainOfTasksThatEachGetTheOneBeforeFinishes() throws Exception {
        ExecutorService pool = fixed(4);
        Gate gate = pools.hold(pool, 4);
        Collections.nCopies(10_000, Tasks.NOTHING).forEach(pool::execute);
        Future<Integer> last = pool.submit(() -> 0);
        for (int i = 0; i < 5000; i++) {
            Future<Integer> previous = last;
            last = pool.submit(() -> previous.get() + 1);
        }
        gate.open();
        assertThat(resultOf(last)).isEqualTo(5000);
    }
}
