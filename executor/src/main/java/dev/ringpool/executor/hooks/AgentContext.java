package dev.ringpool.executor.hooks;

import java.util.List;
import java.util.concurrent.AbstractExecutorService;
import java.util.concurrent.Callable;
import java.util.concurrent.RunnableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The trace that an agent saw on the thread that made this object, for one call on another thread.
 *
 * <p>Agents know executors by class name, and not ours. But they all know the JDK's: OpenTelemetry takes the context in
 * {@code AbstractExecutorService.submit}, Datadog in the constructor of {@code FutureTask}, and both put it back while
 * that future runs. So the call goes through such a future, and we need no class of any agent.
 */
final class AgentContext<T extends @Nullable Object> {
    private static final Relay RELAY = new Relay();

    private final Body<T> body;
    private final RunnableFuture<?> future;

    /** Captures the calling thread's trace for the work. */
    AgentContext(Callable<T> work) {
        this.body = new Body<>(work);
        this.future = (RunnableFuture<?>) RELAY.submit(body);
    }

    /** Runs the work, and ends as it did. Only the first call has the trace. Calls must not overlap. */
    @SuppressWarnings("NullAway") // The result is the work's own.
    T call() {
        body.ran = false;
        future.run();
        if (!body.ran) {
            body.run();
        }
        if (body.failure != null) {
            throw InstrumentedTasks.rethrow(body.failure);
        }
        return body.result;
    }

    /** Its fields belong to the thread inside {@link #call}. */
    private static final class Body<T extends @Nullable Object> implements Runnable {
        private final Callable<T> work;
        boolean ran;

        @Nullable
        T result;

        @Nullable
        Throwable failure;

        Body(Callable<T> work) {
            this.work = work;
        }

        @Override
        public void run() {
            ran = true;
            failure = null;
            try {
                result = work.call();
            } catch (Throwable thrown) {
                failure = thrown;
            }
        }
    }

    /** Makes futures, and leaves it to the submitter to run them. */
    private static final class Relay extends AbstractExecutorService {
        @Override
        public void execute(Runnable future) {}

        @Override
        public void shutdown() {}

        @Override
        public List<Runnable> shutdownNow() {
            return List.of();
        }

        @Override
        public boolean isShutdown() {
            return false;
        }

        @Override
        public boolean isTerminated() {
            return false;
        }

        @Override
        public boolean awaitTermination(long timeout, TimeUnit unit) {
            return false;
        }
    }
}
