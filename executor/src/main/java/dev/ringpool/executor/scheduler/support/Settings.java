package dev.ringpool.executor.scheduler.support;

import dev.ringpool.queues.CommitWait;
import java.util.concurrent.ThreadFactory;
import org.jspecify.annotations.Nullable;

/** A scheduler's checked settings. {@code queueCapacity} and {@code keepAliveNanos} are 0 for "no limit". */
public record Settings(
        String name,
        int workers,
        int maxSpares,
        int queueCapacity,
        long keepAliveNanos,
        boolean strictOrder,
        CommitWait commitWait,
        @Nullable ThreadFactory threadFactory,
        Thread.@Nullable UncaughtExceptionHandler uncaughtExceptionHandler) {

    /** The limit on workers, and again on spares. */
    public static final int MAX_WORKERS = 32_767;
}
