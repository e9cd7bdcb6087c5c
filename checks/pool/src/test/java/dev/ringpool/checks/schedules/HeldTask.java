package dev.ringpool.checks.schedules;

import dev.ringpool.checks.schedules.Steps.Action;
import dev.ringpool.executor.RingPool;
import java.util.concurrent.CountDownLatch;

/** A task that keeps a worker busy until it is released, whatever interrupts it. */
final class HeldTask {
    private final CountDownLatch released = new CountDownLatch(1);

    private HeldTask() {}

    static HeldTask runningOn(RingPool pool) throws InterruptedException {
        return runningOn(pool, () -> {});
    }

    /** Returns once the task has taken its first step. */
    static HeldTask runningOn(RingPool pool, Action firstStep) throws InterruptedException {
        HeldTask held = new HeldTask();
        CountDownLatch ready = new CountDownLatch(1);
        pool.execute(Steps.task(() -> {
            firstStep.run();
            ready.countDown();
            held.awaitRelease();
        }));
        Steps.await(ready, "An accepted task never started.");
        return held;
    }

    private void awaitRelease() {
        while (released.getCount() > 0) {
            try {
                released.await();
            } catch (InterruptedException ignored) {
                // Only the scenario ends this task.
            }
        }
    }

    void release() {
        released.countDown();
    }
}
