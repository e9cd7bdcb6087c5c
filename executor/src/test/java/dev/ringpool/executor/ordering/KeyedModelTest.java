package dev.ringpool.executor.ordering;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringpool.executor.KeyedExecutor;
import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.RingPoolStats;
import dev.ringpool.executor.WhenFull;
import dev.ringpool.executor.support.Pools;
import dev.ringpool.executor.support.Waits;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Random calls on a paused pool, which runs its backlog now and then, beside a list of the tasks that should wait. */
class KeyedModelTest {
    private static final int KEYS = 4;
    private static final List<WhenFull> POLICIES = List.of(WhenFull.REJECT, WhenFull.DISCARD, WhenFull.DISCARD_OLDEST);

    @RegisterExtension
    final Pools pools = new Pools();

    private record Task(int key, int id, Future<?> future) {}

    @Test
    void thePoolDoesWhatThePlainModelDoes() {
        for (int seed = 0; seed < 150; seed++) {
            try {
                new Run(new Random(seed)).play();
            } catch (Exception | AssertionError e) {
                throw new AssertionError("Seed " + seed + " failed.", e);
            }
        }
    }

    private static List<List<Integer>> listPerKey() {
        return Stream.<List<Integer>>generate(ArrayList::new).limit(KEYS).toList();
    }

    private final class Run {
        private final Random random;
        private final int capacity;
        private final WhenFull whenFull;
        private final RingPool pool;
        private final KeyedExecutor<Integer> keyed;
        private final List<List<Integer>> ran = listPerKey();

        // The model.
        private final List<Task> waiting = new ArrayList<>();
        private final List<List<Integer>> expected = listPerKey();
        private long submitted;
        private long removed;

        Run(Random random) {
            this.random = random;
            capacity = 1 + random.nextInt(12);
            whenFull = POLICIES.get(random.nextInt(POLICIES.size()));
            pool = pools.build(RingPool.builder()
                    .workers(1 + random.nextInt(3))
                    .queueCapacity(capacity)
                    .whenFull(whenFull));
            keyed = pool.keyed();
        }

        void play() throws InterruptedException {
            pool.pause();
            for (int id = 0; id < 120; id++) {
                int choice = random.nextInt(40);
                if (choice == 0) {
                    pool.resume();
                    assertThat(pool.awaitIdle(Waits.PATIENCE)).isTrue();
                    pool.pause();
                    expectAllToHaveRun();
                } else if (choice < 10 && !waiting.isEmpty()) {
                    waiting.remove(random.nextInt(waiting.size())).future.cancel(false);
                    removed++;
                } else {
                    submit(random.nextInt(KEYS), id);
                }
                assertThat(pool.stats())
                        .returns((long) waiting.size(), RingPoolStats::queued)
                        .returns(submitted, RingPoolStats::submitted)
                        .returns(removed, RingPoolStats::removed);
            }
            if (random.nextBoolean()) {
                expectAllToBeReturned(pool.shutdownNow());
            }
            Waits.drain(pool);
            expectAllToHaveRun();
        }

        private void submit(int key, int id) {
            Runnable task = () -> ran.get(key).add(id);
            boolean full = waiting.size() == capacity;
            if (full && whenFull.equals(WhenFull.REJECT)) {
                assertThatThrownBy(() -> keyed.execute(key, task)).isInstanceOf(RejectedExecutionException.class);
            } else if (full && whenFull.equals(WhenFull.DISCARD)) {
                assertThat(keyed.submit(key, task)).isCancelled();
            } else {
                Future<?> future = keyed.submit(key, task);
                if (full) {
                    expectEviction();
                }
                waiting.add(new Task(key, id, future));
                submitted++;
            }
        }

        /** Any key may lose a task, but only its oldest. */
        private void expectEviction() {
            List<Task> evicted =
                    waiting.stream().filter(task -> task.future.isCancelled()).toList();
            assertThat(evicted).hasSize(1);
            assertThat(waitingFor(evicted.get(0).key)).first().isSameAs(evicted.get(0).future);
            waiting.removeAll(evicted);
            removed++;
        }

        private List<Object> waitingFor(int key) {
            return waiting.stream()
                    .filter(task -> task.key == key)
                    .<Object>map(Task::future)
                    .toList();
        }

        private void expectAllToHaveRun() {
            waiting.forEach(task -> expected.get(task.key).add(task.id));
            waiting.clear();
            assertThat(ran).isEqualTo(expected);
        }

        private void expectAllToBeReturned(List<Runnable> returned) {
            assertThat(returned).hasSameSizeAs(waiting);
            for (int key = 0; key < KEYS; key++) {
                List<Object> ofKey = waitingFor(key);
                assertThat(returned.stream().filter(ofKey::contains).toList()).isEqualTo(ofKey);
            }
            waiting.clear();
        }
    }
}
