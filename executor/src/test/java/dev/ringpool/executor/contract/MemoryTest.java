package dev.ringpool.executor.contract;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.RingPoolBuilder;
import dev.ringpool.executor.support.Gate;
import dev.ringpool.executor.support.Heap;
import dev.ringpool.executor.support.Pools;
import dev.ringpool.executor.support.Waits;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a pool allocates and holds. */
class MemoryTest {
    private static final int KB = 1024;

    /** Fits the first ring, so that a steady state needs no larger one. */
    private static final int WAVE = 500;

    private static final int WAVES = 200;

    /** Leaves room for a call site that links late, and is far below the smallest object for each task. */
    private static final double NOISE_PER_TASK = 0.5;

    @RegisterExtension
    final Pools pools = new Pools();

    private final AtomicInteger pending = new AtomicInteger();
    private final Runnable task = pending::decrementAndGet;

    @ParameterizedTest(name = "{0} workers, bounded: {1}")
    @CsvSource({"1, false", "2, false", "2, true"})
    void executeAllocatesNothing(int workers, boolean bounded) {
        RingPoolBuilder builder = RingPool.builder().workers(workers);
        RingPool pool = pools.build(bounded ? builder.queueCapacity(2 * WAVE) : builder);
        assertThat(bytesPerTask(pool, () -> repeat(pool::execute))).isLessThan(NOISE_PER_TASK);
    }

    @Test
    void executeFromAWorkerAllocatesNothing() {
        RingPool pool = pools.create(2);
        Consumer<Runnable> execute = pool::execute;
        Runnable parent = () -> repeat(execute);
        assertThat(bytesPerTask(pool, () -> pool.execute(parent))).isLessThan(NOISE_PER_TASK);
    }

    @Test
    void submitAllocatesOneObjectOfAtMostFortyBytes() {
        RingPool pool = pools.create(2);
        Callable<Object> callable = Executors.callable(task);
        Consumer<Runnable> submitCallable = unused -> pool.submit(callable);
        assertThat(bytesPerTask(pool, () -> repeat(pool::submit))).isBetween(16.0, 40 + NOISE_PER_TASK);
        assertThat(bytesPerTask(pool, () -> repeat(submitCallable))).isBetween(16.0, 40 + NOISE_PER_TASK);
    }

    private void repeat(Consumer<Runnable> submit) {
        for (int i = 0; i < WAVE; i++) {
            submit.accept(task);
        }
    }

    /** Counts the submitter's bytes and the workers'. */
    private double bytesPerTask(RingPool pool, Runnable wave) {
        pool.prestart();
        runWaves(wave);
        List<Thread> threads = new ArrayList<>(Pools.threadsOf(pool));
        threads.add(Thread.currentThread());
        long before = threads.stream().mapToLong(Heap::allocatedBy).sum();
        runWaves(wave);
        return (threads.stream().mapToLong(Heap::allocatedBy).sum() - before) / (double) (WAVES * WAVE);
    }

    private void runWaves(Runnable wave) {
        for (int i = 0; i < WAVES; i++) {
            pending.set(WAVE);
            wave.run();
            Waits.until("the wave has run", () -> pending.get() == 0);
        }
    }

    @Test
    void aPoolWithEightRunningWorkersHoldsUnderHalfAMegabyte() {
        pools.create(8).prestart();
        // Several pools, so that what else happens on the heap weighs little.
        int count = 8;
        long before = Heap.used();
        for (int i = 0; i < count; i++) {
            pools.hold(pools.create(8), 8);
        }
        assertThat((Heap.used() - before) / count).isLessThan(512 * KB);
    }

    @Test
    void aHighBoundCostsNothingInAdvance() {
        RingPoolBuilder builder = RingPool.builder().workers(32_767).queueCapacity(Integer.MAX_VALUE);
        pools.build(builder);
        long before = Heap.allocatedBy(Thread.currentThread());
        pools.build(builder);
        assertThat(Heap.allocatedBy(Thread.currentThread()) - before).isLessThan(512 * KB);
    }

    @ParameterizedTest(name = "from inside: {0}")
    @ValueSource(booleans = {false, true})
    void aBurstOfMillionsIsAcceptedAndItsMemoryComesBack(boolean inside) {
        int burst = 3_000_000;
        RingPool pool = pools.create(2);
        Gate gate = pools.hold(pool, inside ? 1 : 2);
        long before = Heap.used();
        pending.set(burst);
        Runnable flood = () -> Collections.nCopies(burst, task).forEach(pool::execute);
        if (inside) {
            pool.execute(() -> {
                flood.run();
                gate.run();
            });
            gate.awaitArrivals(2);
        } else {
            flood.run();
        }
        assertThat(Heap.used() - before).isGreaterThan(3L * burst);

        gate.open();

        Waits.until("the burst has run", () -> pending.get() == 0);
        Waits.until(
                "the workers sleep for good",
                () -> Pools.threadsOf(pool).stream().allMatch(worker -> worker.getState() == Thread.State.WAITING));
        // The last ring alone takes four times this.
        Waits.until("the memory is back", () -> Heap.used() - before < 1024 * KB);
    }
}
