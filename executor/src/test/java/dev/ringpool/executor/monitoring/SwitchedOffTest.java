package dev.ringpool.executor.monitoring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.RingPoolBuilder;
import dev.ringpool.executor.support.Heap;
import dev.ringpool.executor.support.Pools;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class SwitchedOffTest {
    private static final int TASKS = 1_000;
    private static final int SMALLEST_OBJECT = 16;

    @RegisterExtension
    final Pools pools = new Pools();

    /** One task at a time, so that no growing ring is in the figure. */
    private long bytesPerExecute(RingPoolBuilder builder) {
        RingPool pool = pools.build(builder.workers(1));
        AtomicInteger runs = new AtomicInteger();
        Runnable task = runs::incrementAndGet;
        long before = 0;
        for (int i = 1; i <= 2 * TASKS; i++) {
            if (i == TASKS) {
                before = Heap.allocatedBy(Thread.currentThread());
            }
            pool.execute(task);
            while (runs.get() < i) {
                LockSupport.parkNanos(1);
            }
        }
        return (Heap.allocatedBy(Thread.currentThread()) - before) / TASKS;
    }

    @Test
    void aTaskOutsideTheSampleAllocatesNothing() {
        assertThat(bytesPerExecute(RingPool.builder().sampleTimes(100))).isLessThan(SMALLEST_OBJECT);
        assertThat(bytesPerExecute(RingPool.builder().sampleTimes(1))).isGreaterThanOrEqualTo(SMALLEST_OBJECT);
    }

    @Test
    void onlyTaskHooksAndTimingAllocateForATask() {
        RingPoolBuilder watched = RingPool.builder()
                .jmx(true)
                .watchdog(Duration.ofHours(1))
                .onWorkerStart(() -> {})
                .onWorkerStop(() -> {})
                .onTermination(() -> {});
        assertThat(bytesPerExecute(watched)).isLessThan(SMALLEST_OBJECT);
        assertThat(bytesPerExecute(watched.beforeTask(task -> {}))).isGreaterThanOrEqualTo(SMALLEST_OBJECT);
    }
}
