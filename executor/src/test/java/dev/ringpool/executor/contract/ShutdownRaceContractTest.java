package dev.ringpool.executor.contract;

import static dev.ringpool.executor.support.Waits.drain;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringpool.executor.support.Gate;
import dev.ringpool.executor.support.Waits;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A submit that races with shutdown ends in exactly one way: the task runs, is rejected, or is returned. */
@Tag(Tasks.TINY_RINGS)
class ShutdownRaceContractTest extends SharedContract {
    private static final int ROUNDS = 24;

    /** Keeps a round short on a machine that is slow to get to the shutdown. */
    private static final int MOST_TASKS = 3000;

    /** Counts how often it has met any end. */
    private static final class Task implements Runnable {
        final AtomicInteger ends = new AtomicInteger();
        final Runnable work;

        Task(Runnable work) {
            this.work = work;
        }

        @Override
        public void run() {
            ends.incrementAndGet();
            work.run();
        }
    }

    private static final class Race {
        final ExecutorService pool;
        final Queue<Task> offered = new ConcurrentLinkedQueue<>();
        final AtomicInteger count = new AtomicInteger();
        final CountDownLatch timeToShutDown;

        Race(ExecutorService pool, int headStart) {
            this.pool = pool;
            this.timeToShutDown = new CountDownLatch(headStart);
        }

        /** Offers a task that offers two more. Returns false once there is no point in going on. */
        boolean offer(int depth) {
            Task task = new Task(() -> {
                if (depth > 0 && offer(depth - 1)) {
                    offer(depth - 1);
                }
            });
            offered.add(task);
            timeToShutDown.countDown();
            try {
                pool.execute(task);
                return count.incrementAndGet() < MOST_TASKS;
            } catch (RejectedExecutionException e) {
                task.ends.incrementAndGet();
                return false;
            }
        }
    }

    @ParameterizedTest(name = "{0} workers, shutdownNow: {1}")
    @CsvSource({"1, false", "1, true", "3, false", "3, true"})
    void everyTaskMeetsOneEnd(int workers, boolean now) throws Exception {
        Random random = new Random(workers);
        for (int round = 0; round < ROUNDS; round++) {
            Race race = new Race(fixed(workers), random.nextInt(1 << (round % 12)));
            // ThreadPoolExecutor can strand queued tasks if it is shut down while its first threads are starting.
            if (race.pool instanceof ThreadPoolExecutor reference) {
                reference.prestartAllCoreThreads();
            }
            int depth = round % 4;
            Callable<Void> flood = () -> {
                while (race.offer(depth)) {}
                return null;
            };
            List<Future<Void>> submitters = List.of(pools.outside(flood), pools.outside(flood));

            Waits.await(race.timeToShutDown);
            if (now) {
                race.pool.shutdownNow().forEach(task -> ((Task) task).ends.incrementAndGet());
            }
            drain(race.pool);
            Tasks.resultsOf(submitters);

            assertThat(race.offered.stream().map(task -> task.ends.get()).distinct())
                    .containsExactly(1);
        }
    }

    @Test
    void aTaskThatShutdownNowDoesNotReturnIsInterrupted() throws Exception {
        for (int round = 0; round < 100; round++) {
            ExecutorService pool = fixed(2);
            if (round % 2 == 0) {
                pool.submit(Tasks.NOTHING).get();
            }
            Gate gate = pools.gate();
            Collections.nCopies(3, gate).forEach(pool::execute);

            int returned = pool.shutdownNow().size();

            drain(pool);
            assertThat(gate.interrupts()).isEqualTo(3 - returned);
        }
    }
}
