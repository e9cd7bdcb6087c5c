package dev.ringpool.executor.futures;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE_INTERESTING;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.ringpool.executor.scheduler.worker.ThreadlessPool;
import dev.ringpool.stress.StartLine;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressMeta;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.ZZ_Result;

/** A thread about to park in {@code get} sees that the future is done, or its latch is opened. */
@Outcome(
        id = {"true, true", "true, false", "false, true"},
        expect = ACCEPTABLE,
        desc = "It saw the end, or its latch is open.")
@Outcome(expect = FORBIDDEN, desc = "The wake-up was lost.")
public final class LatchStress {
    private static final PoolFutures POOL = new PoolFutures(new ThreadlessPool(1).scheduler);

    private LatchStress() {}

    @JCStressTest
    @JCStressMeta(LatchStress.class)
    @State
    public static class Complete {
        private final TaskFuture<String> future = new TaskFuture<>(POOL, () -> "done");
        private final StartLine start = new StartLine();

        @Actor
        public void await(ZZ_Result result) {
            start.await();
            future.latch();
            result.r1 = future.isDone();
        }

        @Actor
        public void complete() {
            start.await();
            future.run();
        }

        @Arbiter
        public void inspect(ZZ_Result result) {
            result.r2 = future.latch().getCount() == 0;
        }
    }

    @JCStressTest
    @JCStressMeta(LatchStress.class)
    @State
    public static class Cancel {
        private final TaskFuture<String> future = new TaskFuture<>(POOL, () -> "done");
        private final StartLine start = new StartLine();

        @Actor
        public void await(ZZ_Result result) {
            start.await();
            future.latch();
            result.r1 = future.isDone();
        }

        @Actor
        public void cancel() {
            start.await();
            future.cancel(false);
        }

        @Arbiter
        public void inspect(ZZ_Result result) {
            result.r2 = future.latch().getCount() == 0;
        }
    }

    /** The waiter loads the state before it sets the latch, and not after. */
    @JCStressTest
    @Outcome(
            id = {"true, true", "true, false", "false, true"},
            expect = ACCEPTABLE,
            desc = "The race was missed.")
    @Outcome(expect = ACCEPTABLE_INTERESTING, desc = "The wake-up was lost.")
    @State
    public static class Twin {
        private final TaskFuture<String> future = new TaskFuture<>(POOL, () -> "done");
        private final StartLine start = new StartLine();

        @Actor
        public void await(ZZ_Result result) {
            start.await();
            result.r1 = future.isDone();
            future.latch();
        }

        @Actor
        public void complete() {
            start.await();
            future.run();
        }

        @Arbiter
        public void inspect(ZZ_Result result) {
            result.r2 = future.latch().getCount() == 0;
        }
    }
}
