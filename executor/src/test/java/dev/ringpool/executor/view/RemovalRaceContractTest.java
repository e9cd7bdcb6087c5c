package dev.ringpool.executor.view;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringpool.executor.support.Gate;
import dev.ringpool.executor.support.Outsider;
import dev.ringpool.executor.support.Waits;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whoever gets a task out of the queue runs it, so each has to run exactly once. */
@Tag("tiny-rings")
class RemovalRaceContractTest extends ViewContract {
    private static final int WORKERS = 3;
    private static final int ROUND = 2_047;
    private static final int LEAST_TAKEN = 2_000;

    private final AtomicInteger taken = new AtomicInteger();

    /** A tree of tiny tasks, which puts them into the workers' own rings too. */
    private static final class Tree {
        final ThreadPoolExecutor executor;
        final AtomicIntegerArray runs = new AtomicIntegerArray(ROUND);
        final AtomicInteger left = new AtomicInteger(ROUND);

        Tree(ThreadPoolExecutor executor) {
            this.executor = executor;
        }

        void add(int node) {
            Runnable task = () -> {
                for (int child = 2 * node + 1; child <= 2 * node + 2 && child < ROUND; child++) {
                    add(child);
                }
                runs.incrementAndGet(node);
                left.decrementAndGet();
            };
            if (node % 3 == 0) {
                executor.submit(task);
            } else {
                executor.execute(task);
            }
            if (node % 16 == 0) {
                executor.submit(() -> {}).cancel(false);
            }
        }
    }

    private void takeSome(ThreadPoolExecutor executor, SplittableRandom random) {
        List<Runnable> mine = new ArrayList<>();
        switch (random.nextInt(3)) {
            case 0 -> executor.getQueue().drainTo(mine, 1 + random.nextInt(16));
            case 1 -> executor.purge();
            default -> {
                Object[] waiting = executor.getQueue().toArray();
                if (waiting.length > 0
                        && waiting[random.nextInt(waiting.length)] instanceof Runnable task
                        && executor.remove(task)) {
                    mine.add(task);
                }
            }
        }
        taken.addAndGet(mine.size());
        mine.forEach(Runnable::run);
    }

    @ParameterizedTest
    @ValueSource(ints = {UNBOUNDED, 64})
    void eachTaskGoesToAWorkerOrToARemover(int capacity) throws Exception {
        ThreadPoolExecutor executor = executor(WORKERS, capacity);
        executor.setRejectedExecutionHandler(new ThreadPoolExecutor.CallerRunsPolicy());
        AtomicBoolean over = new AtomicBoolean();
        List<Outsider<Object>> removers = new ArrayList<>();
        for (int seed = 0; seed < 2; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            removers.add(pools.outside(() -> {
                while (!over.get() && !Thread.currentThread().isInterrupted()) {
                    takeSome(executor, random);
                }
                return null;
            }));
        }

        List<Tree> trees = new ArrayList<>();
        while (trees.size() < 20 || taken.get() < LEAST_TAKEN) {
            Tree tree = new Tree(executor);
            trees.add(tree);
            tree.add(0);
            Waits.until("every task has run", () -> tree.left.get() <= 0);
        }
        over.set(true);
        for (Future<?> remover : removers) {
            remover.get();
        }

        if (capacity != UNBOUNDED) {
            assertHasExactly(capacity, executor);
        }
        Waits.drain(executor);
        for (Tree tree : trees) {
            assertThat(IntStream.range(0, ROUND).filter(node -> tree.runs.get(node) != 1))
                    .isEmpty();
        }
    }

    private void assertHasExactly(int capacity, ThreadPoolExecutor executor) {
        Waits.until("the queue is empty", executor.getQueue()::isEmpty);
        Gate gate = pools.hold(executor, WORKERS);
        int accepted = 0;
        while (accepted <= capacity && executor.getQueue().offer(() -> {})) {
            accepted++;
        }
        gate.open();
        assertThat(accepted).isEqualTo(capacity);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aDrainThatRacesWithShutdownLosesNothingAndLetsThePoolEnd(boolean now) throws Exception {
        for (int round = 0; round < 40; round++) {
            ThreadPoolExecutor executor = executor(2, UNBOUNDED);
            Gate gate = pools.hold(executor, 2);
            AtomicIntegerArray runs = new AtomicIntegerArray(500);
            IntStream.range(0, runs.length()).forEach(i -> executor.execute(() -> runs.incrementAndGet(i)));
            Outsider<List<Runnable>> drain = pools.outside(() -> {
                List<Runnable> drained = new ArrayList<>();
                gate.open();
                executor.getQueue().drainTo(drained);
                if (kind == Kind.THREAD_POOL_EXECUTOR) {
                    // After shutdown its workers test the queue and then wait on it, so a drain in between strands
                    // them. A purge wakes them. The view has to end without one.
                    executor.purge();
                }
                return drained;
            });

            if (now) {
                executor.shutdownNow().forEach(Runnable::run);
            }
            Waits.drain(executor);
            drain.get().forEach(Runnable::run);

            assertThat(IntStream.range(0, runs.length()).filter(i -> runs.get(i) != 1))
                    .isEmpty();
        }
    }
}
