package dev.ringpool.executor.contract;

import static dev.ringpool.executor.support.Waits.drain;
import static dev.ringpool.executor.support.Waits.resultOf;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringpool.executor.WhenFull;
import dev.ringpool.executor.support.Gate;
import dev.ringpool.executor.support.Outsider;
import dev.ringpool.executor.support.Waits;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;

/** Where workers come from, and what they do when there is no work. */
class ThreadsContractTest extends SharedContract {
    private final AtomicInteger calls = new AtomicInteger();
    private final AtomicBoolean broken = new AtomicBoolean(true);

    private Thread newThread(Runnable body) {
        calls.incrementAndGet();
        return pools.threadFactory().newThread(body);
    }

    @Test
    @SuppressWarnings("ThreadPriorityCheck")
    void workersAreNonDaemonAndOfNormalPriorityWhoeverStartsThem() throws Exception {
        Thread worker = resultOf(pools.outside(() -> {
            assertThat(Thread.currentThread().isDaemon()).isTrue();
            Thread.currentThread().setPriority(Thread.MIN_PRIORITY);
            return fixed(1).submit(Thread::currentThread).get();
        }));
        assertThat(worker.isDaemon()).isFalse();
        assertThat(worker.getPriority()).isEqualTo(Thread.NORM_PRIORITY);
    }

    @Test
    void workersStartOnDemandAndNeverOutnumberTheSize() throws Exception {
        ExecutorService pool = fixed(3, this::newThread);
        assertThat(calls).hasValue(0);
        Gate first = pools.hold(pool, 1);
        assertThat(calls.get()).isPositive().isLessThan(3);
        Gate others = pools.hold(pool, 2);
        Collections.nCopies(100, Tasks.NOTHING).forEach(pool::execute);
        first.open();
        others.open();
        drain(pool);
        assertThat(calls).hasValue(3);
    }

    @Test
    void aFactoryMayWrapTheWorkerAndSetUpItsThread() throws Exception {
        ThreadLocal<String> resource = new ThreadLocal<>();
        CountDownLatch cleanedUp = new CountDownLatch(1);
        ExecutorService pool = fixed(1, body -> {
            Thread thread = newThread(() -> {
                resource.set("open");
                body.run();
                cleanedUp.countDown();
            });
            thread.setName("mine");
            thread.setDaemon(true);
            return thread;
        });
        assertThat(pool.submit(resource::get).get()).isEqualTo("open");
        assertThat(pool.submit(Thread::currentThread).get())
                .returns("mine", Thread::getName)
                .matches(Thread::isDaemon);
        pool.shutdown();
        Waits.await(cleanedUp);
    }

    @Test
    void aSlowFactoryHoldsUpOnlyTheSubmitterThatCalledIt() throws Exception {
        Gate slow = pools.gate();
        ExecutorService pool = fixed(2, body -> {
            if (broken.getAndSet(false)) {
                slow.passUninterruptibly();
            }
            return newThread(body);
        });
        Outsider<String> first = pools.outside(() -> pool.submit(() -> "first").get());
        slow.awaitArrivals(1);

        assertThat(resultOf(pool.submit(() -> "second"))).isEqualTo("second");
        slow.open();
        assertThat(resultOf(first)).isEqualTo("first");
    }

    @Test
    void shutdownDoesNotWaitForASlowFactory() throws Exception {
        Gate slow = pools.gate();
        ExecutorService pool = fixed(1, body -> {
            slow.passUninterruptibly();
            return newThread(body);
        });
        Outsider<Future<?>> submitter = pools.outside(() -> pool.submit(Tasks.NOTHING));
        slow.awaitArrivals(1);

        assertThat(pool.shutdownNow()).isEmpty();

        slow.open();
        assertThatThrownBy(() -> resultOf(submitter)).hasCauseInstanceOf(RejectedExecutionException.class);
        drain(pool);
    }

    @Test
    void aFactorysThrowReachesTheSubmitterWhoseTaskIsThenNotRun() throws Exception {
        Error failure = new OutOfMemoryError("pretended: unable to create native thread");
        ExecutorService pool = fixed(1, body -> {
            if (broken.get()) {
                throw failure;
            }
            return newThread(body);
        });
        AtomicInteger runs = new AtomicInteger();
        assertThatThrownBy(() -> pool.execute(runs::incrementAndGet)).isSameAs(failure);

        broken.set(false);
        assertThat(resultOf(pool.submit(() -> "recovered"))).isEqualTo("recovered");
        drain(pool);
        assertThat(runs).hasValue(0);
    }

    @Test
    void aThreadThatCannotStartIsTreatedTheSame() throws Exception {
        ExecutorService pool = fixed(1, body -> Thread.currentThread());
        assertThatThrownBy(() -> pool.execute(Tasks.NOTHING)).isInstanceOf(IllegalThreadStateException.class);
        assertThat(pool.shutdownNow()).isEmpty();
        drain(pool);
    }

    @Test
    void tasksWaitWhileTheFactoryReturnsNullAndRunOnceItRecovers() throws Exception {
        ExecutorService pool = fixed(2, body -> broken.get() ? null : newThread(body));
        Future<String> early = pool.submit(() -> "early");
        assertThatThrownBy(() -> early.get(5, MILLISECONDS)).isInstanceOf(TimeoutException.class);

        broken.set(false);
        pool.execute(Tasks.NOTHING);

        Waits.until("the early task has run", early::isDone);
        pools.hold(pool, 2);
    }

    @Test
    void aQueueThatFilledWhileTheFactoryReturnedNullDrainsOnceItRecovers() {
        ExecutorService pool = bounded(
                1,
                1,
                body -> broken.get() ? null : newThread(body),
                WhenFull.DISCARD,
                new ThreadPoolExecutor.DiscardPolicy());
        CountDownLatch early = new CountDownLatch(1);
        pool.execute(early::countDown);

        broken.set(false);
        pool.execute(Tasks.NOTHING);

        Waits.await(early);
    }

    @Test
    void shutdownNowReturnsTheTasksThatNeverGotAThread() {
        ExecutorService pool = fixed(2, body -> null);
        pool.execute(Tasks.NOTHING);
        assertThat(pool.shutdownNow()).containsExactly(Tasks.NOTHING);
        assertThat(pool.isTerminated()).isTrue();
    }

    @Test
    void aFactoryThatGivesOneThreadOnlyLeavesAWorkingPool() throws Exception {
        ExecutorService pool = fixed(4, body -> broken.getAndSet(false) ? newThread(body) : null);
        assertThat(Tasks.resultsOf(pool.invokeAll(Tasks.counting(10)))).isEqualTo(Tasks.upTo(10));
    }

    @Test
    @EnabledForJreRange(min = JRE.JAVA_21)
    void workersMayBeVirtualThreads() throws Exception {
        Object builder = Thread.class.getMethod("ofVirtual").invoke(null);
        ThreadFactory virtual = (ThreadFactory)
                Class.forName("java.lang.Thread$Builder").getMethod("factory").invoke(builder);
        ExecutorService pool = fixed(8, virtual);
        Tasks.warmUp(pool);
        Gate gate = pools.hold(pool, 8);
        pool.shutdownNow();
        gate.awaitInterrupts(8);
    }

    @Test
    @SuppressWarnings("deprecation") // Java 17 has no threadId().
    void anIdlePoolUsesNoCpuEvenAfterAnInterrupt() {
        List<Thread> workers = new CopyOnWriteArrayList<>();
        ExecutorService pool = fixed(4, body -> {
            Thread thread = newThread(body);
            workers.add(thread);
            return thread;
        });
        pools.hold(pool, 4).open();
        Tasks.warmUp(pool);
        workers.forEach(Thread::interrupt);

        ThreadMXBean meter = ManagementFactory.getThreadMXBean();
        Supplier<List<Long>> cpuTimes = () -> workers.stream()
                .map(worker -> meter.getThreadCpuTime(worker.getId()))
                .toList();
        Waits.until("all workers wait without a time limit, and their clocks stand still", () -> {
            List<Long> before = cpuTimes.get();
            LockSupport.parkNanos(MILLISECONDS.toNanos(50));
            return workers.stream().allMatch(worker -> worker.getState() == Thread.State.WAITING)
                    && cpuTimes.get().equals(before);
        });
    }
}
