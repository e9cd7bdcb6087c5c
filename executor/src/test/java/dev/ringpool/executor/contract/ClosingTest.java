package dev.ringpool.executor.contract;

import static dev.ringpool.executor.support.Waits.resultOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.support.Pools;
import dev.ringpool.executor.support.Waits;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Where close() does better than wait for ever. For the rest see {@link CloseContractTest}. */
class ClosingTest {
    @RegisterExtension
    final Pools pools = new Pools();

    @Test
    void aTaskThatClosesItsOwnPoolDoesNotWaitForItself() throws Exception {
        RingPool pool = pools.create(1);
        Future<Future<String>> closer = pool.submit(() -> {
            Future<String> behind = pool.submit(() -> "ran");
            pool.close();
            return behind;
        });
        assertThat(resultOf(resultOf(closer))).isEqualTo("ran");
        Waits.until("the pool terminates", pool::isTerminated);
    }

    @Test
    void anInterruptedCloseCancelsTheFuturesThatItDrops() {
        RingPool pool = pools.create(1);
        pools.hold(pool, 1);
        Future<?> dropped = pool.submit(Tasks.NOTHING);

        Thread.currentThread().interrupt();
        pool.close();

        assertThat(Thread.interrupted()).isTrue();
        assertThat(dropped).isCancelled();
    }

    @Test
    void shutdownTriesAgainToStartAWorkerForTasksThatHaveNone() {
        AtomicBoolean broken = new AtomicBoolean(true);
        RingPool pool = pools.track(RingPool.create(1, body -> broken.get() ? null : new Thread(body)));
        Future<?> stranded = pool.submit(Tasks.NOTHING);
        broken.set(false);
        pool.close();
        assertThat(stranded).isDone().isNotCancelled();
    }
}
