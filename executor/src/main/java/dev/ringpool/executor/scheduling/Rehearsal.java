package dev.ringpool.executor.scheduling;

import dev.ringpool.queues.CommitWait;
import java.util.ArrayDeque;
import java.util.Queue;

/**
 * Takes each step of a worker once, on throw-away parts. The JVM allocates when it first runs a VarHandle call or a
 * lambda. With the heap full that would end a worker, perhaps with tasks in its hands, at its first steal or failure.
 */
final class Rehearsal {
    private Rehearsal() {}

    static void run() {
        moveTasks();
        keepBooks();
    }

    private static void moveTasks() {
        Object[] batch = {"first", "second"};
        SubmissionQueue global = new SubmissionQueue(CommitWait.SPIN, 1);
        global.add(batch[0]);
        global.addAll(batch);
        global.poll();
        global.drainTo(batch, batch.length);
        global.close();
        LocalQueue local = new LocalQueue();
        local.addAll(batch, 0, batch.length);
        local.add(batch[0]);
        local.stealHalf(batch, batch.length);
        RingChain<Queue<Object>> chain = new RingChain<>(new ArrayDeque<>());
        chain.append(new ArrayDeque<>());
        chain.skipSpentRings();
        new ForkShelf().stealAny();
    }

    private static void keepBooks() {
        WorkBoard board = new WorkBoard();
        board.post(0);
        board.next(0, 1);
        board.remove(0);
        IdleWorkers idle = new IdleWorkers(board);
        idle.startSearching();
        idle.stopSearching();
        idle.addNapping(0);
        idle.addNapping(0);
        Pace pace = new Pace();
        pace.reset(pace.lastLook());
        WorkerCounts counts = new WorkerCounts();
        counts.setBusy(true);
        counts.addSubmitted(1);
        counts.addCompleted();
        counts.addFailed();
        counts.addHusks(1);
        counts.addSteals(1);
        counts.addPark();
    }
}
