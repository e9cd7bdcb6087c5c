package dev.ringpool.executor.scheduler.state;

import org.jspecify.annotations.Nullable;

/** What a spare thread is called in for. It holds no slot meanwhile, and runs only what it is given here. */
public interface Errand {
    /** Returns the next task, or null when the errand is over. */
    @Nullable
    Object next();

    /** Tells whether the spare counts toward {@code maxSpares}. */
    boolean isCapped();
}
