package dev.ringpool.executor.tasks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.RingPoolBuilder;
import dev.ringpool.executor.WhenFull;
import dev.ringpool.executor.support.Pools;
import dev.ringpool.executor.support.Waits;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Whatever the pool, the window and the failures, a consumer sees what it would see of {@code Stream.map}. */
class MapInOrderModelTest {
    private static final int JOBS_PER_POOL = 8;
    private static final int LONGEST = 120;

    @RegisterExtension
    final Pools pools = new Pools();

    /** An index of {@code length} or more stands for "never". */
    record Job(int length, int window, int sourceFailsAt, int functionFailsAt, int slowEvery, int wanted) {
        static Job random(SplittableRandom random) {
            int length = random.nextInt(LONGEST);
            return new Job(
                    length,
                    1 + random.nextInt(1 << random.nextInt(10)),
                    random.nextInt(3 * length + 1),
                    random.nextInt(3 * length + 1),
                    5 + random.nextInt(40),
                    random.nextInt(3 * length + 1));
        }

        /** Returns each result, and then the message of the failure if there is one. */
        List<String> observe(BiFunction<Stream<Integer>, Function<Integer, String>, Stream<String>> map) {
            List<String> seen = new ArrayList<>();
            AtomicIntegerArray calls = new AtomicIntegerArray(length);
            Thread consumer = Thread.currentThread();
            Stream<Integer> source = IntStream.range(0, length).boxed().peek(item -> {
                assertThat(Thread.currentThread()).as("the reader").isSameAs(consumer);
                assertThat(item - seen.size()).as("other items in flight").isLessThan(window);
                if (item == sourceFailsAt) {
                    throw new IllegalStateException("source " + item);
                }
            });
            try (Stream<String> results = map.apply(source, item -> apply(item, calls))) {
                for (Iterator<String> each = results.iterator(); seen.size() < wanted && each.hasNext(); ) {
                    seen.add(each.next());
                }
            } catch (IllegalStateException failure) {
                seen.add(failure.getMessage());
            }
            return seen;
        }

        private String apply(int item, AtomicIntegerArray calls) {
            if (item % slowEvery == 0) {
                LockSupport.parkNanos(20_000);
            }
            if (item == functionFailsAt) {
                throw new IllegalStateException("function " + item);
            }
            return item % 7 == 3 ? null : "item " + item + ", call " + calls.incrementAndGet(item);
        }
    }

    static LongStream seeds() {
        return LongStream.range(0, 40);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void matchesASequentialMap(long seed) throws Exception {
        SplittableRandom random = new SplittableRandom(seed);
        RingPool pool = pools.build(randomPool(random));
        for (int count = 0; count < JOBS_PER_POOL; count++) {
            Job job = Job.random(random);
            BiFunction<Stream<Integer>, Function<Integer, String>, Stream<String>> onPool =
                    (source, function) -> pool.mapInOrder(source, job.window(), function);

            List<String> seen =
                    random.nextBoolean() ? job.observe(onPool) : Waits.resultOf(pool.submit(() -> job.observe(onPool)));

            assertThat(seen).as("%s on %s", job, pool).isEqualTo(job.observe(Stream::map));
        }
    }

    private static RingPoolBuilder randomPool(SplittableRandom random) {
        RingPoolBuilder builder = RingPool.builder()
                .workers(1 + random.nextInt(4))
                .strictOrder(random.nextInt(4) == 0)
                .recordTimes(random.nextInt(4) == 0);
        if (random.nextInt(4) == 0) {
            builder.maxSpares(0);
        }
        if (random.nextBoolean()) {
            builder.queueCapacity(1 + random.nextInt(8))
                    .whenFull(random.nextBoolean() ? WhenFull.BLOCK : WhenFull.CALLER_RUNS);
        }
        return builder;
    }
}
