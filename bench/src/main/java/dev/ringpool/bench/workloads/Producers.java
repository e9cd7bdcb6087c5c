package dev.ringpool.bench.workloads;

import java.util.List;
import java.util.concurrent.Phaser;
import org.jspecify.annotations.Nullable;

/** Long-lived outside threads that each do their part of a round. The calling thread is the first of them. */
final class Producers {
    private final Phaser turn;
    private final List<Runnable> parts;

    /** Written by a producer whose part threw. */
    private volatile @Nullable Throwable failure;

    Producers(List<Runnable> parts) {
        this.parts = parts;
        turn = new Phaser(parts.size());
        for (int index = 1; index < parts.size(); index++) {
            Runnable part = parts.get(index);
            Thread thread = new Thread(() -> serve(part), "producer-" + index);
            thread.setDaemon(true);
            thread.start();
        }
    }

    /** Returns when every producer has done its part once. */
    void runOnce() {
        turn.arriveAndAwaitAdvance();
        parts.get(0).run();
        turn.arriveAndAwaitAdvance();
        if (failure != null) {
            throw new IllegalStateException("a producer failed: " + failure, failure);
        }
    }

    void stop() {
        turn.forceTermination();
    }

    private void serve(Runnable part) {
        while (turn.arriveAndAwaitAdvance() >= 0 && !turn.isTerminated()) {
            try {
                part.run();
            } catch (RuntimeException | Error thrown) {
                failure = thrown;
            }
            turn.arriveAndAwaitAdvance();
        }
    }
}
