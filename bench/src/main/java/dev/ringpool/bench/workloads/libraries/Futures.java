package dev.ringpool.bench.workloads.libraries;

import dev.ringpool.bench.api.Checks;
import dev.ringpool.bench.api.Trial;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.stream.LongStream;

/** The two shapes of {@link CompletableFuture} code: many short chains from outside, and a recursion from within. */
final class Futures {
    private static final int CHAINS = 10_000;
    private static final int LEAVES = 1 << 14;
    private static final int LEAF_LENGTH = 16;

    private Futures() {}

    static Trial chains(Executor pool) {
        return () -> {
            List<CompletableFuture<Long>> chains = new ArrayList<>(CHAINS);
            for (long number = 0; number < CHAINS; number++) {
                long start = number;
                chains.add(CompletableFuture.supplyAsync(() -> start, pool)
                        .thenApplyAsync(value -> value + 1, pool)
                        .thenApplyAsync(value -> value * 2, pool));
            }
            long sum = 0;
            for (CompletableFuture<Long> chain : chains) {
                sum += chain.get();
            }
            Checks.expect("sum of results", CHAINS * (CHAINS + 1L), sum);
            return CHAINS;
        };
    }

    static Trial sum(Executor pool) {
        long[] values = LongStream.rangeClosed(1, (long) LEAVES * LEAF_LENGTH).toArray();
        long expected = LongStream.of(values).sum();
        return () -> {
            Checks.expect("sum", expected, sum(pool, values, 0, values.length).get());
            return LEAVES;
        };
    }

    /** Each half is split further by a task of its own, and no task waits for another. */
    private static CompletableFuture<Long> sum(Executor pool, long[] values, int from, int to) {
        if (to - from <= LEAF_LENGTH) {
            return CompletableFuture.supplyAsync(() -> add(values, from, to), pool);
        }
        return CompletableFuture.completedFuture((from + to) >>> 1)
                .thenComposeAsync(
                        middle -> sum(pool, values, from, middle).thenCombine(sum(pool, values, middle, to), Long::sum),
                        pool);
    }

    private static long add(long[] values, int from, int to) {
        long sum = 0;
        for (int index = from; index < to; index++) {
            sum += values[index];
        }
        return sum;
    }
}
