package dev.ringpool.bench.workloads.libraries.external;

import com.google.common.util.concurrent.Futures;
import com.google.common.util.concurrent.ListenableFuture;
import com.google.common.util.concurrent.ListeningExecutorService;
import com.google.common.util.concurrent.MoreExecutors;
import dev.ringpool.bench.api.Checks;
import dev.ringpool.bench.api.Trial;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;

/** Submits calls, transforms each result on the pool, and gathers them all. */
public final class GuavaFutures implements Trial {
    private static final int CALLS = 10_000;

    private final ListeningExecutorService service;

    public GuavaFutures(ExecutorService pool) {
        service = MoreExecutors.listeningDecorator(pool);
    }

    @Override
    public long runRound() throws InterruptedException, ExecutionException {
        List<ListenableFuture<Long>> results = new ArrayList<>(CALLS);
        for (long number = 1; number <= CALLS; number++) {
            long value = number;
            results.add(Futures.transform(service.submit(() -> value), found -> found * 2, service));
        }
        long sum = 0;
        for (long result : Futures.allAsList(results).get()) {
            sum += result;
        }
        Checks.expect("sum of results", CALLS * (CALLS + 1L), sum);
        return CALLS;
    }
}
