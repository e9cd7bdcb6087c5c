package dev.ringpool.executor.ordering;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringpool.executor.KeyedExecutor;
import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.support.Gate;
import dev.ringpool.executor.support.Pools;
import dev.ringpool.executor.support.Waits;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A call that overflows the stack loses neither a keyed task nor its place. */
class KeyedStackTest {
    private static final int TASKS = 1500;

    @RegisterExtension
    final Pools pools = new Pools();

    private final List<Future<?>> futures = new ArrayList<>();
    private int next;

    /** Takes the step at every depth from the end of the stack up, until it returns true. */
    @SuppressWarnings("InfiniteRecursion") // The overflow ends it.
    private static boolean fromTheEndOfTheStack(Callable<Boolean> step) throws Exception {
        try {
            if (fromTheEndOfTheStack(step)) {
                return true;
            }
        } catch (StackOverflowError e) {
            // This is the deepest frame.
        }
        try {
            return step.call();
        } catch (StackOverflowError | ExecutionException e) {
            return false;
        }
    }

    private void fill(RingPool pool) {
        KeyedExecutor<String> keyed = pool.keyed();
        for (int i = 0; i < TASKS; i++) {
            futures.add(keyed.submit("k", () -> {}));
        }
    }

    @Test
    void aCancelKeepsTheBoundExact() throws Exception {
        RingPool pool = pools.build(RingPool.builder().workers(1).queueCapacity(TASKS));
        Gate worker = pools.hold(pool, 1);
        fill(pool);
        futures.get(next++).cancel(false);
        fromTheEndOfTheStack(() -> next == TASKS || !futures.get(next++).cancel(false));
        worker.open();
        assertThat(pool.awaitIdle(Waits.PATIENCE)).isTrue();

        pools.hold(pool, 1);
        fill(pool);
        assertThat(pool.stats().queued()).isEqualTo(TASKS);
    }

    @Test
    void aWaiterThatRunsTheKeyItselfLosesNoTask() throws Exception {
        RingPool pool =
                pools.build(RingPool.builder().workers(1).queueCapacity(TASKS).maxSpares(0));
        Waits.resultOf(pool.submit(() -> {
            fill(pool);
            futures.get(0).get();
            return fromTheEndOfTheStack(() -> futures.get(TASKS - 1).get() == null);
        }));
        assertThat(pool.awaitIdle(Waits.PATIENCE)).isTrue();
        assertThat(futures).allMatch(Future::isDone);
    }
}
