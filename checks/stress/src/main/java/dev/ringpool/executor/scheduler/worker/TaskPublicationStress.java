package dev.ringpool.executor.scheduler.worker;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE_INTERESTING;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.ringpool.stress.StartLine;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressMeta;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.I_Result;

/** A worker that finds a task sees all that the submitter wrote before, whichever way the task came. */
@Outcome(
        id = {"-1", "1"},
        expect = ACCEPTABLE,
        desc = "Nothing yet, or the whole task.")
@Outcome(expect = FORBIDDEN, desc = "A half-built task, or one out of order.")
public final class TaskPublicationStress {
    private TaskPublicationStress() {}

    /** Two workers, of which the first submits or idles, and the second looks for a task. */
    static class Pair {
        final ThreadlessPool pool = new ThreadlessPool(2);
        final Worker owner = pool.worker(0);
        final TaskFinder finder = pool.finder(1);
        final StartLine start = new StartLine();
    }

    @JCStressTest
    @JCStressMeta(TaskPublicationStress.class)
    @State
    public static class Execute {
        private final Pair pair = new Pair();

        @Actor
        public void submit() {
            pair.start.await();
            pair.pool.submitter.submit(new PlainTask(1), false);
        }

        @Actor
        public void search(I_Result result) {
            pair.start.await();
            result.r1 = PlainTask.open(pair.finder.search());
        }
    }

    /** The batch does not fit, so it arrives in a new ring. */
    @JCStressTest
    @JCStressMeta(TaskPublicationStress.class)
    @State
    public static class ExecuteIntoNewRing {
        private final Pair pair = new Pair();

        @Actor
        public void submit() {
            pair.start.await();
            pair.pool.submitter.submitAll(new Object[] {new PlainTask(1), new PlainTask(2), new PlainTask(3)});
        }

        @Actor
        public void search(I_Result result) {
            pair.start.await();
            result.r1 = PlainTask.open(pair.finder.search());
        }
    }

    /** The third task makes the owner's queue grow. The thief must still get the oldest. */
    @JCStressTest
    @JCStressMeta(TaskPublicationStress.class)
    @State
    public static class Steal {
        private final Pair pair = new Pair();

        @Actor
        public void submit() {
            pair.pool.onWorker(pair.owner, () -> {
                pair.start.await();
                for (int content = 1; content <= ThreadlessPool.RING_SLOTS + 1; content++) {
                    pair.pool.submitter.submit(new PlainTask(content), false);
                }
            });
        }

        @Actor
        public void search(I_Result result) {
            pair.start.await();
            result.r1 = PlainTask.open(pair.finder.search());
        }
    }

    @JCStressTest
    @JCStressMeta(TaskPublicationStress.class)
    @State
    public static class StealFork {
        private final Pair pair = new Pair();

        @Actor
        public void fork() {
            pair.start.await();
            pair.owner.offerFork(new PlainTask(1));
        }

        @Actor
        public void search(I_Result result) {
            pair.start.await();
            result.r1 = PlainTask.open(pair.finder.search());
        }
    }

    /** The task's field is stored after the task, as a missing release would allow on a weaker processor. */
    @JCStressTest
    @Outcome(
            id = {"-1", "1"},
            expect = ACCEPTABLE,
            desc = "The race was missed.")
    @Outcome(expect = ACCEPTABLE_INTERESTING, desc = "A half-built task.")
    @State
    public static class Twin {
        private final Pair pair = new Pair();

        @Actor
        public void submit() {
            PlainTask task = new PlainTask(0);
            pair.start.await();
            pair.pool.submitter.submit(task, false);
            StartLine.dawdle();
            task.content = 1;
        }

        @Actor
        public void search(I_Result result) {
            pair.start.await();
            result.r1 = PlainTask.open(pair.finder.search());
        }
    }
}
