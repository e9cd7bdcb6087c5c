package dev.ringpool.executor.support;

import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;

/** A call on a thread of its own, for a test that has to watch the call wait. */
public final class Outsider<T> extends FutureTask<T> {
    private final Thread thread = new Thread(this, "outsider");

    Outsider(Callable<T> call) {
        super(call);
        thread.setDaemon(true);
    }

    public Thread thread() {
        return thread;
    }

    /** Returns once the call is parked. Fails if it ends instead. */
    public Outsider<T> awaitParked() {
        Waits.until("the call is parked", () -> isDone() || Waits.isParked(thread));
        if (isDone()) {
            throw new AssertionError("The call was expected to wait, but has ended: " + this);
        }
        return this;
    }
}
