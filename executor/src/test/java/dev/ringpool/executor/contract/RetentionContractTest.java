package dev.ringpool.executor.contract;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringpool.executor.support.Gate;
import dev.ringpool.executor.support.Heap;
import dev.ringpool.executor.support.Waits;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A pool and its futures let go of what they no longer need. */
class RetentionContractTest extends SharedContract {
    private final List<WeakReference<Object>> watched = new CopyOnWriteArrayList<>();

    private <T> T watch(T object) {
        watched.add(new WeakReference<>(object));
        return object;
    }

    /** A lambda that captures nothing is never collected, so this one captures the latch. */
    private Runnable watchedTask(CountDownLatch done) {
        return watch(done::countDown);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void anIdlePoolHoldsNoFinishedTaskFutureOrResult(int workers) throws Exception {
        ExecutorService pool = fixed(workers);
        runTasksOfEveryKind(pool, workers);
        Heap.awaitCollected("every task, future and result", watched);
        assertThat(pool.isShutdown()).isFalse();
    }

    private void runTasksOfEveryKind(ExecutorService pool, int workers) throws Exception {
        Gate gate = pools.hold(pool, workers);
        CountDownLatch done = new CountDownLatch(3 * 300);
        Collections.nCopies(5000, Tasks.NOTHING).forEach(pool::execute);
        for (int i = 0; i < 300; i++) {
            pool.execute(watchedTask(done));
            watch(pool.submit(watchedTask(done), watch(new Object())));
            watch(pool.submit(Tasks.throwing(watch(new IOException()))));
            watch(pool.submit(Tasks.NOTHING)).cancel(false);
            pool.execute(() -> pool.execute(watchedTask(done)));
        }
        gate.open();
        Waits.await(done);
        List<Callable<Object>> batch = Collections.nCopies(10, () -> watch(new Object()));
        pool.invokeAll(batch).forEach(this::watch);
        pool.invokeAny(batch);
    }

    @Test
    void aFutureThatIsKeptLetsGoOfItsTask() throws Exception {
        ExecutorService pool = fixed(1);
        Future<?> finished = pool.submit(watchedTask(new CountDownLatch(1)));
        pools.hold(pool, 1);
        Future<?> cancelledInTheQueue = pool.submit(watchedTask(new CountDownLatch(1)), watch(new Object()));
        cancelledInTheQueue.cancel(false);

        Heap.awaitCollected("both tasks", watched);
        assertThat(List.of(finished, cancelledInTheQueue)).allMatch(Future::isDone);
    }
}
