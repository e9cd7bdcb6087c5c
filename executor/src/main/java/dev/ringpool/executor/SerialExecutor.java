package dev.ringpool.executor;

import java.util.concurrent.Executor;

/** An executor with a single key. */
final class SerialExecutor implements Executor {
    private static final Integer ONLY_KEY = 0;

    private final KeyedAdmission admission;
    private final long space;

    SerialExecutor(KeyedAdmission admission) {
        this.admission = admission;
        this.space = admission.newSpace();
    }

    @Override
    public void execute(Runnable task) {
        admission.execute(space, ONLY_KEY, Checks.notNull("task", task));
    }
}
