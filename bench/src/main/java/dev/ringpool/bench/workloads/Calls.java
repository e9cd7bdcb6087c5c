package dev.ringpool.bench.workloads;

import dev.ringpool.bench.api.Checks;
import dev.ringpool.bench.api.Trial;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.stream.IntStream;

/** Workloads of trivial callables, whose results are all read and added up. */
final class Calls {
    static final int BATCH = 2_000;

    /** Enough to hide the cost of a round, and still only a few milliseconds through parked threads. */
    private static final int ROUND_TRIPS = 200;

    private Calls() {}

    static Trial invokeAll(ExecutorService pool) {
        List<Callable<Integer>> calls = numbered(BATCH);
        return () -> {
            long sum = 0;
            for (Future<Integer> result : pool.invokeAll(calls)) {
                sum += result.get();
            }
            return checked(BATCH, sum);
        };
    }

    static Trial submit(ExecutorService pool) {
        List<Callable<Integer>> calls = numbered(BATCH);
        List<Future<Integer>> results = new ArrayList<>(BATCH);
        return () -> {
            results.clear();
            for (Callable<Integer> call : calls) {
                results.add(pool.submit(call));
            }
            long sum = 0;
            for (Future<Integer> result : results) {
                sum += result.get();
            }
            return checked(BATCH, sum);
        };
    }

    static Trial roundTrip(ExecutorService pool) {
        List<Callable<Integer>> calls = numbered(ROUND_TRIPS);
        return () -> {
            long sum = 0;
            for (Callable<Integer> call : calls) {
                sum += pool.submit(call).get();
            }
            return checked(ROUND_TRIPS, sum);
        };
    }

    /** The results are boxed beforehand, so that all allocation is the pool's. */
    private static List<Callable<Integer>> numbered(int count) {
        return IntStream.rangeClosed(1, count)
                .boxed()
                .<Callable<Integer>>map(number -> () -> number)
                .toList();
    }

    private static long checked(int count, long sum) {
        Checks.expect("sum of results", count * (count + 1L) / 2, sum);
        return count;
    }
}
