package dev.ringpool.checks.swap;

import java.util.List;

/**
 * What one outside thread does with a pool. It ends each round by waiting for all of the round's tasks.
 *
 * @param workers the pool's size at the start, and its least size
 * @param nests whether tasks submit tasks
 * @param heartbeat whether a periodic timer ticks all the while
 * @param tasks how many tasks there are, bursts aside; their ids count from zero
 */
record Program(long seed, int workers, boolean nests, boolean heartbeat, int tasks, List<List<Step>> rounds) {
    /** How a task gets into the pool. */
    enum Route {
        EXECUTE,
        EXECUTE_ALL,
        SUBMIT,
        SUPPLY_ASYNC,
        TIMER
    }

    /** How one waits for a task. */
    enum Way {
        LATCH,
        CONDITION,
        /** On a latch, inside a lock at which the task's other waiters queue. */
        LOCK,
        /** The same with a monitor, so that the other waiters are blocked and not parked. */
        MONITOR,
        SLEEP_AND_POLL,
        JOIN,
        GET,
        TIMED_GET,
        /** Only until the task has made its last submit. */
        LAST_SUBMIT
    }

    /** Where the tasks of a group wait for each other. */
    enum Venue {
        LATCH,
        BARRIER,
        SYNCHRONOUS_QUEUE
    }

    record Task(int id, boolean leavesInterrupt, List<Step> steps) {}

    sealed interface Step {}

    /** Queues tasks with no other task that waits between them. */
    record Submit(Route route, List<Task> tasks) implements Step {}

    record Await(int task, Way way, boolean blocking) implements Step {}

    /** Waits for the rest of the group that is led by the task {@code leader}. */
    record Meet(int leader, int size, Venue venue) implements Step {}

    /** Calls {@code invokeAll} or {@code invokeAny} on tasks that wait for nothing. */
    record Invoke(boolean any, int children) implements Step {}

    record Burst(int tasks, boolean awaited) implements Step {}

    /** Submits a task and cancels it. If that is with an interrupt, nothing else ends the task. */
    record Cancel(int afterMillis, boolean interrupt) implements Step {}

    record Sleep(int millis) implements Step {}

    record Resize(int workers) implements Step {}

    @Override
    public String toString() {
        StringBuilder text = new StringBuilder("seed " + seed + ", workers " + workers + ", heartbeat " + heartbeat);
        for (List<Step> round : rounds) {
            text.append("\nround");
            print(round, "\n  ", text);
        }
        return text.toString();
    }

    private static void print(List<Step> steps, String indent, StringBuilder text) {
        for (Step step : steps) {
            if (step instanceof Submit submit) {
                for (Task task : submit.tasks()) {
                    text.append(indent).append(submit.route()).append(" task ").append(task.id());
                    text.append(task.leavesInterrupt() ? ", which ends interrupted" : "");
                    print(task.steps(), indent + "    ", text);
                }
            } else {
                text.append(indent).append(step);
            }
        }
    }
}
