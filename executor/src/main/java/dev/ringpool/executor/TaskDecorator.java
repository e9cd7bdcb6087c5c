package dev.ringpool.executor;

import dev.ringpool.executor.hooks.MdcTask;

/**
 * Carries context, such as a log's fields or a trace, from the thread that submits a task to the thread that runs it.
 *
 * <p>A decorator cannot change a task's fate. The task runs exactly once, and its own result or failure is what counts.
 * If the decorator throws, returns null or leaves the task unrun, that is logged, and a task that has not run then
 * runs undecorated. So a decorator is no place for a check that has to keep a task from running.
 *
 * @see RingPoolBuilder#taskDecorator
 * @see RingPoolBuilder#parallelDecorator
 */
@FunctionalInterface
public interface TaskDecorator {
    /**
     * Wraps a task. This is called on the submitting thread, once for each task, even a periodic one.
     *
     * @param task runs the task with its hooks, and throws what the task throws, even a checked exception
     * @return what the pool runs instead, which must run {@code task} on the same thread before it returns
     */
    Runnable decorate(Runnable task);

    /**
     * Returns a decorator for SLF4J's MDC. A task sees the entries that its submitter had at the submit, and no
     * others. The thread that runs it has its own entries back afterwards.
     *
     * @return the decorator
     */
    static TaskDecorator mdc() {
        return MdcTask::new;
    }
}
