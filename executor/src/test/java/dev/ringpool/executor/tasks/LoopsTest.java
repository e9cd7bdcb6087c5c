package dev.ringpool.executor.tasks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.support.Heap;
import dev.ringpool.executor.support.Pools;
import dev.ringpool.executor.support.Waits;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@ParameterizedClass
@ValueSource(ints = {1, 4})
class LoopsTest {
    @RegisterExtension
    final Pools pools = new Pools();

    @Parameter
    int workers;

    private RingPool pool;

    @BeforeEach
    void createPool() {
        pool = pools.create(workers);
    }

    @ParameterizedTest
    @CsvSource({
        "2147482647, 2147483647",
        "2147483646, 2147483647",
        "-2147483648, -2147482648",
        "-700, -3",
        "-500, 500",
        "0, 0",
        "2147483647, 2147483647",
        "-2147483648, -2147483648"
    })
    void coversExactlyItsRange(int from, int to) {
        atEachLevel(() -> {
            Visits single = new Visits(to - from);
            pool.parallelFor(from, to, index -> single.accept(index - from));
            single.assertEachOnce();

            Visits ranged = new Visits(to - from);
            pool.parallelForRanges(from, to, (start, end) -> {
                assertThat(start).isLessThan(end);
                IntStream.range(start - from, end - from).forEach(ranged);
            });
            ranged.assertEachOnce();

            // The identity is not neutral here, which shows that it is used once.
            long sum = 7 + LongStream.range(from, to).sum();
            assertThat(pool.<Long>reduce(from, to, 7L, index -> (long) index, Long::sum))
                    .isEqualTo(sum);
            assertThat(pool.reduceLong(from, to, 7, index -> index, Long::sum)).isEqualTo(sum);
            assertThat(pool.reduceDouble(from, to, 7, index -> index, Double::sum))
                    .isEqualTo((double) sum);
        });
    }

    /** A loop takes one path outside the pool, one at the top of a call, and one deep inside it. */
    private void atEachLevel(Runnable check) {
        check.run();
        pool.join(check, check);
        descend(12, check);
    }

    private void descend(int levels, Runnable check) {
        if (levels == 0) {
            check.run();
        } else {
            pool.join(() -> descend(levels - 1, check), () -> {});
        }
    }

    @Test
    void subRangesTileTheWholeOfInt() {
        Queue<int[]> ranges = new ConcurrentLinkedQueue<>();
        pool.parallelForRanges(Integer.MIN_VALUE, Integer.MAX_VALUE, (from, to) -> ranges.add(new int[] {from, to}));
        int next = Integer.MIN_VALUE;
        for (int[] range : ranges.stream()
                .sorted(Comparator.comparingInt(range -> range[0]))
                .toList()) {
            assertThat(range[0]).isEqualTo(next).isLessThan(range[1]);
            next = range[1];
        }
        assertThat(next).isEqualTo(Integer.MAX_VALUE);
    }

    @Test
    @Tag("stress")
    @Timeout(600)
    void reducesTheWholeOfInt() {
        assertThat(pool.reduceLong(Integer.MIN_VALUE, Integer.MAX_VALUE, 0, index -> index, Long::sum))
                .isEqualTo((long) Integer.MIN_VALUE - Integer.MAX_VALUE);
    }

    @ParameterizedTest
    @CsvSource({"1, 0", "-1, -2", "2147483647, -2147483648"})
    void refusesAReversedRange(int from, int to) {
        List<Runnable> loops = List.of(
                () -> pool.parallelFor(from, to, index -> {}),
                () -> pool.parallelForRanges(from, to, (start, end) -> {}),
                () -> pool.reduce(from, to, "", index -> "", String::concat),
                () -> pool.reduceLong(from, to, 0, index -> 0, Long::sum),
                () -> pool.reduceDouble(from, to, 0, index -> 0, Double::sum));
        for (Runnable loop : loops) {
            atEachLevel(() -> assertThatIllegalArgumentException()
                    .isThrownBy(loop::run)
                    .withMessageContaining(from + " to " + to + " is reversed"));
        }
    }

    @Test
    void combinesFromLeftToRight() {
        String expected =
                IntStream.range(0, 600).mapToObj(index -> " " + index).collect(Collectors.joining("", "start", ""));
        for (int round = 0; round < 20; round++) {
            atEachLevel(() -> {
                assertThat(pool.<String>reduce(0, 600, "start", index -> " " + index, String::concat))
                        .isEqualTo(expected);
                assertThat(pool.reduceLong(0, 600, -1, index -> index, (left, right) -> right))
                        .isEqualTo(599);
                assertThat(pool.reduceLong(0, 600, -1, index -> index, (left, right) -> left))
                        .isEqualTo(-1);
                assertThat(pool.reduceDouble(0, 600, -1, index -> index, (left, right) -> right))
                        .isEqualTo(599);
                assertThat(pool.reduceDouble(0, 600, -1, index -> index, (left, right) -> left))
                        .isEqualTo(-1);
            });
        }
    }

    @Test
    void reducesNulls() {
        String first = pool.reduce(
                0,
                1000,
                null,
                index -> index % 400 == 399 ? "at " + index : null,
                (left, right) -> left != null ? left : right);
        assertThat(first).isEqualTo("at 399");
    }

    @Test
    void mapKeepsOrderAndNullsAndReturnsAFixedList() {
        List<Integer> lengths =
                pool.map(Arrays.asList("a", null, "ccc", ""), text -> text == null ? null : text.length());
        assertThat(lengths).containsExactly(1, null, 3, 0).isUnmodifiable();
        assertThat(pool.map(List.of(), item -> item)).isEmpty();
    }

    @Test
    void aLoopAllocatesNothingPerIndex() throws Exception {
        int count = 2_000_000;
        long bytes = Waits.resultOf(pool.submit(() -> {
            pool.reduceLong(0, 100, 0, index -> index, Long::sum);
            long before = Heap.allocatedBy(Thread.currentThread());
            pool.reduceLong(0, count, 0, index -> index, Long::sum);
            pool.reduceDouble(0, count, 0, index -> index, Double::sum);
            pool.parallelFor(0, count, index -> {});
            return Heap.allocatedBy(Thread.currentThread()) - before;
        }));
        assertThat(bytes).isLessThan(count);
    }

    @Test
    void namesANullArgumentEvenForAnEmptyRange() {
        assertThatNullPointerException()
                .isThrownBy(() -> pool.parallelFor(0, 0, null))
                .withMessageContaining("body");
        assertThatNullPointerException()
                .isThrownBy(() -> pool.parallelForRanges(0, 0, null))
                .withMessageContaining("body");
        assertThatNullPointerException()
                .isThrownBy(() -> pool.map(null, item -> item))
                .withMessageContaining("items");
        assertThatNullPointerException()
                .isThrownBy(() -> pool.reduceLong(0, 0, 0, null, Long::sum))
                .withMessageContaining("mapper");
        assertThatNullPointerException()
                .isThrownBy(() -> pool.reduceDouble(0, 0, 0, index -> 0, null))
                .withMessageContaining("combine");
    }
}
