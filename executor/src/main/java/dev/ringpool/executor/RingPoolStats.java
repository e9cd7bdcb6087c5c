package dev.ringpool.executor;

import dev.ringpool.executor.monitoring.Refusals;
import dev.ringpool.executor.monitoring.TaskTimes;
import dev.ringpool.executor.scheduler.control.Scheduler;
import dev.ringpool.executor.scheduler.queue.Capacity;
import dev.ringpool.executor.scheduler.queue.SubmissionQueue;
import dev.ringpool.queues.CommitWait;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * An immutable snapshot of a pool's counters, from {@link RingPool#stats}. Counts start when the pool is built.
 *
 * <p>The figures are read one after another without stopping anything, so on a busy pool they may disagree a little,
 * and a task's future may be done just before the task is counted. They are exact at rest, such as after {@link
 * RingPool#awaitIdle} or termination. Then {@code submitted() == completed() + removed() + queued()}.
 */
public final class RingPoolStats {
    /** Where a pool is in its life. */
    public enum State {
        /** It accepts tasks and runs them. */
        RUNNING,
        /** It accepts tasks, but starts none. */
        PAUSED,
        /** It accepts no tasks, and has not terminated yet. */
        SHUTTING_DOWN,
        /** Its last task and its last worker have ended. */
        TERMINATED
    }

    private final String name;
    private final State state;
    private final int workers;
    private final int threads;
    private final int peakThreads;
    private final int active;
    private final long submitted;
    private final long completed;
    private final long failed;
    private final long rejected;
    private final long removed;
    private final long queued;
    private final int remainingCapacity;
    private final long steals;
    private final long parks;
    private final long rescues;
    private final long commitWaits;
    private final CommitWait commitWait;
    private final @Nullable Times queueWait;
    private final @Nullable Times runTime;
    private final List<WorkerStats> perWorker;

    RingPoolStats(Scheduler scheduler, Refusals refusals, @Nullable TaskTimes times) {
        name = scheduler.settings.name();
        state = stateOf(scheduler);
        workers = scheduler.registry.target();
        threads = scheduler.registry.threadsInUse();
        perWorker = Arrays.stream(scheduler.registry.handles())
                .map(WorkerStats::new)
                .toList();
        peakThreads = perWorker.size();
        active = (int) sum(perWorker, worker -> worker.isActive() ? 1 : 0);
        completed = sum(perWorker, WorkerStats::completed);
        failed = sum(perWorker, WorkerStats::failed);
        steals = sum(perWorker, WorkerStats::steals);
        parks = sum(perWorker, WorkerStats::parks);
        rescues = scheduler.rescues.count();
        rejected = refusals.rejected();
        removed = scheduler.queues.removedCount();
        queued = scheduler.queues.queuedCount();
        submitted = scheduler.queues.submittedCount();
        Capacity capacity = scheduler.capacity;
        remainingCapacity = capacity == null ? Integer.MAX_VALUE : (int) Math.max(0, capacity.limit() - queued);
        commitWaits = Arrays.stream(scheduler.queues.shared())
                .mapToLong(SubmissionQueue::commitWaits)
                .sum();
        commitWait = scheduler.queues.global().commitWaitInForce();
        queueWait = times == null ? null : new Times(times.count(), times.waits());
        runTime = times == null ? null : new Times(times.count(), times.runs());
    }

    private static State stateOf(Scheduler scheduler) {
        if (scheduler.quiescence.isTerminated()) {
            return State.TERMINATED;
        }
        if (scheduler.runState.isShutdown()) {
            return State.SHUTTING_DOWN;
        }
        return scheduler.runState.isPaused() ? State.PAUSED : State.RUNNING;
    }

    private static long sum(List<WorkerStats> workers, ToLongFunction<WorkerStats> figure) {
        return workers.stream().mapToLong(figure).sum();
    }

    /**
     * Returns the pool's name.
     *
     * @return the name
     */
    public String name() {
        return name;
    }

    /**
     * Returns where the pool is in its life.
     *
     * @return the state
     */
    public State state() {
        return state;
    }

    /**
     * Returns how many tasks may run at once, as {@link RingPool#workers} does.
     *
     * @return the worker count that was last set
     */
    public int workers() {
        return workers;
    }

    /**
     * Returns the threads that take tasks or are being started to. That is fewer than {@link #workers} until there is
     * work for all, and more while spares stand in for blocked workers.
     *
     * @return the number of threads
     */
    public int threads() {
        return threads;
    }

    /**
     * Returns the most threads that the pool has had, or tried to start, at one time.
     *
     * @return the number of threads
     */
    public int peakThreads() {
        return peakThreads;
    }

    /**
     * Returns the threads that are running tasks, as opposed to looking for one or sleeping.
     *
     * @return the number of threads
     */
    public int active() {
        return active;
    }

    /**
     * Returns the tasks that have been queued. A timer counts each time it falls due. A parallel call from outside the
     * pool counts as one task, and its parts do not count.
     *
     * @return the count
     */
    public long submitted() {
        return submitted;
    }

    /**
     * Returns the queued tasks that workers have finished with. That includes those that failed, and those that a
     * worker found cancelled.
     *
     * @return the count
     */
    public long completed() {
        return completed;
    }

    /**
     * Returns the completed tasks that threw, whether or not a future of this pool holds the failure. A task that was
     * cancelled has not failed, whatever it throws.
     *
     * @return the count
     */
    public long failed() {
        return failed;
    }

    /**
     * Returns the tasks that were not queued, because the pool was full or shut down. They count whatever became of
     * them: an exception, a run on the caller, a discard or a handler. They are in no other count. A batch that is
     * refused whole counts all its tasks; one that is refused part of the way counts the task at which it stopped.
     *
     * @return the count
     */
    public long rejected() {
        return rejected;
    }

    /**
     * Returns the queued tasks that {@link WhenFull#DISCARD_OLDEST} or {@link RingPool#shutdownNow} took out again. In a
     * bounded pool that includes the futures that were cancelled while they waited.
     *
     * @return the count
     */
    public long removed() {
        return removed;
    }

    /**
     * Returns the tasks that wait, in all queues together. In an unbounded pool a cancelled task counts until a
     * worker reaches it. A timer does not count before it is due.
     *
     * @return the number of tasks
     */
    public long queued() {
        return queued;
    }

    /**
     * Returns how many more tasks fit into the queue.
     *
     * @return the room, or {@code Integer.MAX_VALUE} if there is no bound
     */
    public int remainingCapacity() {
        return remainingCapacity;
    }

    /**
     * Returns the tasks, and parts of parallel calls, that one worker has taken from another.
     *
     * @return the count
     */
    public long steals() {
        return steals;
    }

    /**
     * Returns how often a worker has gone to sleep for want of work.
     *
     * @return the count
     */
    public long parks() {
        return parks;
    }

    /**
     * Returns how often a spare thread was added to get a waiting task started: because every worker was stuck behind a
     * task that may be older, or because a task waited for another that no worker took. See {@link
     * RingPoolBuilder#strictOrder}.
     *
     * @return the count
     */
    public long rescues() {
        return rescues;
    }

    /**
     * Returns how often a submitter has had to wait for another in the global queue.
     *
     * @return the count
     */
    public long commitWaits() {
        return commitWaits;
    }

    /**
     * Returns the way in which submitters now wait for each other.
     *
     * @return {@code SPIN} or {@code YIELD}, never {@code AUTO}
     */
    public CommitWait commitWait() {
        return commitWait;
    }

    /**
     * Returns how long tasks have waited, from the submit or a timer's due time to their start.
     *
     * @return the times, if the pool {@linkplain RingPoolBuilder#recordTimes records} or {@linkplain
     *     RingPoolBuilder#sampleTimes samples} them
     */
    public Optional<Times> queueWait() {
        return Optional.ofNullable(queueWait);
    }

    /**
     * Returns how long tasks have run, without their hooks.
     *
     * @return the times, if the pool {@linkplain RingPoolBuilder#recordTimes records} or {@linkplain
     *     RingPoolBuilder#sampleTimes samples} them
     */
    public Optional<Times> runTime() {
        return Optional.ofNullable(runTime);
    }

    /**
     * Returns each worker's share. An entry outlives its thread and passes to the next, so there are {@link
     * #peakThreads} of them, always in the same order.
     *
     * @return an unmodifiable list
     */
    public List<WorkerStats> perWorker() {
        return perWorker;
    }

    /** Returns one line with the main figures, for people to read. Its form may change. */
    @Override
    public String toString() {
        return "RingPool \"" + name.replaceAll("\\R", " ") + "\" [" + state + ", workers=" + workers + ", threads="
                + threads
                + ", active=" + active + ", queued=" + queued + ", completed=" + completed + ", failed=" + failed
                + ", rejected=" + rejected + "]";
    }

    /** A summary of the times that tasks have waited, or have run, since the pool was built. */
    public static final class Times {
        private final long count;
        private final Duration total;
        private final Duration max;

        private Times(long count, TaskTimes.Tally tally) {
            this.count = count;
            this.total = tally.total();
            this.max = tally.max();
        }

        /**
         * Returns the timed runs that have ended, on a worker or on a caller. Parallel calls are not timed.
         *
         * @return the count
         */
        public long count() {
            return count;
        }

        /**
         * Returns the sum of the times.
         *
         * @return the sum
         */
        public Duration total() {
            return total;
        }

        /**
         * Returns the longest time.
         *
         * @return the time, or zero if there is none
         */
        public Duration max() {
            return max;
        }

        /**
         * Returns the average time.
         *
         * @return the time, or zero if there is none
         */
        public Duration mean() {
            return count == 0 ? Duration.ZERO : total.dividedBy(count);
        }

        @Override
        public String toString() {
            return "[count=" + count + ", mean=" + mean() + ", max=" + max + "]";
        }
    }
}
