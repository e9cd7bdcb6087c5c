package dev.ringpool.bench.workloads.libraries.external;

import dev.ringpool.bench.api.Checks;
import dev.ringpool.bench.api.Trial;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/** Turns each item into a call on the pool, with as many in flight as {@code flatMap} allows by default. */
public final class ReactorFlatMap implements Trial {
    private static final int ITEMS = 10_000;

    private final Scheduler scheduler;

    public ReactorFlatMap(ExecutorService pool) {
        scheduler = Schedulers.fromExecutorService(pool);
    }

    @Override
    public long runRound() throws InterruptedException, ExecutionException {
        long sum = Flux.range(1, ITEMS)
                .flatMap(item -> Mono.fromCallable(() -> item * 2L).subscribeOn(scheduler))
                .reduce(0L, Long::sum)
                .toFuture()
                .get();
        Checks.expect("sum of items", ITEMS * (ITEMS + 1L), sum);
        return ITEMS;
    }
}
