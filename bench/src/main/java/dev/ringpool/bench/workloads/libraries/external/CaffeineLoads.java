package dev.ringpool.bench.workloads.libraries.external;

import com.github.benmanes.caffeine.cache.AsyncLoadingCache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.ringpool.bench.api.Checks;
import dev.ringpool.bench.api.Trial;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;

/** Asks a cache for keys that it has never seen. The pool does the loads, and the eviction too. */
public final class CaffeineLoads implements Trial {
    private static final int LOADS = 5_000;
    private static final int ENTRIES = 10_000;

    private final AsyncLoadingCache<Long, Long> cache;
    private long firstKey;

    public CaffeineLoads(ExecutorService pool) {
        cache = Caffeine.newBuilder().executor(pool).maximumSize(ENTRIES).buildAsync(key -> key + 1);
    }

    @Override
    public long runRound() throws InterruptedException, ExecutionException {
        List<CompletableFuture<Long>> values = new ArrayList<>(LOADS);
        for (int offset = 0; offset < LOADS; offset++) {
            values.add(cache.get(firstKey + offset));
        }
        long sum = 0;
        for (CompletableFuture<Long> value : values) {
            sum += value.get() - firstKey;
        }
        Checks.expect("sum of values", LOADS * (LOADS + 1L) / 2, sum);
        firstKey += LOADS;
        return LOADS;
    }
}
