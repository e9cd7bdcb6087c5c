package dev.ringpool.integration.spring;

import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.ringpool.executor.RingPoolTaskExecutor;
import dev.ringpool.executor.WhenFull;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.core.task.TaskRejectedException;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;

/** Spring's own {@code ThreadPoolTaskExecutor} is the control. */
class TaskExecutorTest {
    private final CountDownLatch gate = new CountDownLatch(1);
    private ThreadPoolTaskExecutor initialized;

    static Stream<Named<ThreadPoolTaskExecutor>> both() {
        return Stream.of(
                Named.of("Spring's", new ThreadPoolTaskExecutor()), Named.of("ours", new RingPoolTaskExecutor()));
    }

    @AfterEach
    void endTheExecutor() {
        gate.countDown();
        if (initialized != null) {
            initialized.setAwaitTerminationSeconds(30);
            initialized.shutdown();
        }
    }

    private void initialize(ThreadPoolTaskExecutor executor) {
        executor.initialize();
        initialized = executor;
    }

    private static ConditionFactory soon() {
        return await().pollInterval(Duration.ofMillis(1));
    }

    /** Returns once that many more tasks wait at the gate. */
    private void hold(ThreadPoolTaskExecutor executor, int tasks) throws InterruptedException {
        Semaphore arrivals = new Semaphore(0);
        for (int i = 0; i < tasks; i++) {
            executor.submit(() -> {
                arrivals.release();
                gate.await();
                return null;
            });
            arrivals.acquire();
        }
    }

    private void fill(ThreadPoolTaskExecutor executor) throws InterruptedException {
        executor.setMaxPoolSize(1);
        executor.setQueueCapacity(1);
        initialize(executor);
        hold(executor, 1);
        executor.execute(() -> {});
    }

    @ParameterizedTest
    @MethodSource("both")
    void aFullExecutorShowsItsFiguresAndRejects(ThreadPoolTaskExecutor executor) throws Exception {
        fill(executor);

        assertThat(List.of(executor.getPoolSize(), executor.getActiveCount(), executor.getQueueSize()))
                .containsOnly(1);
        assertThatThrownBy(() -> executor.execute(() -> {})).isInstanceOf(TaskRejectedException.class);
        assertThatThrownBy(() -> executor.submit(() -> 1)).isInstanceOf(TaskRejectedException.class);
    }

    @ParameterizedTest
    @MethodSource("both")
    void theRejectionHandlerIsAsked(ThreadPoolTaskExecutor executor) throws Exception {
        executor.setRejectedExecutionHandler(new ThreadPoolExecutor.CallerRunsPolicy());
        fill(executor);

        assertThat(executor.submit(Thread::currentThread).get()).isSameAs(Thread.currentThread());
    }

    @ParameterizedTest
    @MethodSource("both")
    void aDecoratorMayRefuseATaskAndCatchItsFailure(ThreadPoolTaskExecutor executor) throws Exception {
        CompletableFuture<Throwable> caught = new CompletableFuture<>();
        executor.setTaskDecorator(task -> {
            if (task instanceof Future) {
                throw new SecurityException("no tenant");
            }
            return () -> {
                try {
                    task.run();
                } catch (RuntimeException failure) {
                    caught.complete(failure);
                }
            };
        });
        initialize(executor);

        assertThatThrownBy(() -> executor.submit(() -> {})).hasMessage("no tenant");
        executor.execute(() -> Integer.parseInt("no number"));
        assertThat(caught.get()).isInstanceOf(NumberFormatException.class);
    }

    @ParameterizedTest
    @MethodSource("both")
    void theDecoratorSeesEachTaskOnceByEveryWayIn(ThreadPoolTaskExecutor executor) throws Exception {
        AtomicInteger runs = new AtomicInteger();
        executor.setTaskDecorator(task -> () -> {
            runs.incrementAndGet();
            task.run();
        });
        initialize(executor);
        ExecutorService inner = executor.getThreadPoolExecutor();
        List<Callable<Integer>> count = List.of(runs::get);

        assertThat(executor.submit(runs::get).get()).isEqualTo(1);
        assertThat(executor.submitCompletable(runs::get).get()).isEqualTo(2);
        assertThat(inner.invokeAll(count).get(0).get()).isEqualTo(3);
        assertThat(inner.invokeAll(count, 1, HOURS).get(0).get()).isEqualTo(4);
        assertThat(inner.invokeAny(count)).isEqualTo(5);
        assertThat(inner.invokeAny(count, 1, HOURS)).isEqualTo(6);
        assertThat(inner.submit(() -> {}, "result").get()).isEqualTo("result");
        executor.submit(() -> {}).get();
        assertThat(runs).hasValue(8);
    }

    @ParameterizedTest
    @MethodSource("both")
    void sizesAndKeepAliveCanChangeWhileItRuns(ThreadPoolTaskExecutor executor) throws Exception {
        executor.setAllowCoreThreadTimeOut(true);
        executor.setPrestartAllCoreThreads(true);
        executor.setCorePoolSize(2);
        initialize(executor);
        assertThat(executor.getPoolSize()).isEqualTo(2);

        executor.setCorePoolSize(3);
        executor.setKeepAliveSeconds(7);

        hold(executor, 3);
        assertThat(executor.getThreadPoolExecutor().getKeepAliveTime(SECONDS)).isEqualTo(7);
        executor.setMaxPoolSize(3);
        assertThatThrownBy(() -> executor.setCorePoolSize(4)).isInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> executor.setMaxPoolSize(2)).isInstanceOf(IllegalArgumentException.class);
        assertThat(List.of(executor.getCorePoolSize(), executor.getMaxPoolSize()))
                .containsOnly(3);
    }

    @ParameterizedTest
    @MethodSource("both")
    void aStoppedExecutorHoldsTasksBackUntilItIsStarted(ThreadPoolTaskExecutor executor) throws Exception {
        initialize(executor);
        Thread worker = executor.submit(Thread::currentThread).get();
        CountDownLatch stopped = new CountDownLatch(1);
        executor.stop(stopped::countDown);
        stopped.await();

        Future<Boolean> ranWhileRunning = executor.submit(executor::isRunning);
        soon().until(() -> executor.getQueueSize() == 0 && worker.getState() == Thread.State.WAITING);
        executor.start();

        assertThat(ranWhileRunning.get()).isTrue();
    }

    @ParameterizedTest
    @MethodSource("both")
    void shutdownCanWaitForQueuedTasks(ThreadPoolTaskExecutor executor) throws Exception {
        executor.setWaitForTasksToCompleteOnShutdown(true);
        initialize(executor);
        hold(executor, 1);
        Future<Integer> queued = executor.submit(() -> 1);

        executor.shutdown();
        gate.countDown();

        assertThat(queued.get()).isEqualTo(1);
        assertThatThrownBy(() -> executor.execute(() -> {})).isInstanceOf(TaskRejectedException.class);
    }

    @Test
    void thePoolsOwnHooksRunBesideSprings() throws Exception {
        List<String> events = new CopyOnWriteArrayList<>();
        RingPoolTaskExecutor executor = new RingPoolTaskExecutor(pool ->
                pool.beforeTask(task -> events.add("before")).afterTask((task, failure) -> events.add("after")));
        initialize(executor);
        hold(executor, 1);

        executor.stop(() -> events.add("stopped"));
        assertThat(events).containsExactly("before");
        gate.countDown();

        soon().untilAsserted(() -> assertThat(events).containsExactly("before", "after", "stopped"));
    }

    @Test
    void theSettingsHaveTheLastWord() throws Exception {
        RingPoolTaskExecutor executor = new RingPoolTaskExecutor(
                pool -> pool.name("own").keepAlive(Duration.ofSeconds(9)).whenFull(WhenFull.CALLER_RUNS));
        executor.setBeanName("bean");
        fill(executor);

        assertThat(executor.pool().name()).isEqualTo("own");
        assertThat(executor.getThreadPoolExecutor().getKeepAliveTime(SECONDS)).isEqualTo(9);
        assertThat(executor.submit(Thread::currentThread).get()).isSameAs(Thread.currentThread());
    }

    @ParameterizedTest
    @CsvSource({
        "2, 4, 100, Give both the same value",
        "2, 2, 0, a RingPool always has a queue",
        "4, 2, 100, corePoolSize is 4 and maxPoolSize is 2",
        "-1, 2, 100, must not be negative"
    })
    void settingsThatItCannotHonourStopTheStart(int core, int max, int capacity, String message) {
        RingPoolTaskExecutor executor = new RingPoolTaskExecutor();
        executor.setCorePoolSize(core);
        executor.setMaxPoolSize(max);
        executor.setQueueCapacity(capacity);

        assertThatThrownBy(executor::initialize)
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @MethodSource("both")
    void itTakesNoTaskBeforeItIsInitialized(ThreadPoolTaskExecutor executor) {
        Callable<Integer> task = () -> 1;

        assertThatThrownBy(() -> executor.submit(task)).isInstanceOf(IllegalStateException.class);
        assertThat(executor.getQueueSize()).isZero();
    }
}
