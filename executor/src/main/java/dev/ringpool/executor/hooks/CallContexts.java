package dev.ringpool.executor.hooks;

import dev.ringpool.executor.scheduler.support.PoolLog;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** What a pool carries into its parallel calls. A pool with no parallel decorator and no tracing agent has none. */
public record CallContexts(@Nullable UnaryOperator<Runnable> decorator, boolean tracingAgent, PoolLog log) {
    /** Captures the calling thread's context, for one call. */
    public CallContext capture() {
        return new CallContext(decorator, tracingAgent, log);
    }
}
