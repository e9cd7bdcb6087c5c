package dev.ringpool.integration.clients;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.util.concurrent.Futures;
import com.google.common.util.concurrent.ListenableFuture;
import com.google.common.util.concurrent.ListeningScheduledExecutorService;
import com.google.common.util.concurrent.MoreExecutors;
import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.WhenFull;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class GuavaTest {
    @AutoClose("shutdownNow")
    private final RingPool pool = RingPool.create(4);

    private final ListeningScheduledExecutorService listening = MoreExecutors.listeningDecorator(pool);

    @Test
    void listenableFuturesChainOnThePool() throws Exception {
        List<ListenableFuture<Integer>> squares = IntStream.range(0, 1000)
                .mapToObj(i -> Futures.transform(listening.submit(() -> i), value -> value * value, pool))
                .toList();

        assertThat(Futures.allAsList(squares).get())
                .isEqualTo(IntStream.range(0, 1000).mapToObj(i -> i * i).toList());
    }

    @Test
    void aTimeoutOnThePoolsTimerInterruptsTheTask() throws Exception {
        CountDownLatch started = new CountDownLatch(1);
        CountDownLatch interrupted = new CountDownLatch(1);
        ListenableFuture<?> stuck = listening.submit(() -> {
            started.countDown();
            try {
                new CountDownLatch(1).await();
            } catch (InterruptedException e) {
                interrupted.countDown();
            }
        });
        started.await();

        ListenableFuture<?> limited = Futures.withTimeout(stuck, Duration.ofMillis(1), pool);

        assertThatThrownBy(limited::get).hasCauseInstanceOf(TimeoutException.class);
        interrupted.await();
        assertThat(stuck).isCancelled();
        assertThat(MoreExecutors.shutdownAndAwaitTermination(listening, Duration.ofSeconds(30)))
                .isTrue();
    }

    @Test
    void aScheduledListenableFutureCompletes() throws Exception {
        assertThat(listening.schedule(() -> "due", Duration.ofMillis(1)).get()).isEqualTo("due");
    }

    @Test
    void aSequentialExecutorKeepsItsOrder() {
        Executor sequential = MoreExecutors.newSequentialExecutor(pool);
        List<Integer> seen = new ArrayList<>();

        IntStream.range(0, 10_000).forEach(i -> sequential.execute(() -> seen.add(i)));
        pool.close();

        assertThat(seen).isEqualTo(IntStream.range(0, 10_000).boxed().toList());
    }

    @Test
    void aDiscardedListenableFutureIsCancelled() {
        try (RingPool full =
                RingPool.builder().queueCapacity(1).whenFull(WhenFull.DISCARD).build()) {
            full.pause();
            full.execute(() -> {});

            assertThat(MoreExecutors.listeningDecorator(full).submit(() -> 1)).isCancelled();
        }
    }
}
