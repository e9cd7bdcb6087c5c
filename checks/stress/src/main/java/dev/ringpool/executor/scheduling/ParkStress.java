package dev.ringpool.executor.scheduling;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE_INTERESTING;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.ringpool.stress.StartLine;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressMeta;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.ZZ_Result;

/** A worker on its way to sleep sees the news in its recheck, or whoever brings the news wakes it. */
@Outcome(
        id = {"true, true", "true, false", "false, true"},
        expect = ACCEPTABLE,
        desc = "It stayed awake, or was woken.")
@Outcome(expect = FORBIDDEN, desc = "The wake-up was lost.")
public final class ParkStress {
    private static final VarHandle IN_DOUBT = inDoubt();

    private ParkStress() {}

    private static VarHandle inDoubt() {
        try {
            return MethodHandles.privateLookupIn(Sleeper.class, MethodHandles.lookup())
                    .findVarHandle(Sleeper.class, "inDoubt", boolean.class);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError(e.getMessage(), e);
        }
    }

    /** One busy worker, and one that has searched in vain. That one stops short of the park, so no test can hang. */
    static class Race {
        final Scheduler scheduler = UnmannedPool.of(2);
        final Worker busy = scheduler.crew().seat(0);
        final Sleeper sleeper = scheduler.crew().seat(1).sleeper;
        final Errand task = new Errand(1);
        private final StartLine start = new StartLine();

        Race() {
            busy.post();
            scheduler.idle().startSearching();
        }

        /** Reads what a search reads, so that the race is run with warm caches, and waits for the other actor. */
        void ready() {
            scheduler.hasWork();
            scheduler.idle().hasSleeper();
            start.await();
        }

        boolean staysAwake() {
            ready();
            return !sleeper.lieDown();
        }
    }

    /** The store is the CAS that commits the task. */
    @JCStressTest
    @JCStressMeta(ParkStress.class)
    @State
    public static class OutsideSubmit {
        private final Race race = new Race();

        @Actor
        public void lieDown(ZZ_Result result) {
            result.r1 = race.staysAwake();
        }

        @Actor
        public void publish() {
            race.ready();
            race.scheduler.submit(race.task, false);
        }

        @Arbiter
        public void inspect(ZZ_Result result) {
            result.r2 = race.sleeper.isWoken();
        }
    }

    /** The store is a release, so this depends on the fence that follows it. */
    @JCStressTest
    @JCStressMeta(ParkStress.class)
    @State
    public static class WorkerSubmit {
        private final Race race = new Race();

        @Actor
        public void lieDown(ZZ_Result result) {
            result.r1 = race.staysAwake();
        }

        @Actor
        public void publish() {
            UnmannedPool.onWorker(race.busy, () -> {
                race.ready();
                race.scheduler.submit(race.task, false);
            });
        }

        @Arbiter
        public void inspect(ZZ_Result result) {
            result.r2 = race.sleeper.isWoken();
        }
    }

    /** The same without the fence. */
    @JCStressTest
    @Outcome(
            id = {"true, true", "true, false", "false, true"},
            expect = ACCEPTABLE,
            desc = "The race was missed.")
    @Outcome(expect = ACCEPTABLE_INTERESTING, desc = "The wake-up was lost.")
    @State
    public static class WorkerSubmitTwin {
        private final Race race = new Race();

        @Actor
        public void lieDown(ZZ_Result result) {
            result.r1 = race.staysAwake();
        }

        @Actor
        public void publish() {
            race.ready();
            race.busy.local.add(race.task);
            race.scheduler.signalWork();
        }

        @Arbiter
        public void inspect(ZZ_Result result) {
            result.r2 = race.sleeper.isWoken();
        }
    }

    /** Where the pool itself leaves the fence out, a worker that misses the task is in doubt, and will look again. */
    @JCStressTest
    @JCStressMeta(ParkStress.class)
    @State
    public static class UnfencedSubmit {
        private final Race race = new Race();

        public UnfencedSubmit() {
            race.busy.setUnfenced(true);
        }

        @Actor
        public void lieDown(ZZ_Result result) {
            result.r1 = race.staysAwake() || (boolean) IN_DOUBT.get(race.sleeper);
        }

        @Actor
        public void publish() {
            UnmannedPool.onWorker(race.busy, () -> {
                race.ready();
                race.scheduler.submit(race.task, false);
            });
        }

        @Arbiter
        public void inspect(ZZ_Result result) {
            result.r2 = race.sleeper.isWoken();
        }
    }

    /** A worker that sees the declaration withdrawn sees the tasks pushed under it. */
    @JCStressTest
    @JCStressMeta(ParkStress.class)
    @State
    public static class UnfencedThenFenced {
        private final Race race = new Race();

        public UnfencedThenFenced() {
            race.busy.setUnfenced(true);
        }

        @Actor
        public void lieDown(ZZ_Result result) {
            result.r1 = race.staysAwake() || (boolean) IN_DOUBT.get(race.sleeper);
        }

        @Actor
        public void publish() {
            UnmannedPool.onWorker(race.busy, () -> {
                race.ready();
                race.scheduler.submit(race.task, false);
                race.busy.setUnfenced(false);
            });
        }

        @Arbiter
        public void inspect(ZZ_Result result) {
            result.r2 = race.sleeper.isWoken();
        }
    }

    /** The fence is the store that ends the carrying. */
    @JCStressTest
    @JCStressMeta(ParkStress.class)
    @State
    public static class WorkerBatch {
        private final Race race = new Race();

        @Actor
        public void lieDown(ZZ_Result result) {
            result.r1 = race.staysAwake();
        }

        @Actor
        public void publish() {
            Object[] batch = {race.task, race.task};
            UnmannedPool.onWorker(race.busy, () -> {
                race.ready();
                race.scheduler.submitAll(batch);
            });
        }

        @Arbiter
        public void inspect(ZZ_Result result) {
            result.r2 = race.sleeper.isWoken();
        }
    }

    /** The store is that of the shelf's size. */
    @JCStressTest
    @JCStressMeta(ParkStress.class)
    @State
    public static class ForkOffer {
        private final Race race = new Race();

        @Actor
        public void lieDown(ZZ_Result result) {
            result.r1 = race.staysAwake();
        }

        @Actor
        public void publish() {
            race.ready();
            race.busy.offerFork(race.task);
            race.scheduler.signalWork();
        }

        @Arbiter
        public void inspect(ZZ_Result result) {
            result.r2 = race.sleeper.isWoken();
        }
    }

    /** The task is there already, and the news is that it may start. */
    @JCStressTest
    @JCStressMeta(ParkStress.class)
    @State
    public static class Resume {
        private final Race race = new Race();

        public Resume() {
            race.scheduler.lifecycle().setPaused(true);
            race.scheduler.submit(race.task, false);
        }

        @Actor
        public void lieDown(ZZ_Result result) {
            result.r1 = race.staysAwake();
        }

        @Actor
        public void resume() {
            race.ready();
            race.scheduler.lifecycle().setPaused(false);
        }

        @Arbiter
        public void inspect(ZZ_Result result) {
            result.r2 = race.sleeper.isWoken();
        }
    }

    /** The news is that the worker has to leave. */
    @JCStressTest
    @JCStressMeta(ParkStress.class)
    @State
    public static class ShutdownNow {
        private final Race race = new Race();

        @Actor
        public void lieDown(ZZ_Result result) {
            result.r1 = race.staysAwake();
        }

        @Actor
        public void stop() {
            race.ready();
            race.scheduler.lifecycle().stop();
        }

        @Arbiter
        public void inspect(ZZ_Result result) {
            result.r2 = race.sleeper.isWoken();
        }
    }

    /** The worker reads the queues before it joins the sleepers, and not after. */
    @JCStressTest
    @Outcome(
            id = {"true, true", "true, false", "false, true"},
            expect = ACCEPTABLE,
            desc = "The race was missed.")
    @Outcome(expect = ACCEPTABLE_INTERESTING, desc = "The wake-up was lost.")
    @State
    public static class EarlyRecheckTwin {
        private final Race race = new Race();

        @Actor
        public void lieDown(ZZ_Result result) {
            race.ready();
            result.r1 = race.scheduler.hasWork();
            race.sleeper.lieDown();
        }

        @Actor
        public void publish() {
            race.ready();
            race.scheduler.submit(race.task, false);
        }

        @Arbiter
        public void inspect(ZZ_Result result) {
            result.r2 = race.sleeper.isWoken();
        }
    }
}
