package dev.ringpool.executor.hooks;

import dev.ringpool.executor.scheduler.support.PoolLog;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The context of the thread that made a parallel call, for the parts of the call that other threads run. The decorator
 * is asked once. What it returns is run around each such part, and cannot change the part's fate.
 */
public final class CallContext {
    /** The part that this thread is about to run. One decorated Runnable serves all threads, so it cannot hold that. */
    private static final ThreadLocal<@Nullable Part> NEXT_PART = new ThreadLocal<>();

    private final PoolLog log;
    private final boolean tracingAgent;
    private final @Nullable Runnable decorated;

    CallContext(@Nullable UnaryOperator<Runnable> decorator, boolean tracingAgent, PoolLog log) {
        this.tracingAgent = tracingAgent;
        this.log = log;
        this.decorated = decorator == null ? null : decorate(decorator);
    }

    private @Nullable Runnable decorate(UnaryOperator<Runnable> decorator) {
        try {
            return Objects.requireNonNull(
                    decorator.apply(this::runNextPart), "The decorator returned null, not a Runnable.");
        } catch (Throwable failure) {
            log.hookFailed("parallelDecorator", failure);
            return null;
        }
    }

    /** Returns the work, to be run once by any thread. The calling thread must be in this context. */
    public Supplier<?> carry(Supplier<?> work) {
        Supplier<?> part = decorated == null ? work : new Part(work, decorated);
        // An agent's context serves one run, so it is taken for each part on offer, as for a ForkJoinTask.
        return tracingAgent ? new AgentContext<>(part::get)::call : part;
    }

    private void runNextPart() {
        Part part = NEXT_PART.get();
        if (part == null || part.context() != this) {
            throw new IllegalStateException(
                    "A decorator may run its task only inside the Runnable it returns, and on that thread.");
        }
        part.runOnce();
    }

    private final class Part implements Supplier<@Nullable Object> {
        private final Thread offeredBy = Thread.currentThread();
        private final Supplier<?> work;
        private final Runnable around;

        // The runner's only.
        private boolean ran;
        private @Nullable Object result;
        private @Nullable Throwable failure;

        Part(Supplier<?> work, Runnable around) {
            this.work = work;
            this.around = around;
        }

        CallContext context() {
            return CallContext.this;
        }

        @Override
        public @Nullable Object get() {
            if (Thread.currentThread() != offeredBy) {
                runDecorated();
            }
            if (!ran) {
                return work.get();
            }
            if (failure != null) {
                throw InstrumentedTasks.rethrow(failure);
            }
            return result;
        }

        @SuppressWarnings("ReferenceEquality") // The part's own failure is the very same object.
        private void runDecorated() {
            Part outer = NEXT_PART.get();
            NEXT_PART.set(this);
            try {
                around.run();
                if (!ran) {
                    log.warn(
                            "Pool \"{}\": the {} did not run its task. The pool runs it undecorated.",
                            "parallelDecorator",
                            null);
                }
            } catch (Throwable thrown) {
                if (thrown != failure) {
                    log.hookFailed("parallelDecorator", thrown);
                }
            } finally {
                NEXT_PART.set(outer);
            }
        }

        void runOnce() {
            if (ran) {
                return;
            }
            ran = true;
            try {
                result = work.get();
            } catch (Throwable thrown) {
                failure = thrown;
                throw thrown;
            }
        }
    }
}
