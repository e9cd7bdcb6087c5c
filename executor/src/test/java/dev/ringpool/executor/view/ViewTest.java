package dev.ringpool.executor.view;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.WhenFull;
import dev.ringpool.executor.support.Gate;
import dev.ringpool.executor.support.Heap;
import dev.ringpool.executor.support.Outsider;
import dev.ringpool.executor.support.Pools;
import dev.ringpool.executor.support.Waits;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What only the view has: its tie to a pool, and to the features that a ThreadPoolExecutor lacks. */
class ViewTest {
    @RegisterExtension
    final Pools pools = new Pools();

    private RingPool bounded(WhenFull whenFull) {
        return pools.build(RingPool.builder().workers(1).queueCapacity(1).whenFull(whenFull));
    }

    private static List<String> inheritedBy(Class<?> type) {
        return Arrays.stream(type.getMethods())
                .filter(method -> !Modifier.isStatic(method.getModifiers()))
                .filter(method -> method.getDeclaringClass() != Object.class && method.getDeclaringClass() != type)
                .map(Method::getName)
                .toList();
    }

    @Test
    void everyPublicMethodOfThisJdkIsOverridden() {
        assertThat(inheritedBy(pools.create(1).asThreadPoolExecutor().getClass()))
                .as("methods that would act on the view's unused superclass")
                .isEmpty();
        assertThat(inheritedBy(ThreadPoolExecutor.class)).contains("submit");
    }

    @Test
    void theViewAndThePoolAreOne() throws Exception {
        RingPool pool = pools.build(RingPool.builder().name("one").workers(4).keepAlive(Duration.ofSeconds(9)));
        ThreadPoolExecutor view = pool.asThreadPoolExecutor();

        assertThat(pool.asThreadPoolExecutor()).isSameAs(view);
        assertThat(view).hasToString(pool.toString());
        assertThat(view.getKeepAliveTime(SECONDS)).isEqualTo(9);
        assertThat(view.allowsCoreThreadTimeOut()).isTrue();
        assertThat(view.getQueue().remainingCapacity()).isEqualTo(Integer.MAX_VALUE);
        assertThat(view.submit(Thread::currentThread).get().getName()).startsWith("one-worker-");

        view.setCorePoolSize(3);
        assertThat(pool.workers()).isEqualTo(3);
        for (int workers : new int[] {8, 2}) {
            pool.resize(workers);
            assertThat(view.getCorePoolSize()).isEqualTo(workers);
            assertThat(view.getMaximumPoolSize()).isEqualTo(workers);
        }

        if (view instanceof AutoCloseable fromJava19) {
            fromJava19.close();
        } else {
            Waits.drain(view);
        }
        assertThat(pool.isTerminated()).isTrue();
    }

    @Test
    void whatCannotBeHonouredNamesTheAlternative() {
        ThreadPoolExecutor view = pools.create(1).asThreadPoolExecutor();
        ThreadPoolExecutor other = pools.create(1).asThreadPoolExecutor();

        assertThatIllegalArgumentException()
                .isThrownBy(() -> view.setCorePoolSize(0))
                .withMessageContaining("allowCoreThreadTimeOut");
        assertThatExceptionOfType(RejectedExecutionException.class)
                .isThrownBy(() -> view.getRejectedExecutionHandler().rejectedExecution(() -> {}, other))
                .withMessageContaining("policies of ThreadPoolExecutor");
    }

    @Test
    void theQueueOfAPoolThatIsShutDownAcceptsNothing() throws Exception {
        RingPool pool = bounded(WhenFull.REJECT);
        BlockingQueue<Runnable> queue = pool.asThreadPoolExecutor().getQueue();
        pools.hold(pool, 1);
        queue.put(() -> {});
        Outsider<Object> waiting = pools.outside(() -> {
                    queue.put(() -> {});
                    return null;
                })
                .awaitParked();

        pool.shutdown();

        assertThat(waiting)
                .failsWithin(Waits.PATIENCE)
                .withThrowableThat()
                .withCauseInstanceOf(RejectedExecutionException.class);
        assertThat(queue.offer(() -> {})).isFalse();
        assertThatIllegalStateException().isThrownBy(() -> queue.add(() -> {})).withMessageContaining("shut down");
    }

    @Test
    void aTaskThatIsPutIntoTheQueueGetsAThreadAndTheHooks() throws Exception {
        List<Object> hooked = new ArrayList<>();
        RingPool pool = pools.build(RingPool.builder().afterTask((task, failure) -> hooked.add(task)));
        Runnable task = () -> {};

        pool.asThreadPoolExecutor().getQueue().put(task);

        assertThat(pool.awaitIdle(Waits.PATIENCE)).isTrue();
        assertThat(hooked).containsExactly(task);
    }

    @Test
    void theQueueShowsWhatWaitsInAWorkersRing() {
        RingPool pool = pools.create(2);
        pools.hold(pool, 1);
        Gate gate = pools.gate();
        List<Runnable> nested = List.of(pools.gate(), pools.gate(), pools.gate());
        pool.execute(new Runnable() {
            @Override
            public void run() {
                // Nested tasks go to the ring only once tasks are measured to be short.
                pool.execute(this::look);
            }

            private void look() {
                Runnable probe = () -> {};
                pool.execute(probe);
                boolean inRing = pool.stats().perWorker().stream().anyMatch(worker -> worker.queued() > 0);
                if (inRing) {
                    pool.asThreadPoolExecutor().remove(probe);
                    nested.forEach(pool::execute);
                    gate.run();
                } else {
                    pool.execute(new Burst(pool, 10_000, this));
                }
            }
        });
        gate.awaitArrivals(1);
        BlockingQueue<Runnable> queue = pool.asThreadPoolExecutor().getQueue();

        assertThat(queue).containsExactlyElementsOf(nested);
        assertThat(queue.remove(nested.get(1))).isTrue();
        assertThat(queue.poll()).isSameAs(nested.get(0));
        assertThat(queue).containsExactly(nested.get(2));
    }

    private record Burst(RingPool pool, int left, Runnable then) implements Runnable {
        @Override
        public void run() {
            pool.execute(left == 0 ? then : new Burst(pool, left - 1, then));
        }
    }

    @Test
    void dueTimersAndParallelCallsCannotBeTaken() throws Exception {
        RingPool pool = pools.create(1);
        BlockingQueue<Runnable> queue = pool.asThreadPoolExecutor().getQueue();
        Gate gate = pools.hold(pool, 1);
        Future<String> timer = pool.schedule(() -> "due", 0, SECONDS);
        Outsider<Integer> call = pools.outside(() -> pool.join(() -> 1, () -> 2, Integer::sum));
        Waits.until("both wait", () -> queue.size() == 2);
        Runnable ordinary = () -> {};
        pool.execute(ordinary);

        assertThat(queue.toArray()).containsExactly(ordinary);
        assertThat(queue.poll()).isSameAs(ordinary);
        assertThat(queue.poll()).isNull();
        queue.clear();
        gate.open();

        assertThat(timer.get()).isEqualTo("due");
        assertThat(call.get()).isEqualTo(3);
    }

    @Test
    void discardOldestPolicyCopesWithAPoolFullOfWhatItCannotDrop() throws Exception {
        RingPool pool = bounded(WhenFull.REJECT);
        pool.asThreadPoolExecutor().setRejectedExecutionHandler(new ThreadPoolExecutor.DiscardOldestPolicy());
        Gate gate = pools.hold(pool, 1);
        Outsider<Integer> call = pools.outside(() -> pool.join(() -> 1, () -> 2, Integer::sum));
        Waits.until("the call waits", () -> pool.stats().queued() == 1);

        pool.execute(() -> {});
        Future<String> newest = pool.submit(() -> "newest");
        assertThat(pool.stats().queued()).isEqualTo(2);
        gate.open();

        assertThat(newest.get()).isEqualTo("newest");
        assertThat(call.get()).isEqualTo(3);
    }

    @Test
    void aHandlerServesThePoolsOwnMethodsToo() {
        RingPool pool = bounded(WhenFull.REJECT);
        AtomicInteger runs = new AtomicInteger();
        pool.asThreadPoolExecutor().setRejectedExecutionHandler(new ThreadPoolExecutor.CallerRunsPolicy());
        pools.hold(pool, 1);

        pool.executeAll(List.<Runnable>of(() -> {}, runs::incrementAndGet, runs::incrementAndGet));

        assertThat(runs).hasValue(2);
        assertThat(pool.stats().rejected()).isEqualTo(2);
    }

    private static AtomicInteger countRejections(RingPool pool) {
        AtomicInteger count = new AtomicInteger();
        RejectedExecutionHandler first = pool.asThreadPoolExecutor().getRejectedExecutionHandler();
        pool.asThreadPoolExecutor().setRejectedExecutionHandler((task, executor) -> {
            count.incrementAndGet();
            first.rejectedExecution(task, executor);
        });
        return count;
    }

    @Test
    void aWrappedDiscardStillCancelsAndCountsOnce() {
        RingPool pool = bounded(WhenFull.DISCARD);
        AtomicInteger seen = countRejections(pool);
        pools.hold(pool, 1);
        pool.execute(() -> {});

        assertThat(pool.submit(() -> {})).isCancelled();
        assertThat(seen).hasValue(1);
        assertThat(pool.stats().rejected()).isEqualTo(1);

        pool.shutdown();
        assertThatExceptionOfType(RejectedExecutionException.class).isThrownBy(() -> pool.execute(() -> {}));
    }

    @Test
    void aWrappedBlockKeepsTheCallersTimeLimit() throws Exception {
        RingPool pool = bounded(WhenFull.BLOCK);
        AtomicInteger seen = countRejections(pool);
        pools.hold(pool, 1);
        pool.execute(() -> {});
        List<Callable<String>> tasks = List.of(() -> "late");

        assertThat(pool.invokeAll(tasks, 200, MILLISECONDS)).singleElement().matches(Future::isCancelled);
        assertThat(seen).hasValue(1);
    }

    @Test
    void aThreadFromALaterFactoryIsAWorker() throws Exception {
        RingPool pool = pools.create(1);
        pool.asThreadPoolExecutor().setThreadFactory(pools.threadFactory());

        assertThat(pool.submit(() -> pool.submit(() -> "child").get()).get()).isEqualTo("child");
    }

    @Test
    void aLaterKeepAliveEndsTheTimersThreadToo() throws Exception {
        RingPool pool = pools.create(1);
        pool.schedule(() -> {}, 1, MILLISECONDS).get();

        pool.asThreadPoolExecutor().setKeepAliveTime(1, MILLISECONDS);
        pool.asThreadPoolExecutor().allowCoreThreadTimeOut(true);

        Waits.until("no thread is left", () -> Pools.threadsOf(pool).isEmpty());
    }

    @Test
    void emptyingAPausedPoolMakesItIdle() {
        RingPool pool = pools.create(1);
        pool.pause();
        pool.execute(() -> {});
        Outsider<Boolean> idle =
                pools.outside(() -> pool.awaitIdle(Duration.ofHours(1))).awaitParked();

        pool.asThreadPoolExecutor().getQueue().clear();

        assertThat(idle).succeedsWithin(Waits.PATIENCE).isEqualTo(true);
    }

    @Test
    void removalsBehindATaskThatStaysKeepNoMemory() {
        RingPool pool = pools.create(1);
        pool.pause();
        pool.execute(() -> {});
        Runnable passing = () -> {};
        long before = Heap.used();

        for (int i = 0; i < 5_000; i++) {
            pool.execute(passing);
            assertThat(pool.asThreadPoolExecutor().remove(passing)).isTrue();
        }

        // Each removal leaves more than 4 KB of emptied rings.
        assertThat(Heap.used() - before).isLessThan(5_000_000);
    }
}
