package dev.ringpool.checks.mutations;

import static dev.ringpool.checks.mutations.Guard.scenario;

import java.util.List;
import java.util.stream.Stream;

/** The ways in which the code is broken on purpose. docs/guarantees.md lists each with its guard. */
public final class Mutations {

    /** Parking, waking and the threads that come and go. */
    private static final List<Mutation> WAKING = List.of(
            new Mutation(
                    "no-recheck-before-park",
                    "IdleLoop",
                    "signal.notifyIfWork(); quiescence.check();",
                    "quiescence.check();",
                    scenario("submitAgainstPark")),
            new Mutation(
                    "no-chained-wake-up",
                    "IdleLoop",
                    "idle.handOver(self) && idle.stopSearching()",
                    "idle.handOver(self) && idle.stopSearching() && false",
                    scenario("submittersAgainstParkingWorkers")),
            new Mutation(
                    "called-worker-retires",
                    "WorkerRegistry",
                    "!worker.parked || threads <= least",
                    "threads <= least",
                    scenario("submitAgainstKeepAlive")),
            new Mutation(
                    "failed-start-not-repeated",
                    "WorkerSpawner",
                    "spawnIfNeeded(); if (",
                    "if (",
                    scenario("failedStartAgainstSubmit")),
            new Mutation(
                    "ring-push-wakes-nobody",
                    "TaskSubmitter",
                    "signal.notifyWork(); return true;",
                    "if (worker == null) signal.notifyWork(); return true;",
                    scenario("ringPushAgainstPark")),
            new Mutation(
                    "lone-task-always-left",
                    "Stealer",
                    "ring.addedCount() != added",
                    "true",
                    scenario("relayAgainstThief")),
            new Mutation(
                    "thief-sleeps-on-lone-task",
                    "IdleLoop",
                    "finder.leftTaskToOwner()) {",
                    "finder.leftTaskToOwner()) { LockSupport.park(this);",
                    scenario("relayAgainstThief")),
            new Mutation(
                    "no-wake-up-after-steal",
                    "Stealer",
                    "signal.notifyWork();",
                    "",
                    scenario("stolenBatchAgainstPark")),
            new Mutation(
                    "idle-while-a-task-runs",
                    "Quiescence",
                    "registry.awake() > 0 ||",
                    "",
                    scenario("awaitIdleAgainstNestedTasks")),
            new Mutation(
                    "blocking-wakes-nobody", "Worker", "signal.notifyIfWork();", "", scenario("blockingAgainstSpares")),
            new Mutation(
                    "ring-of-free-slot-hidden",
                    "Slots",
                    "marked.set(slot.index, holdsTasks);",
                    "marked.set(slot.index, false);",
                    scenario("ringAgainstBlocking")),
            new Mutation(
                    "woken-worker-not-counted",
                    "IdleLoop",
                    "registry.woke(self);",
                    "",
                    scenario("returnFromBlockingAgainstWakingSpare")),
            new Mutation(
                    "surplus-slot-kept",
                    "WorkerRegistry",
                    "return surplus;",
                    "return false;",
                    scenario("returnFromBlockingAgainstTheCap")));

    /** Order, standstills and awaited tasks. */
    private static final List<Mutation> ORDER = List.of(
            new Mutation(
                    "outside-tasks-taken-in-batches",
                    "TaskFinder",
                    "Object task = global.poll();",
                    "Object task = global.poll(); for (int i = 0; i < 2; i++) { Object more = global.poll(); if (more != null) { monitor.watch(self.slot()); self.slot().ring.add(more); } }",
                    scenario("outsideTasksAgainstTwoWorkers")),
            new Mutation(
                    "strict-order-uses-rings",
                    "TaskFinder",
                    "settings.strictOrder() ||",
                    "",
                    scenario("strictOrderAgainstNestedTasks")),
            new Mutation(
                    "unmeasured-tasks-use-rings",
                    "TaskFinder",
                    "estimate.areShort()",
                    "true",
                    scenario("nestedTasksBeforeAnyMeasurement")),
            new Mutation(
                    "blocking-task-uses-ring",
                    "Worker",
                    "finder.taskBlocks();",
                    "",
                    scenario("nestedTasksAfterBlocking")),
            new Mutation(
                    "slot-marked-late",
                    "StandstillMonitor",
                    "slots.mark(slot, true);",
                    "boolean seen = awake || wake(); slots.mark(slot, true); if (seen) return true;",
                    scenario("markAgainstMonitorSleep")),
            new Mutation(
                    "monitor-says-asleep-late",
                    "StandstillMonitor",
                    "awake = false; needed = isNeeded();",
                    "awake = false;",
                    scenario("markAgainstMonitorSleep")),
            new Mutation(
                    "no-rescue-from-global-queue",
                    "TaskFinder",
                    "self.outOfOrder = true;",
                    "",
                    scenario("rescueFromTheGlobalQueue")),
            new Mutation(
                    "no-rescue-from-ring",
                    "StandstillCheck",
                    "sources.add(slot.ring);",
                    "",
                    scenario("rescueFromARing")),
            new Mutation(
                    "no-rescue-from-timer-lane",
                    "StandstillCheck",
                    "sources.add(lanes.timers);",
                    "",
                    scenario("rescueOfAPassedTimer")),
            new Mutation(
                    "spare-reorders-unwatched",
                    "SpareRun",
                    "scheduler.monitor.watchGlobalQueue();",
                    "",
                    scenario("rescueOfAnInheritedOrder")),
            new Mutation(
                    "monitor-seems-asleep",
                    "StandstillMonitor",
                    "boolean needed = isNeeded();",
                    "boolean needed = false;",
                    scenario("nestedSubmitAgainstMonitorTick")),
            new Mutation(
                    "rescue-of-newer-task",
                    "StandstillCheck",
                    "? global.mayHoldAnyBefore(",
                    "? global.mayHoldAnyBefore(1_000 + ",
                    scenario("slowTasksAgainstTheCap")),
            new Mutation(
                    "no-spare-for-awaited-task",
                    "AwaitedTasks",
                    "!deadlock && !isSpareDue(workers, start, waited)",
                    "!deadlock",
                    scenario("spareAgainstWorker")),
            new Mutation(
                    "future-claimed-without-cas",
                    "TaskFuture",
                    "STATE.compareAndSet(this, seen, (seen & ~PRIVATE) | RUNNING | marks)",
                    "(state = (seen & ~PRIVATE) | RUNNING | marks) != 0",
                    scenario("spareAgainstWorker")),
            new Mutation(
                    "waiter-runs-task-at-once",
                    "AwaitedTasks",
                    "workers == Workers.ALL_WAIT_IN_ORDER",
                    "true",
                    scenario("waiterAgainstFreeWorker")),
            new Mutation(
                    "ended-wait-counts",
                    "AwaitedTasks",
                    "&& !awaited.isDone()",
                    "",
                    scenario("waiterAgainstEndedWait")),
            new Mutation(
                    "running-spare-overlooked",
                    "AwaitedTasks",
                    "scheduler.registry.awake() <= target",
                    "true",
                    scenario("waiterAgainstRunningSpare")),
            new Mutation(
                    "chain-run-from-its-end",
                    "AwaitedTasks",
                    "!deadlock && isInChain()",
                    "false",
                    scenario("chainOfWaitsAgainstTheSpares")),
            new Mutation(
                    "catch-up-goes-too-far",
                    "CatchUp",
                    "future.isQueued() &&",
                    "",
                    scenario("chainOfWaitsAgainstTheSpares")),
            new Mutation(
                    "spares-pile-up",
                    "AwaitedTasks",
                    "worker.lastSpare = spare;",
                    "",
                    scenario("spareAgainstIgnoredCancel")),
            new Mutation("spare-never-through", "SpareRun", "done = taken;", "", scenario("spareAgainstIgnoredCancel")),
            new Mutation("timer-lane-unseen", "TaskQueues", "{open.timers,", "{", scenario("dueTimerAgainstPark")),
            new Mutation(
                    "new-lanes-unannounced",
                    "TaskQueues",
                    "runState.alert();",
                    "",
                    scenario("dueTimerAgainstBacklog")));

    /** The rings, and the chains of them. */
    private static final List<Mutation> QUEUES = List.of(
            new Mutation(
                    "commit-out-of-order",
                    "MpmcRingQueue",
                    "COMMIT.compareAndSet(this, position, end)",
                    "COMMIT.compareAndSet(this, commit, end)",
                    scenario("globalGrowthAgainstConsumers")),
            new Mutation(
                    "return-before-commit",
                    "MpmcRingQueue",
                    "!COMMIT.compareAndSet(this, position, end)",
                    "!COMMIT.compareAndSet(this, position, end) && false",
                    scenario("globalAddAgainstOpenReservation")),
            new Mutation(
                    "slot-cleared-late",
                    "SpmcRingQueue",
                    "array[index] != null",
                    "false",
                    scenario("workerRingAgainstThieves")),
            new Mutation(
                    "recycled-slot-overwritten",
                    "MpmcRingQueue",
                    "areClear(position, count) &&",
                    "",
                    scenario("globalRecyclingAgainstSlowConsumer")),
            new Mutation(
                    "claim-without-cas",
                    "SharedConsumerRing",
                    "READ.compareAndSet(this, position, position + 1)",
                    "(read = position + 1) > 0",
                    Guard.soak()),
            new Mutation(
                    "full-ring-left-open",
                    "SubmissionQueue",
                    "last.close();",
                    "",
                    scenario("globalGrowthAgainstClose")),
            new Mutation(
                    "successor-read-late",
                    "RingChain",
                    "if (next != null) {",
                    "if (next == null && link.next != null) { head = link.next; } else if (next != null) {",
                    scenario("workerGrowthAgainstEmptyLook")),
            new Mutation(
                    "survivors-skipped",
                    "RingChain",
                    "&& spent.ring.isEmpty()",
                    "",
                    scenario("globalRemovalAgainstConsumer")),
            new Mutation(
                    "empty-during-removal",
                    "RingChain",
                    "(link == head)",
                    "(true)",
                    scenario("workerRemovalAgainstThief")),
            new Mutation(
                    "removal-leaves-ring-open",
                    "SubmissionQueue",
                    "if (!closed) { append(newRing(RingSizing.FIRST_SLOTS));",
                    "if (!closed) {",
                    scenario("globalRemovalAgainstConsumer")));

    /** The places of a bounded pool. */
    private static final List<Mutation> BOUND = List.of(
            new Mutation(
                    "accounts-not-collected",
                    "Capacity",
                    "|| collectAndTake(places)",
                    "",
                    scenario("accountAgainstCollection")),
            new Mutation(
                    "account-spent-without-cas",
                    "Capacity",
                    "SPENT.compareAndSet(this, before, before + 1)",
                    "(spent = before + 1) > 0",
                    scenario("accountAgainstCollection")),
            new Mutation(
                    "batch-drawn-unseen",
                    "Capacity",
                    "synchronized (capacity)",
                    "synchronized (this)",
                    scenario("drawAgainstCollection")),
            new Mutation(
                    "owed-place-spent", "Capacity", "&& !capacity.overdrawn", "", scenario("accountAgainstShrink")),
            new Mutation(
                    "busy-worker-wakes-no-submitter",
                    "Capacity",
                    "steps | 1); wakeWaiters();",
                    "steps | 1);",
                    scenario("blockedSubmitterAgainstNextTask")),
            new Mutation(
                    "cancel-frees-no-place",
                    "PoolFutures",
                    ".freeUnchecked(1);",
                    ".freeUnchecked(0);",
                    scenario("blockedSubmitterAgainstCancel")),
            new Mutation(
                    "tombstone-frees-place-again",
                    "TaskFuture",
                    "== worker && dropIfTombstone()",
                    "== worker && false",
                    scenario("cancelAgainstClaim")),
            new Mutation(
                    "blocked-submitters-forgotten",
                    "Capacity",
                    "closed = true; waiters.releaseShared(0);",
                    "closed = true;",
                    scenario("blockedSubmittersAgainstShutdown")));

    /** Shutdown, completion and faults. */
    private static final List<Mutation> ENDINGS = List.of(
            new Mutation(
                    "queue-open-after-shutdown",
                    "TaskQueues",
                    "global.close();",
                    "",
                    scenario("submitAgainstShutdown")),
            new Mutation(
                    "graceful-shutdown-skips-backlog",
                    "Quiescence",
                    "running <= 0 && queues.holdOnlyTombstones()",
                    "running <= 0",
                    scenario("gracefulShutdownAgainstBacklog")),
            new Mutation(
                    "graceful-shutdown-skips-woken-waiter",
                    "Quiescence",
                    "&& !awaited.isDone()",
                    "",
                    scenario("gracefulShutdownFromInside")),
            new Mutation(
                    "graceful-shutdown-awaits-its-waiter",
                    "AwaitedTasks",
                    "self.sleepsFor = future;",
                    "",
                    scenario("gracefulShutdownFromInside")),
            new Mutation(
                    "shutdown-now-ignores-steal",
                    "Stealer",
                    "synchronized (own)",
                    "synchronized (this)",
                    scenario("stealHalfAgainstShutdownNow")),
            new Mutation(
                    "leftover-dropped", "WorkerLoop", "runLeftovers();", "", scenario("ringPushAgainstShutdownNow")),
            new Mutation(
                    "shutdown-interrupt-swallowed",
                    "WorkerLoop",
                    "Thread.interrupted() && runState.isStopping()",
                    "Thread.interrupted() && false",
                    scenario("shutdownNowAgainstTaskStart")),
            new Mutation(
                    "no-recheck-before-get-parks",
                    "Waiting",
                    "CountDownLatch latch = future.latch();",
                    "CountDownLatch latch = future.latch(); if (nanos == Long.MAX_VALUE) latch.await();",
                    scenario("getAgainstCompletion")),
            new Mutation(
                    "cancel-interrupts-next-task",
                    "TaskFuture",
                    "(state & INTERRUPTING) != 0",
                    "round < 0",
                    scenario("cancelAgainstCompletion")),
            new Mutation(
                    "no-recheck-before-join-parks",
                    "Forks",
                    "descendant == null && !fork.done",
                    "descendant == null",
                    scenario("joinAgainstThief")),
            new Mutation(
                    "timer-thread-not-woken",
                    "Timers",
                    "alarm.due() < wakeAt",
                    "wakeAt == Long.MAX_VALUE",
                    scenario("timerAgainstTimerThread")),
            new Mutation(
                    "item-outlives-close",
                    "OrderedMapping",
                    "failure = thrown; inFlight.close();",
                    "failure = thrown;",
                    scenario("streamAgainstClose")),
            new Mutation("no-stack-probe", "StackRoom", "descend(FRAMES,", "descend(0,", Guard.stackOverflow()));

    /** Priorities, and order per key. */
    private static final List<Mutation> LEVELS_AND_KEYS = List.of(
            new Mutation("low-lane-unseen", "Lanes", "low.isEmpty() &&", "", scenario("levelsAgainstPark")),
            new Mutation(
                    "lane-open-after-shutdown",
                    "TaskQueues",
                    "lanes.high.close();",
                    "",
                    scenario("levelsAgainstShutdown")),
            new Mutation(
                    "turn-ignores-high-task",
                    "Turns",
                    "lanes.high.isEmpty() &&",
                    "",
                    scenario("highTaskAgainstBacklog")),
            new Mutation(
                    "key-closed-without-cas",
                    "KeyQueue",
                    "node.link(null, KeyNode.CLOSED)",
                    "(node.next = KeyNode.CLOSED) != null",
                    scenario("submittersAgainstAClosingKey")),
            new Mutation(
                    "key-opened-twice",
                    "KeyedTasks",
                    "stripe.version != version ||",
                    "",
                    scenario("submittersAgainstAClosingKey")),
            new Mutation(
                    "turn-outlasts-stop",
                    "Turns",
                    "while (!runState.isHalted())",
                    "while (true)",
                    scenario("keyAgainstShutdown")),
            new Mutation(
                    "keyed-task-taken-twice",
                    "KeyNode",
                    "return TASK.getAndSet(this, null);",
                    "Runnable seen = task; task = null; return seen;",
                    scenario("cancelAgainstKeysOwner")),
            new Mutation(
                    "borrowed-key-served",
                    "Turns",
                    "return (before & KeyQueue.OWNED) == 0;",
                    "return true;",
                    scenario("waiterAgainstKeysWorker")),
            new Mutation(
                    "lent-key-forgotten",
                    "Quiescence",
                    "queues.isLentOut() ||",
                    "",
                    scenario("callerRunsAgainstFollower")),
            new Mutation(
                    "returned-key-wakes-nobody",
                    "Turns",
                    "scheduler.signal.notifyWork();",
                    "",
                    scenario("callerRunsAgainstFollower")),
            new Mutation(
                    "overtaken-key-not-rescued",
                    "KeyQueue",
                    "overtaken = true;",
                    "",
                    scenario("rescueOfAnOvertakenKey")),
            new Mutation(
                    "turn-not-watched",
                    "Turns",
                    "noteReordering(); if (ran",
                    "if (ran",
                    scenario("rescueFromAKeysTurn")));

    private static final List<Mutation> ALL = Stream.of(WAKING, ORDER, QUEUES, BOUND, ENDINGS, LEVELS_AND_KEYS)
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
