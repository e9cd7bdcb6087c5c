package dev.ringpool.integration.clients;

import static org.assertj.core.api.Assertions.assertThat;

import com.github.benmanes.caffeine.cache.AsyncLoadingCache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.RemovalCause;
import com.github.benmanes.caffeine.cache.Scheduler;
import dev.ringpool.executor.RingPool;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class CaffeineTest {
    @AutoClose("shutdownNow")
    private final RingPool pool = RingPool.builder().name("cache").workers(4).build();

    @Test
    void eachKeyLoadsOnceOnThePool() {
        Queue<String> loaders = new ConcurrentLinkedQueue<>();
        AsyncLoadingCache<Integer, Integer> cache = Caffeine.newBuilder()
                .executor(pool)
                .buildAsync(key -> {
                    loaders.add(Thread.currentThread().getName());
                    return -key;
                });

        List<CompletableFuture<Integer>> values =
                IntStream.range(0, 5000).mapToObj(i -> cache.get(i % 500)).toList();

        assertThat(values)
                .map(CompletableFuture::join)
                .isEqualTo(IntStream.range(0, 5000).mapToObj(i -> -(i % 500)).toList());
        assertThat(loaders).hasSize(500).allMatch(name -> name.startsWith("cache-worker-"));
    }

    @Test
    void anEntryExpiresOnThePoolsTimerWithNoFurtherAccess() throws Exception {
        CompletableFuture<RemovalCause> removal = new CompletableFuture<>();
        AsyncLoadingCache<String, Integer> cache = Caffeine.newBuilder()
                .executor(pool)
                .scheduler(Scheduler.forScheduledExecutorService(pool))
                .expireAfterWrite(Duration.ofMillis(1))
                .<String, Integer>removalListener((key, value, cause) -> removal.complete(cause))
                .buildAsync(String::length);

        assertThat(cache.get("four").get()).isEqualTo(4);

        assertThat(removal.get()).isEqualTo(RemovalCause.EXPIRED);
        assertThat(cache.asMap()).isEmpty();
    }
}
