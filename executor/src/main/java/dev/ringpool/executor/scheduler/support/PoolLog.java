package dev.ringpool.executor.scheduler.support;

import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A pool's warnings. SLF4J is first touched when there is one to give, and a failing logger harms nothing. */
public final class PoolLog {
    private final String poolName;
    private final Thread.@Nullable UncaughtExceptionHandler handler;
    private final AtomicLong refusals = new AtomicLong();

    public PoolLog(Settings settings) {
        this.poolName = settings.name();
        this.handler = settings.uncaughtExceptionHandler();
    }

    /** Passes a task's failure to the uncaught-exception handler. */
    public void uncaught(Throwable failure) {
        try {
            Thread thread = Thread.currentThread();
            (handler != null ? handler : thread.getUncaughtExceptionHandler()).uncaughtException(thread, failure);
        } catch (Throwable handlerFailure) {
            hookFailed("uncaught-exception", handlerFailure);
        }
    }

    /** An interrupt closes the channel that its thread waits on, and throws what that does. */
    public void interruptFailed(Object target, Throwable failure) {
        warn("Pool \"{}\" could not interrupt {} cleanly. The pool carries on.", target, failure);
    }

    /** Runs the user's code, and logs what it throws. */
    public void guard(String hookName, Runnable hook) {
        try {
            hook.run();
        } catch (Throwable failure) {
            hookFailed(hookName, failure);
        }
    }

    public void hookFailed(String hookName, Throwable failure) {
        warn("Pool \"{}\": the {} hook threw. The pool carries on.", hookName, failure);
    }

    public void threadRefused(@Nullable Throwable cause) {
        // Every submit tries again, so only the 1st, 2nd, 4th, 8th... failure is logged.
        long count = refusals.incrementAndGet();
        if (Long.bitCount(count) == 1) {
            warn("Pool \"{}\" could not start a worker (failure {}). The next submit tries again.", count, cause);
        }
    }

    /** Logs a format whose two placeholders are the pool's name and a detail. */
    public void warn(String format, Object detail, @Nullable Throwable cause) {
        try {
            Logger logger = LoggerFactory.getLogger("dev.ringpool.executor.RingPool");
            logger.warn(format, poolName, detail, cause);
        } catch (Throwable unloggable) {
            // There is nowhere left to report to, and the caller may be a worker that has to live on.
        }
    }
}
