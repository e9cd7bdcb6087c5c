package dev.ringpool.executor.tasks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringpool.executor.KeyedExecutor;
import dev.ringpool.executor.Priority;
import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.support.Pools;
import dev.ringpool.executor.support.Waits;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Runs the examples of docs/tasks.md. */
class TasksPageTest {
    @RegisterExtension
    final Pools pools = new Pools();

    private final RingPool pool = pools.create(2);

    record Node(Node left, Node right) {}

    static long size(RingPool pool, Node node) {
        if (node == null) {
            return 0;
        }
        return 1 + pool.join(() -> size(pool, node.left()), () -> size(pool, node.right()), Long::sum);
    }

    static long fib(int n) {
        return n < 2 ? n : fib(n - 1) + fib(n - 2);
    }

    static long fib(RingPool pool, int n) {
        if (n < 2 || !pool.shouldFork()) {
            return fib(n);
        }
        return pool.join(() -> fib(pool, n - 1), () -> fib(pool, n - 2), Long::sum);
    }

    @Test
    void aGuardedRecursionGivesThePlainAnswer() {
        assertThat(fib(pool, 25)).isEqualTo(75_025);
    }

    @Test
    void joinsCountATreeAndSortTwoArrays() {
        Node tree = null;
        for (int level = 0; level < 10; level++) {
            tree = new Node(tree, tree);
        }
        assertThat(size(pool, tree)).isEqualTo(1023);

        int[] prices = {3, 1, 2};
        String[] names = {"b", "a"};
        pool.join(() -> Arrays.sort(prices), () -> Arrays.sort(names));
        assertThat(prices).isSorted();
        assertThat(names).isSorted();
    }

    @Test
    void loopsFillArraysAndMapAList() {
        double[] roots = new double[100];
        pool.parallelFor(0, roots.length, i -> roots[i] = Math.sqrt(i));
        assertThat(roots[81]).isEqualTo(9);

        float[] samples = new float[10_000];
        Arrays.fill(samples, 3);
        float gain = 2;
        pool.parallelForRanges(0, samples.length, (from, to) -> {
            for (int i = from; i < to; i++) {
                samples[i] *= gain;
            }
        });
        assertThat(samples).containsOnly(6);

        List<Integer> lengths = pool.map(List.of("ring", "pool", "worker"), String::length);
        assertThat(lengths).containsExactly(4, 4, 6);
    }

    @Test
    void reductionsGiveTheSequentialResults() {
        double[] signal = {1, -7, 3};
        String digits = pool.reduce(0, 10, "", Integer::toString, String::concat);
        long squares = pool.reduceLong(1, 1001, 0, i -> (long) i * i, Long::sum);
        double peak = pool.reduceDouble(0, signal.length, 0, i -> Math.abs(signal[i]), Math::max);
        assertThat(digits).isEqualTo("0123456789");
        assertThat(squares).isEqualTo(333_833_500);
        assertThat(peak).isEqualTo(7);
    }

    @Test
    @SuppressWarnings("StreamResourceLeak") // Closing the results closes the source.
    void theLinesOfAFileAreParsedInOrder(@TempDir Path folder) throws Exception {
        Path file = Files.writeString(folder.resolve("numbers.txt"), "1\n20\n300\n");
        AtomicInteger total = new AtomicInteger();
        try (Stream<Integer> numbers = pool.mapInOrder(Files.lines(file), 256, Integer::valueOf)) {
            numbers.forEach(total::addAndGet);
        }
        assertThat(total).hasValue(321);
    }

    @Test
    void timersFireOnceAndRepeatedly() throws Exception {
        AtomicInteger beats = new AtomicInteger();
        ScheduledFuture<String> reminder = pool.schedule(() -> "time is up", 20, TimeUnit.MILLISECONDS);
        ScheduledFuture<?> heartbeat = pool.scheduleAtFixedRate(beats::incrementAndGet, 0, 5, TimeUnit.MILLISECONDS);
        assertThat(reminder.get()).isEqualTo("time is up");
        Waits.until("the heart has beaten three times", () -> beats.get() >= 3);
        heartbeat.cancel(false);
    }

    @Test
    void aDeadlineEndsAnEndlessWait() throws Exception {
        BlockingQueue<String> inbox = new LinkedBlockingQueue<>();
        Future<String> answer = pool.submitWithDeadline(inbox::take, Duration.ofMillis(20));
        String text;
        try {
            text = answer.get();
        } catch (CancellationException late) {
            text = "no answer";
        }
        assertThat(text).isEqualTo("no answer");
    }

    @Test
    void aTaskReadsAFileInsideBlocking(@TempDir Path folder) throws Exception {
        Path file = Files.writeString(folder.resolve("two.txt"), "one\ntwo\n");
        Future<Long> lines = pool.submit(() -> {
            String text = pool.blocking(() -> Files.readString(file));
            return text.lines().count();
        });
        assertThat(lines.get()).isEqualTo(2);
    }

    @Test
    void aPoolIsResizedAwaitedAndShutDown() throws Exception {
        AtomicInteger runs = new AtomicInteger();
        List<Runnable> jobs = Collections.nCopies(100, runs::incrementAndGet);
        RingPool pool =
                RingPool.builder().workers(2).keepAlive(Duration.ofSeconds(30)).build();
        pool.prestart();
        pool.executeAll(jobs);
        pool.resize(4);
        boolean idle = pool.awaitIdle(Duration.ofMinutes(1));
        List<Runnable> neverStarted = pool.shutdownGracefully(Duration.ofSeconds(10));
        assertThat(idle).isTrue();
        assertThat(neverStarted).isEmpty();
        assertThat(runs).hasValue(100);
    }

    @Test
    void aForkedForkJoinTaskRunsOnTheCommonPool() throws Exception {
        CompletableFuture<ForkJoinPool> host = new CompletableFuture<>();
        pool.execute(() ->
                ForkJoinTask.adapt(() -> host.complete(ForkJoinTask.getPool())).fork());
        assertThat(Waits.resultOf(host)).isSameAs(ForkJoinPool.commonPool());
    }

    @Test
    void priorities() throws Exception {
        CountDownLatch indexed = new CountDownLatch(1);
        Runnable rebuildIndex = indexed::countDown;

        ExecutorService urgent = pool.withPriority(Priority.HIGH);
        CompletableFuture<String> preview = CompletableFuture.supplyAsync(() -> "page 1", urgent);
        pool.withPriority(Priority.LOW).execute(rebuildIndex);

        assertThat(preview.get()).isEqualTo("page 1");
        Waits.await(indexed);
    }

    @Test
    void orderPerKey() throws Exception {
        List<String> journal = new ArrayList<>();
        long[] balances = new long[8];
        int account = 7;

        Executor writer = pool.serial();
        writer.execute(() -> journal.add("opened"));
        writer.execute(() -> journal.add("closed"));

        KeyedExecutor<Integer> accounts = pool.keyed();
        accounts.execute(account, () -> balances[account] += 100);
        Future<Long> balance = accounts.submit(account, () -> balances[account]);

        assertThat(balance.get()).isEqualTo(100);
        Waits.drain(pool);
        assertThat(journal).containsExactly("opened", "closed");
    }
}
