package dev.ringpool.bench.workloads.libraries.external;

import dev.ringpool.bench.api.Checks;
import dev.ringpool.bench.api.Trial;
import io.reactivex.rxjava3.core.Flowable;
import io.reactivex.rxjava3.core.Scheduler;
import io.reactivex.rxjava3.schedulers.Schedulers;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;

/** A pipeline of two stages, which pass items and demand to each other through the pool. */
public final class RxObserveOn implements Trial {
    private static final int ITEMS = 100_000;

    private final Scheduler scheduler;

    public RxObserveOn(ExecutorService pool) {
        scheduler = Schedulers.from(pool);
    }

    @Override
    public long runRound() throws InterruptedException, ExecutionException {
        long sum = Flowable.range(1, ITEMS)
                .observeOn(scheduler)
                .map(item -> item * 2L)
                .observeOn(scheduler)
                .reduce(0L, Long::sum)
                .toFuture()
                .get();
        Checks.expect("sum of items", ITEMS * (ITEMS + 1L), sum);
        return ITEMS;
    }
}
