package dev.ringpool.executor.scheduler.worker;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE_INTERESTING;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.ringpool.executor.scheduler.queue.ForkDeque;
import dev.ringpool.stress.StartLine;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.ZZ_Result;

/** A fork is run by exactly one thread, and no alert is lost on an owner that is settling down. */
public final class ForkDequeStress {
    private ForkDequeStress() {}

    @JCStressTest
    @Outcome(
            id = {"true, false", "false, true"},
            expect = ACCEPTABLE,
            desc = "One of them has the fork.")
    @Outcome(expect = FORBIDDEN, desc = "Both have it, or neither.")
    @State
    public static class TakeBack {
        private final ForkDeque deque = new ForkDeque();
        private final PlainTask fork = new PlainTask(1);
        private final StartLine start = new StartLine();

        public TakeBack() {
            deque.offer(fork);
        }

        @Actor
        public void takeBack(ZZ_Result result) {
            start.await();
            result.r1 = deque.takeBack(fork);
        }

        @Actor
        public void steal(ZZ_Result result) {
            start.await();
            result.r2 = deque.steal(any -> true) != null;
        }
    }

    /** The owner trusts a look that it took outside the monitor. */
    @JCStressTest
    @Outcome(
            id = {"true, false", "false, true"},
            expect = ACCEPTABLE,
            desc = "The race was missed.")
    @Outcome(expect = ACCEPTABLE_INTERESTING, desc = "Both have the fork.")
    @State
    public static class TakeBackTwin {
        private final ForkDeque deque = new ForkDeque();
        private final PlainTask fork = new PlainTask(1);
        private final StartLine start = new StartLine();

        public TakeBackTwin() {
            deque.offer(fork);
        }

        @Actor
        public void takeBack(ZZ_Result result) {
            start.await();
            result.r1 = deque.size() > 0;
            deque.takeBack(fork);
        }

        @Actor
        public void steal(ZZ_Result result) {
            start.await();
            result.r2 = deque.steal(any -> true) != null;
        }
    }

    /** The owner sees the news now, or its next step takes the slow path. */
    @JCStressTest
    @Outcome(
            id = {"true, true", "true, false", "false, true"},
            expect = ACCEPTABLE,
            desc = "The news gets through.")
    @Outcome(expect = FORBIDDEN, desc = "The alert was lost.")
    @State
    public static class Alert {
        private final ForkDeque deque = new ForkDeque();
        private final StartLine start = new StartLine();
        private volatile boolean news;

        @Actor
        public void settle(ZZ_Result result) {
            start.await();
            deque.settleFor(0);
            result.r1 = news;
        }

        @Actor
        public void alert() {
            start.await();
            news = true;
            deque.alert();
        }

        @Arbiter
        public void inspect(ZZ_Result result) {
            result.r2 = !deque.isContent();
        }
    }

    /** The owner looks for news before it settles, and not after. */
    @JCStressTest
    @Outcome(
            id = {"true, true", "true, false", "false, true"},
            expect = ACCEPTABLE,
            desc = "The race was missed.")
    @Outcome(expect = ACCEPTABLE_INTERESTING, desc = "The alert was lost.")
    @State
    public static class AlertTwin {
        private final ForkDeque deque = new ForkDeque();
        private final StartLine start = new StartLine();
        private volatile boolean news;

        @Actor
        public void settle(ZZ_Result result) {
            start.await();
            result.r1 = news;
            deque.settleFor(0);
        }

        @Actor
        public void alert() {
            start.await();
            news = true;
            deque.alert();
        }

        @Arbiter
        public void inspect(ZZ_Result result) {
            result.r2 = !deque.isContent();
        }
    }
}
