package dev.ringpool.bench.pools;

import org.jspecify.annotations.Nullable;

/** Runs each task at once on the calling thread, which gives the sequential speed. */
class CallerPool extends RivalPool {
    CallerPool() {
        super(0);
    }

    @Override
    boolean offer(Runnable task) {
        return false;
    }

    @Override
    @Nullable
    Runnable poll(int worker) {
        return null;
    }
}
