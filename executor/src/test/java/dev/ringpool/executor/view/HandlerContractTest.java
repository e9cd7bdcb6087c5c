package dev.ringpool.executor.view;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.ringpool.executor.support.Gate;
import dev.ringpool.executor.support.Outsider;
import dev.ringpool.executor.support.Waits;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor.AbortPolicy;
import java.util.concurrent.ThreadPoolExecutor.CallerRunsPolicy;
import java.util.concurrent.ThreadPoolExecutor.DiscardOldestPolicy;
import java.util.concurrent.ThreadPoolExecutor.DiscardPolicy;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class HandlerContractTest extends ViewContract {
    private ThreadPoolExecutor executor;
    private Gate gate;

    @BeforeEach
    void fillThePool() {
        executor = executor(1, 2);
        gate = pools.hold(executor, 1);
        execute(executor, "a", "b");
    }

    private Queue<String> finish() throws InterruptedException {
        gate.open();
        Waits.drain(executor);
        return ran;
    }

    private void assertRejects() {
        assertThatExceptionOfType(RejectedExecutionException.class).isThrownBy(() -> execute(executor, "x"));
    }

    @Test
    void theDefaultAborts() {
        assertThat(executor.getRejectedExecutionHandler()).isInstanceOf(AbortPolicy.class);
        assertRejects();
    }

    @Test
    void abortPolicyThrows() throws Exception {
        executor.setRejectedExecutionHandler(new AbortPolicy());

        assertRejects();
        assertThat(finish()).containsExactly("a", "b");
        assertRejects();
    }

    @Test
    void callerRunsPolicyRunsTheTaskUntilShutdown() throws Exception {
        executor.setRejectedExecutionHandler(new CallerRunsPolicy());
        List<Callable<Thread>> whoRuns = List.of(Thread::currentThread);

        execute(executor, "c");
        assertThat(executor.submit(whoRuns.get(0)).get()).isSameAs(Thread.currentThread());
        assertThat(executor.invokeAll(whoRuns).get(0).get()).isSameAs(Thread.currentThread());
        assertThat(executor.invokeAny(whoRuns)).isSameAs(Thread.currentThread());
        executor.shutdown();
        execute(executor, "x");

        assertThat(finish()).containsExactly("c", "a", "b");
    }

    @Test
    void discardPolicyDropsTheNewTask() throws Exception {
        executor.setRejectedExecutionHandler(new DiscardPolicy());

        execute(executor, "x");

        assertThat(finish()).containsExactly("a", "b");
    }

    @Test
    void discardOldestPolicyDropsTheHead() throws Exception {
        executor.setRejectedExecutionHandler(new DiscardOldestPolicy());

        execute(executor, "c", "d");
        Future<String> last = executor.submit(task("e"), "done");
        executor.shutdown();
        execute(executor, "x");

        assertThat(finish()).containsExactly("d", "e");
        assertThat(last.get()).isEqualTo("done");
    }

    @Test
    void aHandlerGetsTheTaskAndTheExecutorEvenAfterShutdown() {
        List<Object> seen = new ArrayList<>();
        RejectedExecutionHandler handler = (task, from) -> seen.addAll(List.of(task, from));
        executor.setRejectedExecutionHandler(handler);

        execute(executor, "x");
        executor.shutdown();
        Future<?> late = executor.submit(task("y"));

        assertThat(executor.getRejectedExecutionHandler()).isSameAs(handler);
        assertThat(seen).containsExactly(task("x"), executor, late, executor);
    }

    @Test
    void aHandlerMayWaitForRoom() throws Exception {
        executor.setRejectedExecutionHandler((task, from) -> {
            try {
                from.getQueue().put(task);
            } catch (InterruptedException e) {
                throw new RejectedExecutionException(e);
            }
        });
        Outsider<Future<String>> submitter =
                pools.outside(() -> executor.submit(task("c"), "done")).awaitParked();

        gate.open();

        assertThat(submitter.get().get()).isEqualTo("done");
        assertThat(finish()).containsExactly("a", "b", "c");
    }

    @Test
    void theFirstHandlerCanBeWrappedAndPutBack() {
        RejectedExecutionHandler first = executor.getRejectedExecutionHandler();
        List<Runnable> seen = new ArrayList<>();

        executor.setRejectedExecutionHandler((task, from) -> {
            seen.add(task);
            first.rejectedExecution(task, from);
        });
        assertRejects();
        executor.setRejectedExecutionHandler(first);
        assertRejects();

        assertThat(seen).containsExactly(task("x"));
    }
}
