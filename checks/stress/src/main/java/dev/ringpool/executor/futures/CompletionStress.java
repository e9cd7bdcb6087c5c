package dev.ringpool.executor.futures;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE_INTERESTING;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.ringpool.executor.scheduler.worker.ThreadlessPool;
import dev.ringpool.stress.StartLine;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.I_Result;
import org.openjdk.jcstress.infra.results.Z_Result;

/** What the end of a task publishes, and what a cancel that races with it leaves behind. */
public final class CompletionStress {
    private static final PoolFutures POOL = new PoolFutures(new ThreadlessPool(1).scheduler);

    private CompletionStress() {}

    /** Returns the first number of the result, -1 if there is no result yet, and 0 if it is incomplete. */
    private static int open(TaskFuture<int[]> future) {
        try {
            if (!future.isDone()) {
                return -1;
            }
            int[] numbers = future.get();
            return numbers == null ? 0 : numbers[0];
        } catch (ExecutionException | InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    @JCStressTest
    @Outcome(
            id = {"-1", "1"},
            expect = ACCEPTABLE,
            desc = "Not done yet, or the whole result.")
    @Outcome(expect = FORBIDDEN, desc = "Done, with a missing or half-built result.")
    @State
    public static class Result {
        private final TaskFuture<int[]> future = new TaskFuture<>(POOL, () -> new int[] {1});
        private final StartLine start = new StartLine();

        @Actor
        public void complete() {
            start.await();
            future.run();
        }

        @Actor
        public void read(I_Result result) {
            start.await();
            result.r1 = open(future);
        }
    }

    /** The result is filled after the state has changed, as a missing release would allow on a weaker processor. */
    @JCStressTest
    @Outcome(
            id = {"-1", "1"},
            expect = ACCEPTABLE,
            desc = "The race was missed.")
    @Outcome(expect = ACCEPTABLE_INTERESTING, desc = "A half-built result.")
    @State
    public static class ResultTwin {
        private final int[] numbers = new int[1];
        private final TaskFuture<int[]> future = new TaskFuture<>(POOL, () -> numbers);
        private final StartLine start = new StartLine();

        @Actor
        public void complete() {
            start.await();
            future.run();
            StartLine.dawdle();
            numbers[0] = 1;
        }

        @Actor
        public void read(I_Result result) {
            start.await();
            result.r1 = open(future);
        }
    }

    /** Shows whether the runner is interrupted after {@code run} has returned and the cancel is over. */
    @JCStressTest
    @Outcome(id = "false", expect = ACCEPTABLE, desc = "No interrupt outlived the task.")
    @Outcome(expect = FORBIDDEN, desc = "The interrupt would reach the next task.")
    @State
    public static class Interrupt {
        private final TaskFuture<String> future = new TaskFuture<>(POOL, StartLine::dawdle, "done");
        private final StartLine start = new StartLine();
        private final StartLine finish = new StartLine();

        @Actor
        public void complete(Z_Result result) {
            start.await();
            future.run();
            finish.await();
            result.r1 = Thread.interrupted();
        }

        @Actor
        public void cancel() {
            start.await();
            future.cancel(true);
            finish.await();
        }
    }

    /** The canceller interrupts a task that it has seen running, and the runner does not wait for that. */
    @JCStressTest
    @Outcome(id = "false", expect = ACCEPTABLE, desc = "The race was missed.")
    @Outcome(expect = ACCEPTABLE_INTERESTING, desc = "The interrupt would reach the next task.")
    @State
    public static class InterruptTwin {
        private final StartLine start = new StartLine();
        private final StartLine finish = new StartLine();
        private volatile @Nullable Thread runner;

        @Actor
        public void complete(Z_Result result) {
            start.await();
            runner = Thread.currentThread();
            StartLine.dawdle();
            runner = null;
            Thread.interrupted();
            finish.await();
            result.r1 = Thread.interrupted();
        }

        @Actor
        public void cancel() {
            start.await();
            Thread seen = runner;
            if (seen != null) {
                seen.interrupt();
            }
            finish.await();
        }
    }
}
