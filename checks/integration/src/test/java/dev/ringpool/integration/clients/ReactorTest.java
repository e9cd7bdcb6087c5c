package dev.ringpool.integration.clients;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringpool.executor.RingPool;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

class ReactorTest {
    @AutoClose("shutdownNow")
    private final RingPool pool = RingPool.builder().name("flux").workers(4).build();

    private final Scheduler scheduler = Schedulers.fromExecutorService(pool);

    @Test
    void publishOnKeepsOrderAndRunsOnThePool() {
        List<Integer> seen = Flux.range(0, 20_000)
                .publishOn(scheduler, 16)
                .filter(value -> Thread.currentThread().getName().startsWith("flux-worker-"))
                .collectList()
                .block();

        assertThat(seen).isEqualTo(IntStream.range(0, 20_000).boxed().toList());
    }

    @Test
    void parallelRailsSeeEveryElementOnce() {
        Long sum = Flux.range(1, 20_000)
                .parallel(4)
                .runOn(scheduler)
                .map(Integer::longValue)
                .reduce(Long::sum)
                .block();

        assertThat(sum).isEqualTo(20_000L * 20_001 / 2);
    }

    @Test
    void timeOperatorsUseThePoolsTimers() {
        List<Long> ticks = Flux.interval(Duration.ofMillis(2), scheduler)
                .onBackpressureBuffer()
                .take(3)
                .delayElements(Duration.ofMillis(1), scheduler)
                .collectList()
                .block();

        assertThat(ticks).containsExactly(0L, 1L, 2L);
    }

    @Test
    void disposingInterruptsTheCallAndThenEndsThePool() throws InterruptedException {
        CountDownLatch started = new CountDownLatch(1);
        CountDownLatch interrupted = new CountDownLatch(1);
        Disposable call = Mono.fromRunnable(() -> {
                    started.countDown();
                    try {
                        new CountDownLatch(1).await();
                    } catch (InterruptedException e) {
                        interrupted.countDown();
                    }
                })
                .subscribeOn(scheduler)
                .subscribe();
        started.await();

        call.dispose();
        interrupted.await();
        scheduler.dispose();

        assertThat(pool.awaitTermination(30, TimeUnit.SECONDS)).isTrue();
    }
}
