package dev.ringpool.integration.spring;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.ringpool.executor.RingPool;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.task.TaskRejectedException;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.Scheduled;

class SpringTest {
    @Configuration
    @EnableAsync
    @EnableScheduling
    static class PoolConfiguration {
        @Bean
        RingPool taskExecutor() {
            return RingPool.builder().name("app").workers(8).build();
        }
    }

    static class Service {
        @Async
        <T> CompletableFuture<T> call(Callable<T> work) throws Exception {
            return CompletableFuture.completedFuture(work.call());
        }
    }

    static class Jobs {
        final Set<String> threads = ConcurrentHashMap.newKeySet();
        final CountDownLatch rateRuns = new CountDownLatch(3);
        final CountDownLatch delayRuns = new CountDownLatch(3);
        final CountDownLatch cronRuns = new CountDownLatch(1);

        @Scheduled(fixedRate = 5, timeUnit = MILLISECONDS)
        void atFixedRate() {
            record(rateRuns);
        }

        @Scheduled(fixedDelay = 5, timeUnit = MILLISECONDS)
        void withFixedDelay() {
            record(delayRuns);
        }

        @Scheduled(cron = "* * * * * *")
        void everySecond() {
            record(cronRuns);
        }

        /** Spring sets this as a one-off timer, which would hold up the pool's close unless it were cancelled. */
        @Scheduled(cron = "@yearly")
        void farOff() {}

        private void record(CountDownLatch runs) {
            threads.add(Thread.currentThread().getName());
            runs.countDown();
        }
    }

    @AutoClose
    private final AnnotationConfigApplicationContext context =
            new AnnotationConfigApplicationContext(PoolConfiguration.class, Service.class, Jobs.class);

    private final RingPool pool = context.getBean(RingPool.class);
    private final Service service = context.getBean(Service.class);

    @Test
    void asyncMethodsRunOnThePool() throws Exception {
        assertThat(service.call(() -> Thread.currentThread().getName()).get()).startsWith("app-worker-");
    }

    @Test
    void theFailureOfAnAsyncMethodReachesItsCaller() throws Exception {
        IOException failure = new IOException("disk");

        CompletableFuture<Object> result = service.call(() -> {
            throw failure;
        });

        assertThatThrownBy(result::get)
                .isInstanceOf(ExecutionException.class)
                .cause()
                .isSameAs(failure);
    }

    @Test
    void scheduledMethodsOfEveryKindRunOnThePool() throws InterruptedException {
        Jobs jobs = context.getBean(Jobs.class);

        jobs.rateRuns.await();
        jobs.delayRuns.await();
        jobs.cronRuns.await();

        assertThat(jobs.threads).isNotEmpty().allMatch(name -> name.startsWith("app-worker-"));
    }

    @Test
    void closingTheContextFinishesQueuedCallsAndEndsEveryThread() {
        // Paused, so that all the calls are still queued when the context closes.
        pool.pause();
        List<CompletableFuture<Integer>> calls =
                IntStream.range(0, 100).mapToObj(this::callReturning).toList();

        context.close();

        assertThat(pool.isTerminated()).isTrue();
        assertThat(calls)
                .map(call -> call.getNow(-1))
                .isEqualTo(IntStream.range(0, 100).boxed().toList());
        await().pollDelay(Duration.ZERO)
                .untilAsserted(() -> assertThat(Thread.getAllStackTraces().keySet())
                        .noneMatch(thread -> thread.getName().startsWith("app-")));
        assertThatThrownBy(() -> service.call(() -> 1)).isInstanceOf(TaskRejectedException.class);
    }

    private CompletableFuture<Integer> callReturning(int value) {
        try {
            return service.call(() -> value);
        } catch (Exception e) {
            throw new AssertionError(e);
        }
    }
}
