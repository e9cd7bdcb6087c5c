package dev.ringpool.executor.keyed;

import dev.ringpool.executor.scheduler.state.Errand;
import dev.ringpool.executor.scheduler.worker.Job;
import dev.ringpool.executor.scheduler.worker.Worker;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** An errand of one step, in which a spare runs the tasks of keys whose proxies are still queued. */
final class SpareJob extends Job implements Errand {
    private final Consumer<Worker> step;

    /** The spare's own. */
    private boolean taken;

    SpareJob(Consumer<Worker> step) {
        this.step = step;
    }

    @Override
    public @Nullable Object next() {
        boolean first = !taken;
        taken = true;
        return first ? this : null;
    }

    @Override
    public boolean isCapped() {
        return true;
    }

    @Override
    protected void runOn(Worker spare) {
        step.accept(spare);
    }

    @Override
    public void run() {
        throw new IllegalStateException("Only a spare runs an errand.");
    }
}
