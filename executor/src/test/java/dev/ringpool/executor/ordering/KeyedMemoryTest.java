package dev.ringpool.executor.ordering;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringpool.executor.KeyedExecutor;
import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.WhenFull;
import dev.ringpool.executor.support.Gate;
import dev.ringpool.executor.support.Heap;
import dev.ringpool.executor.support.Pools;
import dev.ringpool.executor.support.Waits;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class KeyedMemoryTest {
    private static final long SLACK_BYTES = 1 << 20;

    @RegisterExtension
    final Pools pools = new Pools();

    @Test
    void tenMillionKeysThatHaveGoneIdleHoldNothing() throws Exception {
        RingPool pool = pools.create(2);
        KeyedExecutor<Integer> keyed = pool.keyed();
        long before = Heap.used();
        // The first 300,000 have a task all at once, which a table that never shrinks would remember in 2 MB.
        pool.pause();
        for (int key = 1; key <= 10_000_000; key++) {
            keyed.execute(key, () -> {});
            if (key >= 300_000 && key % 20_000 == 0) {
                pool.resume();
                assertThat(pool.awaitIdle(Waits.PATIENCE)).isTrue();
            }
        }
        assertThat(pool.stats().completed()).isEqualTo(10_000_000);
        Waits.drain(pool);
        try {
            assertThat(Heap.used() - before).isLessThan(SLACK_BYTES);
        } finally {
            Reference.reachabilityFence(keyed);
        }
    }

    @Test
    void aFutureThatIsKeptDoesNotKeepItsKey() throws Exception {
        RingPool pool = pools.create(1);
        Object key = new Object();
        WeakReference<Object> reference = new WeakReference<>(key);
        Future<?> future = pool.keyed().submit(key, () -> {});
        key = null;
        Heap.awaitCollected("the key", reference);
        assertThat(future).isDone();
    }

    @Test
    void cancelsAndEvictionsDoNotPileUpInAPoolThatIsStuck() throws Exception {
        RingPool pool =
                pools.build(RingPool.builder().workers(1).queueCapacity(4).whenFull(WhenFull.DISCARD_OLDEST));
        KeyedExecutor<Integer> keyed = pool.keyed();
        Gate gate = pools.gate();
        keyed.execute(0, gate);
        gate.awaitArrivals(1);
        keyed.execute(0, () -> {});
        long before = Heap.used();

        for (int i = 1; i <= 100_000; i++) {
            keyed.submit(0, () -> {}).cancel(false);
            keyed.submit(i, () -> {}).cancel(false);
        }
        assertThat(Heap.used() - before).isLessThan(SLACK_BYTES);
        for (int i = 1; i <= 100_000; i++) {
            keyed.execute(0, () -> {});
        }
        assertThat(Heap.used() - before).isLessThan(SLACK_BYTES);
        assertThat(pool.stats().queued()).isEqualTo(4);
    }
}
