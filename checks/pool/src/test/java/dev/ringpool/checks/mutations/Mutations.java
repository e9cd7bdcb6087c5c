package dev.ringpool.checks.mutations;

import static dev.ringpool.checks.mutations.Guard.scenario;

import java.util.List;
import java.util.stream.Stream;

/** The ways in which the code is broken on purpose. docs/guarantees.md lists each with its guard. */
public final class Mutations {
    private static final String RINGS = "queues/src/main/java/dev/ringpool/queues/";
    private static final String EXECUTOR = "executor/src/main/java/dev/ringpool/executor/";
    private static final String QUEUE = EXECUTOR + "scheduler/queue/";
    private static final String STATE = EXECUTOR + "scheduler/state/";
    private static final String SIGNAL = EXECUTOR + "scheduler/signal/";
    private static final String WORKER = EXECUTOR + "scheduler/worker/";
    private static final String FUTURES = EXECUTOR + "futures/";

    /** Parking, waking and the threads that come and go. */
    private static final List<Mutation> WAKING = List.of(
            new Mutation(
                    "no-recheck-before-park",
                    WORKER + "IdleLoop.java",
                    "signal.notifyIfWork(); quiescence.check();",
                    "quiescence.check();",
                    scenario("submitAgainstPark")),
            new Mutation(
                    "no-chained-wake-up",
                    WORKER + "IdleLoop.java",
                    "idle.handOver(self) && idle.stopSearching()",
                    "idle.handOver(self) && idle.stopSearching() && false",
                    scenario("submittersAgainstParkingWorkers")),
            new Mutation(
                    "called-worker-retires",
                    STATE + "WorkerRegistry.java",
                    "!worker.parked || threads <= least",
                    "threads <= least",
                    scenario("submitAgainstKeepAlive")),
            new Mutation(
                    "failed-start-not-repeated",
                    SIGNAL + "WorkerSpawner.java",
                    "spawnIfNeeded(); if (",
                    "if (",
                    scenario("failedStartAgainstSubmit")),
            new Mutation(
                    "ring-push-wakes-nobody",
                    EXECUTOR + "scheduler/admission/TaskSubmitter.java",
                    "signal.notifyWork(); return true;",
                    "if (worker == null) signal.notifyWork(); return true;",
                    scenario("ringPushAgainstPark")),
            new Mutation(
                    "no-wake-up-after-steal",
                    WORKER + "Stealer.java",
                    "signal.notifyWork();",
                    "",
                    scenario("stolenBatchAgainstPark")),
            new Mutation(
                    "idle-while-a-task-runs",
                    SIGNAL + "Quiescence.java",
                    "registry.awake() > 0 ||",
                    "",
                    scenario("awaitIdleAgainstNestedTasks")),
            new Mutation(
                    "blocking-wakes-nobody",
                    WORKER + "Worker.java",
                    "signal.notifyIfWork();",
                    "",
                    scenario("blockingAgainstSpares")),
            new Mutation(
                    "ring-of-free-slot-hidden",
                    STATE + "Slots.java",
                    "marked.set(slot.index, holdsTasks);",
                    "marked.set(slot.index, false);",
                    scenario("ringAgainstBlocking")),
            new Mutation(
                    "surplus-slot-kept",
                    STATE + "WorkerRegistry.java",
                    "return surplus;",
                    "return false;",
                    scenario("returnFromBlockingAgainstTheCap")));

    /** Order, standstills and awaited tasks. */
    private static final List<Mutation> ORDER = List.of(
            new Mutation(
                    "outside-tasks-taken-in-batches",
                    WORKER + "TaskFinder.java",
                    "Object task = global.poll();",
                    "Object task = global.poll(); for (int i = 0; i < 2; i++) { Object more = global.poll(); if (more != null) { monitor.watch(self.slot()); self.slot().ring.add(more); } }",
                    scenario("outsideTasksAgainstTwoWorkers")),
            new Mutation(
                    "strict-order-uses-rings",
                    WORKER + "TaskFinder.java",
                    "settings.strictOrder() ||",
                    "",
                    scenario("strictOrderAgainstNestedTasks")),
            new Mutation(
                    "slot-marked-late",
                    SIGNAL + "StandstillMonitor.java",
                    "slots.mark(slot, true);",
                    "boolean seen = awake || wake(); slots.mark(slot, true); if (seen) return true;",
                    scenario("markAgainstMonitorSleep")),
            new Mutation(
                    "monitor-says-asleep-late",
                    SIGNAL + "StandstillMonitor.java",
                    "awake = false;",
                    "if (slots.nextMarked(0) == null && registry.threads() == 0) { awake = false; thread = null; return false; } awake = false;",
                    scenario("markAgainstMonitorSleep")),
            new Mutation(
                    "no-rescue-from-global-queue",
                    WORKER + "TaskFinder.java",
                    "self.outOfOrder = true;",
                    "",
                    scenario("rescueFromTheGlobalQueue")),
            new Mutation(
                    "no-rescue-from-ring",
                    SIGNAL + "StandstillCheck.java",
                    "!source.ring.isEmpty()",
                    "false",
                    scenario("rescueFromARing")),
            new Mutation(
                    "rescue-of-newer-task",
                    SIGNAL + "StandstillCheck.java",
                    "Math.max(olderBelow, globalCounts[worker.index])",
                    "Long.MAX_VALUE",
                    scenario("slowTasksAgainstTheCap")),
            new Mutation(
                    "no-spare-for-awaited-task",
                    FUTURES + "AwaitedTasks.java",
                    "!isSpareDue(workers, start, waited)",
                    "true",
                    scenario("spareAgainstWorker")),
            new Mutation(
                    "future-claimed-without-cas",
                    FUTURES + "TaskFuture.java",
                    "STATE.compareAndSet(this, seen, (seen & ~PRIVATE) | RUNNING | marks)",
                    "(state = (seen & ~PRIVATE) | RUNNING | marks) != 0",
                    scenario("spareAgainstWorker")),
            new Mutation(
                    "waiter-runs-task-at-once",
                    FUTURES + "AwaitedTasks.java",
                    "workers == Workers.ALL_WAIT_IN_ORDER",
                    "true",
                    scenario("waiterAgainstFreeWorker")),
            new Mutation(
                    "ended-wait-counts",
                    FUTURES + "AwaitedTasks.java",
                    "&& !awaited.isDone()",
                    "",
                    scenario("waiterAgainstEndedWait")),
            new Mutation(
                    "timer-lane-unseen",
                    STATE + "TaskQueues.java",
                    "{open.timers,",
                    "{",
                    scenario("dueTimerAgainstPark")),
            new Mutation(
                    "new-lanes-unannounced",
                    STATE + "TaskQueues.java",
                    "runState.alert();",
                    "",
                    scenario("dueTimerAgainstBacklog")));

    /** The rings, and the chains of them. */
    private static final List<Mutation> QUEUES = List.of(
            new Mutation(
                    "commit-out-of-order",
                    RINGS + "MpmcRingQueue.java",
                    "COMMIT.compareAndSet(this, position, end)",
                    "COMMIT.compareAndSet(this, commit, end)",
                    scenario("globalGrowthAgainstConsumers")),
            new Mutation(
                    "return-before-commit",
                    RINGS + "MpmcRingQueue.java",
                    "!COMMIT.compareAndSet(this, position, end)",
                    "!COMMIT.compareAndSet(this, position, end) && false",
                    scenario("globalAddAgainstOpenReservation")),
            new Mutation(
                    "slot-cleared-late",
                    RINGS + "SpmcRingQueue.java",
                    "array[index] != null",
                    "false",
                    scenario("workerRingAgainstThieves")),
            new Mutation(
                    "recycled-slot-overwritten",
                    RINGS + "MpmcRingQueue.java",
                    "areClear(position, count) &&",
                    "",
                    scenario("globalRecyclingAgainstSlowConsumer")),
            new Mutation(
                    "claim-without-cas",
                    RINGS + "SharedConsumerRing.java",
                    "READ.compareAndSet(this, position, position + 1)",
                    "(read = position + 1) > 0",
                    Guard.soak()),
            new Mutation(
                    "full-ring-left-open",
                    QUEUE + "SubmissionQueue.java",
                    "last.close();",
                    "",
                    scenario("globalGrowthAgainstClose")),
            new Mutation(
                    "successor-read-late",
                    QUEUE + "RingChain.java",
                    "if (next != null) {",
                    "if ((next = link.next) != null) {",
                    scenario("workerRingAgainstThieves")),
            new Mutation(
                    "survivors-skipped",
                    QUEUE + "RingChain.java",
                    "&& spent.ring.isEmpty()",
                    "",
                    scenario("globalRemovalAgainstConsumer")),
            new Mutation(
                    "empty-during-removal",
                    QUEUE + "RingChain.java",
                    "(link == head)",
                    "(true)",
                    scenario("workerRemovalAgainstThief")),
            new Mutation(
                    "removal-leaves-ring-open",
                    QUEUE + "SubmissionQueue.java",
                    "append(newRing(RingSizing.FIRST_SLOTS));",
                    "",
                    scenario("globalRemovalAgainstConsumer")));

    /** The places of a bounded pool. */
    private static final List<Mutation> BOUND = List.of(
            new Mutation(
                    "accounts-not-collected",
                    QUEUE + "Capacity.java",
                    "|| collectAndTake(places)",
                    "",
                    scenario("accountAgainstCollection")),
            new Mutation(
                    "account-spent-without-cas",
                    QUEUE + "Capacity.java",
                    "SPENT.compareAndSet(this, before, before + 1)",
                    "(spent = before + 1) > 0",
                    scenario("accountAgainstCollection")),
            new Mutation(
                    "busy-worker-wakes-no-submitter",
                    QUEUE + "Capacity.java",
                    "steps | 1); wakeWaiters();",
                    "steps | 1);",
                    scenario("blockedSubmitterAgainstNextTask")),
            new Mutation(
                    "cancel-frees-no-place",
                    FUTURES + "PoolFutures.java",
                    ".free(1);",
                    ".free(0);",
                    scenario("blockedSubmitterAgainstCancel")),
            new Mutation(
                    "tombstone-frees-place-again",
                    FUTURES + "TaskFuture.java",
                    "== worker && dropIfTombstone()",
                    "== worker && false",
                    scenario("cancelAgainstClaim")),
            new Mutation(
                    "blocked-submitters-forgotten",
                    QUEUE + "Capacity.java",
                    "closed = true; waiters.releaseShared(0);",
                    "closed = true;",
                    scenario("blockedSubmittersAgainstShutdown")));

    /** Shutdown, completion and faults. */
    private static final List<Mutation> ENDINGS = List.of(
            new Mutation(
                    "queue-open-after-shutdown",
                    STATE + "TaskQueues.java",
                    "global.close();",
                    "",
                    scenario("submitAgainstShutdown")),
            new Mutation(
                    "shutdown-now-ignores-steal",
                    WORKER + "Stealer.java",
                    "synchronized (own)",
                    "synchronized (this)",
                    scenario("stealHalfAgainstShutdownNow")),
            new Mutation(
                    "leftover-dropped",
                    WORKER + "WorkerLoop.java",
                    "runLeftovers();",
                    "",
                    scenario("ringPushAgainstShutdownNow")),
            new Mutation(
                    "shutdown-interrupt-swallowed",
                    WORKER + "WorkerLoop.java",
                    "Thread.interrupted() && runState.isStopping()",
                    "Thread.interrupted() && false",
                    scenario("shutdownNowAgainstTaskStart")),
            new Mutation(
                    "no-recheck-before-get-parks",
                    FUTURES + "Waiting.java",
                    "CountDownLatch latch = future.latch();",
                    "CountDownLatch latch = future.latch(); if (nanos == Long.MAX_VALUE) latch.await();",
                    scenario("getAgainstCompletion")),
            new Mutation(
                    "cancel-interrupts-next-task",
                    FUTURES + "TaskFuture.java",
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
                    "no-stack-probe",
                    EXECUTOR + "scheduler/support/StackRoom.java",
                    "descend(FRAMES,",
                    "descend(0,",
                    Guard.stackOverflow()));

    private static final List<Mutation> ALL = Stream.of(WAKING, ORDER, QUEUES, BOUND, ENDINGS)
            .flatMap(List::stream)
            .toList();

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
