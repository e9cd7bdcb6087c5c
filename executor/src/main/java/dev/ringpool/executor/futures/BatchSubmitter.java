package dev.ringpool.executor.futures;

import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** The pool's way in, as the calls that submit many tasks see it. */
public interface BatchSubmitter {
    /** Returns what a future runs in place of the user's task. Called on the submitting thread. */
    <T extends @Nullable Object> Callable<T> prepare(Callable<T> task);

    /**
     * Submits futures in order under the pool's policy for a full queue, in one step if they fit.
     *
     * @param futures an {@code Object[]} of {@link TaskFuture}s
     * @param timeoutNanos how long the caller can wait for room, or {@code Long.MAX_VALUE}
     * @return false if that time ran out, and some were not submitted
     */
    boolean submitAll(Object[] futures, long timeoutNanos) throws InterruptedException;
}
