package dev.ringpool.bench.suites;

import static dev.ringpool.bench.suites.PoolSuiteTest.SUITE;
import static dev.ringpool.bench.suites.PoolSuiteTest.TWO_WORKERS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.ringpool.bench.api.TaskCounter;
import dev.ringpool.bench.api.Trial;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** No workload gives a score to a pool that loses a task: its round fails, or waits until the row is marked as hung. */
class LostTaskTest {
    static final List<String> COUNTING = List.of(
            "flood1",
            "flood8",
            "work1us",
            "work100us",
            "tree",
            "trickle",
            "idle",
            "latency",
            "latencyMedian",
            "priorities",
            "highWait",
            "serial",
            "keyed",
            "keyedSkewed",
            "resize");
    static final List<String> WAITING = List.of(
            "invokeAll",
            "submit",
            "relay",
            "roundtrip",
            "deflate",
            "inOrder1us",
            "inOrder100us",
            "futureChains",
            "futureSum",
            "guava",
            "reactor",
            "rxjava",
            "caffeine",
            "coldStart",
            "coldFlood");

    /** Their libraries cannot stop without the tasks, so these are held back and not lost. */
    static final List<String> SERVERS = List.of("pekkoPair", "pekkoPairs", "grpc", "coroutines");

    static final List<String> PARALLEL =
            List.of("fib", "skewedFor", "queens", "mergeSort", "treeSearch", "fibGuarded", "queensGuarded");
    static final List<String> OTHERS = List.of("timers", "timeouts", "blocking", "lucene");

    /** Set when the one task has been lost. */
    private final AtomicBoolean lost = new AtomicBoolean();

    private ExecutorService pool;

    @BeforeEach
    void loseHopeSoon() {
        System.setProperty(TaskCounter.PATIENCE_PROPERTY, "100");
    }

    @AfterEach
    void cleanUp() {
        System.clearProperty(TaskCounter.PATIENCE_PROPERTY);
        if (pool != null) {
            pool.shutdownNow();
        }
    }

    @Test
    void everyWorkloadIsTriedHere() {
        assertThat(Stream.of(COUNTING, WAITING, SERVERS, PARALLEL, OTHERS).flatMap(List::stream))
                .containsExactlyInAnyOrderElementsOf(SUITE.workloads().groups().get("all"));
    }

    @ParameterizedTest
    @FieldSource("COUNTING")
    void aCountThatFallsShortFailsTheRound(String workload) {
        pool = new LosingThreadPool();

        assertThatThrownBy(() -> round(workload)).hasMessageContaining("tasks never ran");
    }

    @ParameterizedTest
    @FieldSource("WAITING")
    void aRoundWaitsForItsLostTask(String workload) {
        LosingThreadPool losing = new LosingThreadPool();
        pool = losing;
        FutureTask<Long> round = new FutureTask<>(() -> round(workload));
        Thread thread = new Thread(round);
        thread.start();

        await().pollInterval(Duration.ofMillis(5))
                .atMost(Duration.ofSeconds(40))
                .until(() -> round.isDone() || (lost.get() && losing.isIdle() && isWaiting(thread)));
        thread.interrupt();

        assertThatThrownBy(round::get).hasCauseInstanceOf(InterruptedException.class);
    }

    @ParameterizedTest
    @FieldSource("SERVERS")
    void aRoundWaitsForTasksThatAreHeldBack(String workload) throws Exception {
        HoldingThreadPool holding = new HoldingThreadPool();
        pool = holding;
        Trial trial = SUITE.workloads().find(workload).prepare(pool, TWO_WORKERS);
        holding.hold();
        FutureTask<Long> round = new FutureTask<>(trial::runRound);
        Thread thread = new Thread(round);
        thread.start();
        await().pollInterval(Duration.ofMillis(5))
                .atMost(Duration.ofSeconds(40))
                .until(() -> round.isDone() || isWaiting(thread));

        assertThat(round).isNotDone();
        holding.release();
        assertThat(round.get()).isPositive();
        trial.finish();
    }

    /** Lucene's caller runs every slice that no worker has taken, so its hits are all there. */
    @Test
    void luceneMakesUpForALostTask() throws Exception {
        pool = new LosingThreadPool();

        assertThat(round("lucene")).isPositive();
        assertThat(lost).isTrue();
    }

    @ParameterizedTest
    @FieldSource("PARALLEL")
    void workThatWasNotDoneGivesAWrongAnswer(String workload) {
        pool = new LosingForkJoinPool();

        assertThatThrownBy(() -> round(workload)).hasMessageStartingWith("wrong answer");
    }

    @Test
    void aLostBlockingTaskFailsTheRound() {
        pool = new LosingForkJoinPool();

        assertThatThrownBy(() -> round("blocking")).hasMessageContaining("tasks never ran");
    }

    @Test
    void aLostTimerFailsTheRound() {
        pool = new LosingScheduler();
        assertThatThrownBy(() -> round("timers")).hasMessageContaining("tasks never ran");

        lost.set(false);
        assertThatThrownBy(() -> round("timeouts")).hasMessageContaining("expected 20000 but got 19999");
    }

    private long round(String workload) throws Exception {
        Trial trial = SUITE.workloads().find(workload).prepare(pool, TWO_WORKERS);
        try {
            return trial.runRound();
        } finally {
            trial.finish();
        }
    }

    private static boolean isWaiting(Thread thread) {
        Thread.State state = thread.getState();
        return state == Thread.State.WAITING || state == Thread.State.TIMED_WAITING;
    }

    private boolean losesThisOne() {
        return lost.compareAndSet(false, true);
    }

    private final class LosingThreadPool extends ThreadPoolExecutor {
        LosingThreadPool() {
            super(2, 2, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), new DiscardPolicy());
        }

        @Override
        public void execute(Runnable task) {
            if (!losesThisOne()) {
                super.execute(task);
            }
        }

        boolean isIdle() {
            return getCompletedTaskCount() == getTaskCount();
        }
    }

    private static final class HoldingThreadPool extends ThreadPoolExecutor {
        private final Semaphore open = new Semaphore(1);

        HoldingThreadPool() {
            super(2, 2, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>());
        }

        void hold() {
            open.acquireUninterruptibly();
        }

        void release() {
            open.release();
        }

        @Override
        protected void beforeExecute(Thread worker, Runnable task) {
            hold();
            release();
        }
    }

    private final class LosingScheduler extends ScheduledThreadPoolExecutor {
        LosingScheduler() {
            super(2);
        }

        @Override
        public ScheduledFuture<?> schedule(Runnable task, long delay, TimeUnit unit) {
            if (!losesThisOne()) {
                return super.schedule(task, delay, unit);
            }
            ScheduledFuture<?> never = super.schedule(task, 1, TimeUnit.DAYS);
            never.cancel(false);
            return never;
        }
    }

    private final class LosingForkJoinPool extends ForkJoinPool {
        @Override
        public void execute(Runnable task) {
            if (!losesThisOne()) {
                super.execute(task);
            }
        }

        @Override
        public ForkJoinTask<?> submit(Runnable task) {
            return super.submit(() -> {});
        }

        @Override
        @SuppressWarnings("unchecked") // The tasks that have a result count with it.
        public <T> T invoke(ForkJoinTask<T> task) {
            return (T) Integer.valueOf(0);
        }
    }
}
