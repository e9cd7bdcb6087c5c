package dev.ringpool.executor.scheduling;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE_INTERESTING;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.ringpool.stress.StartLine;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressMeta;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;

/**
 * {@code shutdownNow} returns every task that a worker was moving between queues. Each test has four tasks, and counts
 * those that the worker keeps (to run, or because they were refused) and those that are returned.
 */
@Outcome(
        id = {"0, 4", "1, 3", "4, 0"},
        expect = ACCEPTABLE,
        desc = "All four are accounted for.")
@Outcome(expect = FORBIDDEN, desc = "A task was missed or doubled.")
public final class CarryingStress {
    private CarryingStress() {}

    /** The carrier has the first seat, whose ring is emptied first. So a task that moves there late is missed. */
    static class Race {
        final Scheduler scheduler = UnmannedPool.of(2);
        final Worker carrier = scheduler.crew().seat(0);
        final Worker victim = scheduler.crew().seat(1);
        final Object[] tasks = {new Errand(1), new Errand(2), new Errand(3), new Errand(4)};
        final StartLine start = new StartLine();

        int search() {
            start.await();
            return carrier.finder.search() == null ? 0 : 1;
        }
    }

    /** The thief takes two tasks, and puts one in its own ring. */
    @JCStressTest
    @JCStressMeta(CarryingStress.class)
    @State
    public static class Steal {
        private final Race race = new Race();

        public Steal() {
            race.victim.finder.pushAll(race.tasks);
        }

        @Actor
        public void carry(II_Result result) {
            result.r1 = race.search();
        }

        @Actor
        public void stop(II_Result result) {
            race.start.await();
            result.r2 = race.scheduler.lifecycle().stop().size();
        }
    }

    /** The same from the global queue. */
    @JCStressTest
    @JCStressMeta(CarryingStress.class)
    @State
    public static class Refill {
        private final Race race = new Race();

        public Refill() {
            race.scheduler.submitAll(race.tasks);
            // No time has passed, so the batch doubles to two.
            race.carrier.pace.measure(race.carrier.pace.lastLook());
        }

        @Actor
        public void carry(II_Result result) {
            result.r1 = race.search();
        }

        @Actor
        public void stop(II_Result result) {
            race.start.await();
            result.r2 = race.scheduler.lifecycle().stop().size();
        }
    }

    /** A running task submits a batch, which is refused or returned as a whole. */
    @JCStressTest
    @JCStressMeta(CarryingStress.class)
    @State
    public static class Batch {
        private final Race race = new Race();

        @Actor
        public void carry(II_Result result) {
            race.start.await();
            result.r1 = race.carrier.finder.pushAll(race.tasks) ? 0 : race.tasks.length;
        }

        @Actor
        public void stop(II_Result result) {
            race.start.await();
            result.r2 = race.scheduler.lifecycle().stop().size();
        }
    }

    /** The worker looks at the phase, but does not raise its flag. */
    @JCStressTest
    @Outcome(
            id = {"0, 4", "1, 3", "4, 0"},
            expect = ACCEPTABLE,
            desc = "The race was missed.")
    @Outcome(expect = ACCEPTABLE_INTERESTING, desc = "The batch was missed.")
    @State
    public static class Twin {
        private final Race race = new Race();

        @Actor
        public void carry(II_Result result) {
            race.start.await();
            if (race.scheduler.lifecycle().isStopping()) {
                result.r1 = race.tasks.length;
            } else {
                StartLine.dawdle();
                race.carrier.local.addAll(race.tasks, 0, race.tasks.length);
            }
        }

        @Actor
        public void stop(II_Result result) {
            race.start.await();
            result.r2 = race.scheduler.lifecycle().stop().size();
        }
    }
}
