package dev.ringpool.executor.ordering;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringpool.executor.KeyedExecutor;
import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.RingPoolBuilder;
import dev.ringpool.executor.WhenFull;
import dev.ringpool.executor.support.Pools;
import dev.ringpool.executor.support.Waits;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicIntegerArray;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Submitters inside and outside the pool race with cancels, waits, every policy and both kinds of shutdown. */
class KeyedRaceTest {
    private static final int KEYS = 3;
    private static final int SUBMITTERS = 3;
    private static final int TASKS = 300;
    private static final List<WhenFull> POLICIES = List.of(
            WhenFull.REJECT,
            WhenFull.BLOCK,
            WhenFull.CALLER_RUNS,
            WhenFull.DISCARD,
            WhenFull.DISCARD_OLDEST,
            WhenFull.handler((task, pool) -> task.run()));

    @RegisterExtension
    final Pools pools = new Pools();

    @Test
    void noTaskIsLostOrRunOutOfTurn() {
        play(0, 140);
    }

    @Test
    @Tag("stress")
    void noTaskIsLostOrRunOutOfTurnInManyRounds() {
        play(140, 3_000);
    }

    private void play(int fromSeed, int toSeed) {
        for (int seed = fromSeed; seed < toSeed; seed++) {
            try {
                new Round(seed).play();
            } catch (Exception | AssertionError e) {
                throw new AssertionError("Seed " + seed + " failed.", e);
            }
        }
    }

    private final class Round {
        private final Random random;
        private final RingPool pool;
        private final KeyedExecutor<Integer> keyed;
        private final CountDownLatch halfway;
        private final Queue<Future<?>> accepted = new ConcurrentLinkedQueue<>();
        private final Queue<String> faults = new ConcurrentLinkedQueue<>();
        private final AtomicIntegerArray running = new AtomicIntegerArray(KEYS);

        /** Plain, since the key orders its tasks. */
        private final int[][] lastIds = new int[KEYS][SUBMITTERS];

        Round(int seed) {
            random = new Random(seed);
            RingPoolBuilder builder =
                    RingPool.builder().workers(1 + random.nextInt(3)).maxSpares(random.nextInt(3));
            int policy = seed % (POLICIES.size() + 1);
            if (policy < POLICIES.size()) {
                builder.queueCapacity(1 + random.nextInt(20)).whenFull(POLICIES.get(policy));
            }
            pool = pools.build(builder);
            keyed = pool.keyed();
            halfway = new CountDownLatch(1 + random.nextInt(SUBMITTERS * TASKS));
        }

        void play() throws Exception {
            CountDownLatch inside = new CountDownLatch(1);
            Callable<Void> nested = submitter(0, random.nextLong());
            List<Future<?>> submitters = new ArrayList<>(List.of(pool.submit(() -> {
                inside.countDown();
                return nested.call();
            })));
            Waits.await(inside);
            for (int submitter = 1; submitter < SUBMITTERS; submitter++) {
                submitters.add(pools.outside(submitter(submitter, random.nextLong())));
            }
            Waits.await(halfway);
            List<Runnable> returned = random.nextBoolean() ? pool.shutdownNow() : List.of();
            pool.shutdown();
            for (Runnable task : returned) {
                // A future that is done here was cancelled by its submitter, and not run as well.
                Future<?> future = (Future<?>) task;
                assertThat(future.cancel(false) || future.isCancelled()).isTrue();
            }
            for (Future<?> submitter : submitters) {
                Waits.resultOf(submitter);
            }
            Waits.drain(pool);
            assertThat(faults).isEmpty();
            assertThat(accepted).allMatch(Future::isDone);
        }

        private Callable<Void> submitter(int submitter, long seed) {
            Random own = new Random(seed);
            return () -> {
                for (int id = 1; id <= TASKS; id++) {
                    try {
                        submit(own.nextInt(KEYS), submitter, id, own.nextInt(20));
                    } catch (RejectedExecutionException | CancellationException | InterruptedException expected) {
                        // The policy, or the shutdown.
                    }
                    halfway.countDown();
                }
                return null;
            };
        }

        private void submit(int key, int submitter, int id, int choice)
                throws InterruptedException, ExecutionException {
            Future<?> future = keyed.submit(key, () -> {
                if (running.incrementAndGet(key) != 1 || lastIds[key][submitter] >= id) {
                    faults.add("task " + id + " of submitter " + submitter + " ran out of turn for key " + key);
                }
                lastIds[key][submitter] = id;
                running.decrementAndGet(key);
            });
            accepted.add(future);
            if (choice < 3) {
                future.cancel(false);
            } else if (choice == 3) {
                future.get();
            }
        }
    }
}
