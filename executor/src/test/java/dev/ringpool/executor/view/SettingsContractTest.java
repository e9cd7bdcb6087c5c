package dev.ringpool.executor.view;

import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;

import dev.ringpool.executor.support.Gate;
import dev.ringpool.executor.support.Waits;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import org.junit.jupiter.api.Test;

class SettingsContractTest extends ViewContract {
    @Test
    void everyWayToSubmitWorks() throws Exception {
        ThreadPoolExecutor executor = executor(2, UNBOUNDED);
        List<Callable<Integer>> seven = List.of(() -> 7);

        assertThat(executor.submit(task("a")).get()).isNull();
        assertThat(executor.submit(task("b"), "done").get()).isEqualTo("done");
        assertThat(executor.submit(seven.get(0)).get()).isEqualTo(7);
        assertThat(executor.invokeAll(seven).get(0).get()).isEqualTo(7);
        assertThat(executor.invokeAll(seven, 1, HOURS).get(0).get()).isEqualTo(7);
        assertThat(executor.invokeAny(seven)).isEqualTo(7);
        assertThat(executor.invokeAny(seven, 1, HOURS)).isEqualTo(7);
        assertThat(ran).containsExactly("a", "b");
    }

    @Test
    void theCountsFollowTheTasks() throws Exception {
        ThreadPoolExecutor executor = executor(2, UNBOUNDED);
        assertThat(executor.getPoolSize()).isZero();
        Gate gate = pools.hold(executor, 2);
        executor.remove(execute(executor, "a", "b", "c").get(1));

        assertThat(executor)
                .returns(2, ThreadPoolExecutor::getPoolSize)
                .returns(2, ThreadPoolExecutor::getActiveCount)
                .returns(4L, ThreadPoolExecutor::getTaskCount)
                .returns(0L, ThreadPoolExecutor::getCompletedTaskCount)
                .returns(false, ThreadPoolExecutor::isTerminating);

        executor.shutdown();
        assertThat(executor)
                .returns(true, ThreadPoolExecutor::isTerminating)
                .returns(false, ThreadPoolExecutor::isTerminated);
        gate.open();
        Waits.drain(executor);

        assertThat(executor)
                .returns(0, ThreadPoolExecutor::getPoolSize)
                .returns(2, ThreadPoolExecutor::getLargestPoolSize)
                .returns(0, ThreadPoolExecutor::getActiveCount)
                .returns(4L, ThreadPoolExecutor::getTaskCount)
                .returns(4L, ThreadPoolExecutor::getCompletedTaskCount)
                .returns(false, ThreadPoolExecutor::isTerminating)
                .returns(true, ThreadPoolExecutor::isTerminated);
    }

    @Test
    void shutdownNowReturnsTheWaitingTasks() {
        ThreadPoolExecutor executor = executor(1, UNBOUNDED);
        Gate gate = pools.hold(executor, 1);
        List<Runnable> waiting = execute(executor, "a", "b");

        assertThat(executor.shutdownNow()).isEqualTo(waiting);
        assertThat(executor.getQueue()).isEmpty();
        gate.awaitInterrupts(1);
    }

    @Test
    void growingStartsWaitingTasks() {
        ThreadPoolExecutor executor = executor(1, UNBOUNDED);
        Gate gate = pools.hold(executor, 1);
        executor.execute(gate);
        executor.execute(gate);

        executor.setMaximumPoolSize(5);
        assertThat(executor)
                .returns(1, ThreadPoolExecutor::getCorePoolSize)
                .returns(5, ThreadPoolExecutor::getMaximumPoolSize);
        executor.setCorePoolSize(3);

        gate.awaitArrivals(3);
        assertThat(executor)
                .returns(3, ThreadPoolExecutor::getCorePoolSize)
                .returns(5, ThreadPoolExecutor::getMaximumPoolSize);
    }

    @Test
    void shrinkingEndsThreads() {
        ThreadPoolExecutor executor = executor(3, UNBOUNDED);
        pools.hold(executor, 3).open();

        executor.setCorePoolSize(1);
        assertThat(executor.getMaximumPoolSize()).isEqualTo(3);
        executor.setMaximumPoolSize(1);

        assertThat(executor.getMaximumPoolSize()).isEqualTo(1);
        Waits.until("one thread is left", () -> executor.getPoolSize() == 1);
    }

    @Test
    void aBadSettingIsRefusedAndChangesNothing() {
        ThreadPoolExecutor executor = executor(2, UNBOUNDED);

        assertThatIllegalArgumentException().isThrownBy(() -> executor.setCorePoolSize(3));
        assertThatIllegalArgumentException().isThrownBy(() -> executor.setCorePoolSize(-1));
        assertThatIllegalArgumentException().isThrownBy(() -> executor.setMaximumPoolSize(1));
        assertThatIllegalArgumentException().isThrownBy(() -> executor.setKeepAliveTime(-1, MINUTES));
        assertThatIllegalArgumentException().isThrownBy(() -> executor.allowCoreThreadTimeOut(true));
        assertThatNullPointerException().isThrownBy(() -> executor.setThreadFactory(null));
        assertThatNullPointerException().isThrownBy(() -> executor.setRejectedExecutionHandler(null));
        assertThat(executor)
                .returns(2, ThreadPoolExecutor::getCorePoolSize)
                .returns(2, ThreadPoolExecutor::getMaximumPoolSize)
                .returns(false, ThreadPoolExecutor::allowsCoreThreadTimeOut)
                .doesNotReturn(null, ThreadPoolExecutor::getThreadFactory);

        executor.setKeepAliveTime(1, HOURS);
        executor.allowCoreThreadTimeOut(true);
        assertThatIllegalArgumentException().isThrownBy(() -> executor.setKeepAliveTime(0, MINUTES));
        assertThat(executor.getKeepAliveTime(MINUTES)).isEqualTo(60);
    }

    @Test
    void idleThreadsNoticeThatTheyMayTimeOut() throws Exception {
        ThreadPoolExecutor executor = executor(1, UNBOUNDED);
        executor.setKeepAliveTime(1, MILLISECONDS);
        Thread worker = executor.submit(Thread::currentThread).get();
        Waits.until("the worker waits with no limit", () -> worker.getState() == Thread.State.WAITING);

        executor.allowCoreThreadTimeOut(true);

        worker.join();
        assertThat(executor.allowsCoreThreadTimeOut()).isTrue();
        assertThat(executor.submit(() -> "again").get()).isEqualTo("again");
    }

    @Test
    void idleThreadsNoticeAShorterKeepAlive() throws Exception {
        ThreadPoolExecutor executor = executor(1, UNBOUNDED);
        executor.setKeepAliveTime(1, HOURS);
        executor.allowCoreThreadTimeOut(true);
        Thread worker = executor.submit(Thread::currentThread).get();
        Waits.until("the worker is idle", () -> Waits.isParked(worker));

        executor.setKeepAliveTime(1, MILLISECONDS);

        worker.join();
        assertThat(executor.getPoolSize()).isZero();
    }

    @Test
    void aFactoryThatWrapsTheOldOneMakesTheNextThread() throws Exception {
        ThreadPoolExecutor executor = executor(2, UNBOUNDED);
        pools.hold(executor, 1);
        ThreadFactory old = executor.getThreadFactory();
        ThreadFactory daemons = body -> {
            Thread thread = old.newThread(body);
            thread.setDaemon(true);
            return thread;
        };

        executor.setThreadFactory(daemons);

        assertThat(executor.getThreadFactory()).isSameAs(daemons);
        assertThat(executor.submit(Thread::currentThread).get().isDaemon()).isTrue();
    }

    @Test
    void threadsArePrestartedUpToTheCoreSize() {
        ThreadPoolExecutor executor = executor(3, UNBOUNDED);

        assertThat(executor.prestartCoreThread()).isTrue();
        assertThat(executor.getPoolSize()).isEqualTo(1);
        assertThat(executor.prestartAllCoreThreads()).isEqualTo(2);
        assertThat(executor.prestartCoreThread()).isFalse();
    }

    @Test
    void noThreadIsPrestartedAfterShutdown() {
        ThreadPoolExecutor executor = executor(1, UNBOUNDED);
        executor.shutdown();

        assertThat(executor.prestartCoreThread()).isFalse();
    }
}
