package dev.ringpool.executor.scheduling;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE_INTERESTING;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.ringpool.stress.StartLine;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressMeta;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.I_Result;

/** The only worker outlasts its keep-alive just as a task comes. It stays, or the submitter starts another. */
@Outcome(id = "1", expect = ACCEPTABLE, desc = "One worker is there for the task.")
@Outcome(expect = FORBIDDEN, desc = "The task is left alone, or the pool has a worker too many.")
public final class RetirementStress {
    private RetirementStress() {}

    @JCStressTest
    @JCStressMeta(RetirementStress.class)
    @State
    public static class KeepAlive {
        private final Scheduler scheduler = UnmannedPool.of(1);
        private final StartLine start = new StartLine();

        @Actor
        public void retire() {
            start.await();
            scheduler.crew().retireIdle(scheduler.crew().seat(0));
        }

        @Actor
        public void submit() {
            start.await();
            scheduler.submit(new Errand(1), false);
        }

        @Arbiter
        public void inspect(I_Result result) {
            result.r1 = scheduler.crew().working();
        }
    }

    /** The worker reads the queues before it stops counting as working, and not after. */
    @JCStressTest
    @Outcome(id = "1", expect = ACCEPTABLE, desc = "The race was missed.")
    @Outcome(expect = ACCEPTABLE_INTERESTING, desc = "The task is left alone.")
    @State
    public static class Twin {
        private final Scheduler scheduler = UnmannedPool.of(1);
        private final StartLine start = new StartLine();

        @Actor
        public void retire() {
            start.await();
            if (!scheduler.hasWork()) {
                scheduler.crew().retire(scheduler.crew().seat(0));
            }
        }

        @Actor
        public void submit() {
            start.await();
            scheduler.submit(new Errand(1), false);
        }

        @Arbiter
        public void inspect(I_Result result) {
            result.r1 = scheduler.crew().working();
        }
    }
}
