package dev.ringpool.executor;

/**
 * A pool's {@link RingPoolStats} as read-only JMX attributes; see {@link RingPoolBuilder#jmx}. This interface is for
 * proxies. Do not implement it, since it may gain attributes.
 */
public interface RingPoolMXBean {
    /**
     * Returns the pool's name.
     *
     * @return the value of {@link RingPoolStats#name}
     */
    String getName();

    /**
     * Returns the name of the pool's state.
     *
     * @return the value of {@link RingPoolStats#state}
     */
    String getState();

    /**
     * Returns how many tasks may run at once.
     *
     * @return the value of {@link RingPoolStats#workers}
     */
    int getWorkers();

    /**
     * Returns the threads that take tasks.
     *
     * @return the value of {@link RingPoolStats#threads}
     */
    int getThreads();

    /**
     * Returns the most threads at one time.
     *
     * @return the value of {@link RingPoolStats#peakThreads}
     */
    int getPeakThreads();

    /**
     * Returns the threads that are running tasks.
     *
     * @return the value of {@link RingPoolStats#active}
     */
    int getActive();

    /**
     * Returns the tasks that have been queued.
     *
     * @return the value of {@link RingPoolStats#submitted}
     */
    long getSubmitted();

    /**
     * Returns the tasks that workers have finished with.
     *
     * @return the value of {@link RingPoolStats#completed}
     */
    long getCompleted();

    /**
     * Returns the completed tasks that threw.
     *
     * @return the value of {@link RingPoolStats#failed}
     */
    long getFailed();

    /**
     * Returns the tasks that were not queued.
     *
     * @return the value of {@link RingPoolStats#rejected}
     */
    long getRejected();

    /**
     * Returns the tasks that were taken out of the queue again.
     *
     * @return the value of {@link RingPoolStats#removed}
     */
    long getRemoved();

    /**
     * Returns the tasks that wait.
     *
     * @return the value of {@link RingPoolStats#queued}
     */
    long getQueued();

    /**
     * Returns how many more tasks fit.
     *
     * @return the value of {@link RingPoolStats#remainingCapacity}
     */
    int getRemainingCapacity();

    /**
     * Returns what workers have taken from each other.
     *
     * @return the value of {@link RingPoolStats#steals}
     */
    long getSteals();

    /**
     * Returns how often workers have gone to sleep.
     *
     * @return the value of {@link RingPoolStats#parks}
     */
    long getParks();

    /**
     * Returns how often a spare thread was added to get a waiting task started.
     *
     * @return the value of {@link RingPoolStats#rescues}
     */
    default long getRescues() {
        return 0;
    }

    /**
     * Returns how often submitters have waited for each other.
     *
     * @return the value of {@link RingPoolStats#commitWaits}
     */
    long getCommitWaits();

    /**
     * Returns the name of the wait in force.
     *
     * @return the value of {@link RingPoolStats#commitWait}
     */
    String getCommitWait();

    /**
     * Returns the average time that a task has waited.
     *
     * @return nanoseconds, or -1 unless the pool records or samples times
     */
    long getMeanQueueWaitNanos();

    /**
     * Returns the longest time that a task has waited.
     *
     * @return nanoseconds, or -1 unless the pool records or samples times
     */
    long getMaxQueueWaitNanos();

    /**
     * Returns the average time that a task has run.
     *
     * @return nanoseconds, or -1 unless the pool records or samples times
     */
    long getMeanRunTimeNanos();

    /**
     * Returns the longest time that a task has run.
     *
     * @return nanoseconds, or -1 unless the pool records or samples times
     */
    long getMaxRunTimeNanos();
}
