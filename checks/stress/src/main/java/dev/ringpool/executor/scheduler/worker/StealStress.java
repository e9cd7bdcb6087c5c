package dev.ringpool.executor.scheduler.worker;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE_INTERESTING;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.ringpool.executor.scheduler.state.WorkerSlot;
import dev.ringpool.stress.StartLine;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;

/**
 * {@code shutdownNow} returns every task that a thief was moving between rings. Each test has four tasks, and counts
 * those that the thief keeps to run and those that are returned.
 */
public final class StealStress {
    private StealStress() {}

    /** The thief takes two tasks, and puts one in its own ring. */
    static class Race {
        final ThreadlessPool pool = new ThreadlessPool(2);
        final Stealer thief = pool.stealer(0);
        final WorkerSlot own = pool.slot(0);
        final WorkerSlot victim = pool.slot(1);
        final StartLine start = new StartLine();

        Race() {
            Object[] tasks = {new PlainTask(1), new PlainTask(2), new PlainTask(3), new PlainTask(4)};
            pool.scheduler.slots.mark(own, true);
            pool.scheduler.slots.mark(victim, true);
            victim.ring.addAll(tasks, 0, tasks.length);
        }

        int stop() {
            start.await();
            return pool.scheduler.stop().size();
        }
    }

    @JCStressTest
    @Outcome(
            id = {"0, 4", "1, 3"},
            expect = ACCEPTABLE,
            desc = "All four are accounted for.")
    @Outcome(expect = FORBIDDEN, desc = "A task was missed or doubled.")
    @State
    public static class Half {
        private final Race race = new Race();

        @Actor
        public void steal(II_Result result) {
            race.start.await();
            result.r1 = race.thief.stealHalf(race.victim, race.own) == null ? 0 : 1;
        }

        @Actor
        public void stop(II_Result result) {
            result.r2 = race.stop();
        }
    }

    /** The thief does not hold its slot's monitor. */
    @JCStressTest
    @Outcome(
            id = {"0, 4", "1, 3"},
            expect = ACCEPTABLE,
            desc = "The race was missed.")
    @Outcome(expect = ACCEPTABLE_INTERESTING, desc = "A task was missed.")
    @State
    public static class Twin {
        private final Race race = new Race();

        @Actor
        public void steal(II_Result result) {
            Object[] batch = new Object[2];
            race.start.await();
            int count = race.victim.ring.stealHalf(batch, batch.length);
            StartLine.dawdle();
            if (count > 1) {
                race.own.ring.add(batch[1]);
            }
            result.r1 = Math.min(count, 1);
        }

        @Actor
        public void stop(II_Result result) {
            result.r2 = race.stop();
        }
    }
}
