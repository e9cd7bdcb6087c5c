package dev.ringpool.executor.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringpool.executor.support.Gate;
import dev.ringpool.executor.support.Waits;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;

/** The methods that Future gained in Java 19, called by reflection since the tests compile for 17. */
@EnabledForJreRange(min = JRE.JAVA_19)
class FutureStateContractTest extends SharedContract {
    @Test
    void aQueuedOrStartedTaskIsRunning() throws Throwable {
        ExecutorService pool = fixed(1);
        Gate gate = pools.gate();
        Future<?> started = pool.submit(gate);
        gate.awaitArrivals(1);
        for (Future<?> future : List.of(started, pool.submit(Tasks.NOTHING))) {
            assertThat(call(future, "state")).hasToString("RUNNING");
            assertRefuses(future, "resultNow", "exceptionNow");
        }
    }

    @Test
    void aSuccessHasAResultEvenForAnInterruptedCaller() throws Throwable {
        Future<String> future = fixed(1).submit(() -> "result");
        future.get();
        Thread.currentThread().interrupt();
        assertThat(call(future, "state")).hasToString("SUCCESS");
        assertThat(call(future, "resultNow")).isEqualTo("result");
        assertRefuses(future, "exceptionNow");
        assertThat(Thread.interrupted()).isTrue();
    }

    @Test
    void aFailureHasItsOwnExceptionEvenIfThatIsACancellation() throws Throwable {
        ExecutorService pool = fixed(1);
        for (Exception failure : List.of(new IOException(), new CancellationException())) {
            Future<?> future = pool.submit(Tasks.throwing(failure));
            Waits.until("the task has failed", future::isDone);
            assertThat(call(future, "state")).hasToString("FAILED");
            assertThat(call(future, "exceptionNow")).isSameAs(failure);
            assertRefuses(future, "resultNow");
        }
    }

    @Test
    void aCancelledTaskHasNeitherThoughItStillRuns() throws Throwable {
        Gate gate = pools.gate();
        Future<?> future = fixed(1).submit(gate::passUninterruptibly);
        gate.awaitArrivals(1);
        future.cancel(true);
        assertThat(call(future, "state")).hasToString("CANCELLED");
        assertRefuses(future, "resultNow", "exceptionNow");
    }

    private static void assertRefuses(Future<?> future, String... methods) {
        for (String method : methods) {
            assertThatThrownBy(() -> call(future, method), method).isExactlyInstanceOf(IllegalStateException.class);
        }
    }

    private static Object call(Future<?> future, String method) throws Throwable {
        try {
            return Future.class.getMethod(method).invoke(future);
        } catch (InvocationTargetException e) {
            throw e.getCause();
        }
    }
}
