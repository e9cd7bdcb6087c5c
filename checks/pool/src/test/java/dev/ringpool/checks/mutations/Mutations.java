package dev.ringpool.checks.mutations;

import static dev.ringpool.checks.mutations.Guard.scenario;

import java.util.List;

/** The ways in which the code is broken on purpose. docs/guarantees.md lists each with its guard. */
public final class Mutations {
    private static final String QUEUES = "queues/src/main/java/dev/ringpool/queues/";
    private static final String EXECUTOR = "executor/src/main/java/dev/ringpool/executor/";
    private static final String SCHEDULING = EXECUTOR + "scheduling/";

    private static final List<Mutation> ALL = List.of(
            new Mutation(
                    "no-recheck-before-park",
                    SCHEDULING + "Sleeper.java",
                    "!scheduler.seesWork() && !mustLeave()",
                    "!mustLeave()",
                    scenario("submitAgainstPark")),
            new Mutation(
                    "no-chained-wake-up",
                    SCHEDULING + "Sleeper.java",
                    "idle.stopSearching() && scheduler.hasWork()",
                    "idle.stopSearching() && false",
                    scenario("batchWakesEveryWorker")),
            new Mutation(
                    "no-wake-up-after-carrying",
                    SCHEDULING + "TaskFinder.java",
                    "scheduler.signalWork(); } return first;",
                    "} return first;",
                    scenario("carriedBatchAgainstPark")),
            new Mutation(
                    "no-new-worker-after-carrying",
                    SCHEDULING + "TaskFinder.java",
                    "scheduler.signalWork(); } return first;",
                    "scheduler.idle().wakeIfNoneSearches(); } return first;",
                    scenario("growAgainstQueuedTasks")),
            new Mutation(
                    "short-push-wakes-nobody",
                    SCHEDULING + "Worker.java",
                    "if (!allAreBusy())",
                    "if (false)",
                    scenario("busySubmitterAgainstPark")),
            new Mutation(
                    "no-recheck-before-retiring",
                    SCHEDULING + "Crew.java",
                    "shortHanded && scheduler.hasWork()",
                    "false",
                    scenario("submitAgainstKeepAlive")),
            new Mutation(
                    "commit-out-of-order",
                    QUEUES + "MpmcRingQueue.java",
                    "COMMIT.compareAndSet(this, position, end)",
                    "COMMIT.compareAndSet(this, commit, end)",
                    scenario("globalGrowthAgainstConsumers")),
            new Mutation(
                    "return-before-commit",
                    QUEUES + "MpmcRingQueue.java",
                    "!COMMIT.compareAndSet(this, position, end)",
                    "!COMMIT.compareAndSet(this, position, end) && false",
                    scenario("globalAddAgainstOpenReservation")),
            new Mutation(
                    "slot-cleared-late",
                    QUEUES + "SpmcRingQueue.java",
                    "array[index] != null",
                    "false",
                    scenario("workerRingAgainstThieves")),
            new Mutation(
                    "recycled-slot-overwritten",
                    QUEUES + "MpmcRingQueue.java",
                    "areClear(position, count) &&",
                    "",
                    scenario("globalRecyclingAgainstSlowConsumer")),
            new Mutation(
                    "full-ring-left-open",
                    SCHEDULING + "SubmissionQueue.java",
                    "last.close();",
                    "",
                    scenario("globalGrowthAgainstClose")),
            new Mutation(
                    "successor-read-late",
                    SCHEDULING + "RingChain.java",
                    "if (next == null) {",
                    "if ((next = link.next) == null) {",
                    scenario("workerRingAgainstThieves")),
            new Mutation(
                    "queue-open-after-shutdown",
                    SCHEDULING + "Lifecycle.java",
                    "scheduler.global().close();",
                    "",
                    scenario("submitAgainstShutdown")),
            new Mutation(
                    "shutdown-now-ignores-carrying",
                    SCHEDULING + "Lifecycle.java",
                    "worker.finder.isCarrying()",
                    "worker == null",
                    scenario("refillAgainstShutdownNow")),
            new Mutation(
                    "leftover-dropped",
                    SCHEDULING + "Worker.java",
                    "runLeftover();",
                    "",
                    scenario("stealAgainstShutdownNow")),
            new Mutation(
                    "shutdown-interrupt-swallowed",
                    SCHEDULING + "Worker.java",
                    "Thread.interrupted() && lifecycle.isStopping()",
                    "Thread.interrupted() && false",
                    scenario("shutdownNowAgainstTaskStart")),
            new Mutation(
                    "blocked-submitters-forgotten",
                    SCHEDULING + "Capacity.java",
                    "closed = true; waiters.releaseShared(0);",
                    "closed = true;",
                    scenario("blockedSubmittersAgainstShutdown")),
            new Mutation(
                    "no-recheck-before-get-parks",
                    EXECUTOR + "futures/Waiting.java",
                    "CountDownLatch latch = future.latch();",
                    "CountDownLatch latch = future.latch(); if (nanos == Long.MAX_VALUE) latch.await();",
                    scenario("getAgainstCompletion")),
            new Mutation(
                    "cancel-interrupts-next-task",
                    EXECUTOR + "futures/TaskFuture.java",
                    "(state & INTERRUPTING) != 0",
                    "round < 0",
                    scenario("cancelAgainstCompletion")),
            new Mutation(
                    "no-recheck-before-join-parks",
                    EXECUTOR + "parallel/Forks.java",
                    "descendant == null && !fork.done",
                    "descendant == null",
                    scenario("joinAgainstThief")),
            new Mutation(
                    "timer-thread-not-woken",
                    EXECUTOR + "timers/Timers.java",
                    "alarm.due() < wakeAt",
                    "wakeAt == Long.MAX_VALUE",
                    scenario("timerAgainstTimerThread")),
            new Mutation(
                    "claim-without-cas",
                    QUEUES + "SharedConsumerRing.java",
                    "READ.compareAndSet(this, position, position + 1)",
                    "(read = position + 1) > 0",
                    Guard.soak()),
            new Mutation(
                    "no-stack-probe",
                    SCHEDULING + "StackRoom.java",
                    "descend(FRAMES,",
                    "descend(0,",
                    Guard.stackOverflow()));

    private Mutations() {}

    /** Returns the named mutations, or all if there is no name. */
    public static List<Mutation> named(List<String> names) {
        return names.isEmpty() ? ALL : names.stream().map(Mutations::find).toList();
    }

    static List<Mutation> all() {
        return ALL;
    }

    static Mutation find(String name) {
        return ALL.stream()
                .filter(mutation -> mutation.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        "There is no mutation \"" + name + "\". Choose from " + ALL + "."));
    }
}
