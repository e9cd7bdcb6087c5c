package dev.ringpool.executor.scheduler.worker;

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

/**
 * A worker that gives up its slot sees the news in its recheck, or whoever brings the news sees the open slot. Either
 * way a thread has that slot afterwards: the same one, or a new one if that has left.
 */
@Outcome(id = "2", expect = ACCEPTABLE, desc = "Both slots are held.")
@Outcome(expect = FORBIDDEN, desc = "The wake-up was lost, or the pool has a worker too many.")
public final class ParkStress {
    private ParkStress() {}

    /** One busy worker, and one that has searched in vain. That one leaves instead of sleeping, so no test can hang. */
    static class Race {
        final ThreadlessPool pool = new ThreadlessPool(2);
        final Worker busy = pool.worker(0);
        final Worker parking = pool.worker(1);
        final IdleLoop idle = pool.idleLoop(1);
        final PlainTask task = new PlainTask(1);
        private final StartLine start = new StartLine();

        /** Reads what a search reads, so that the race is run with warm caches, and waits for the other actor. */
        void ready() {
            pool.scheduler.queues.isEmpty();
            pool.scheduler.registry.hasOpenSlot();
            start.await();
        }

        void park() {
            idle.startSearching();
            ready();
            idle.park();
        }

        int heldSlots() {
            return pool.scheduler.registry.heldSlots();
        }
    }

    /** The store is the CAS that commits the task. */
    @JCStressTest
    @JCStressMeta(ParkStress.class)
    @State
    public static class OutsideSubmit {
        private final Race race = new Race();

        @Actor
        public void park() {
            race.park();
        }

        @Actor
        public void publish() {
            race.ready();
            race.pool.submitter.submit(race.task, false);
        }

        @Arbiter
        public void inspect(I_Result result) {
            result.r1 = race.heldSlots();
        }
    }

    /** The store is the one that publishes a task in a ring, and a fence follows it. */
    @JCStressTest
    @JCStressMeta(ParkStress.class)
    @State
    public static class WorkerSubmit {
        private final Race race = new Race();

        @Actor
        public void park() {
            race.park();
        }

        @Actor
        public void publish() {
            race.pool.onWorker(race.busy, () -> {
                race.ready();
                race.pool.submitter.submit(race.task, false);
            });
        }

        @Arbiter
        public void inspect(I_Result result) {
            result.r1 = race.heldSlots();
        }
    }

    /** The store is the one that publishes a batch in a ring. */
    @JCStressTest
    @JCStressMeta(ParkStress.class)
    @State
    public static class WorkerBatch {
        private final Race race = new Race();

        @Actor
        public void park() {
            race.park();
        }

        @Actor
        public void publish() {
            Object[] batch = {race.task, race.task};
            race.pool.onWorker(race.busy, () -> {
                race.ready();
                race.pool.submitter.submitAll(batch);
            });
        }

        @Arbiter
        public void inspect(I_Result result) {
            result.r1 = race.heldSlots();
        }
    }

    /** The store is that of the deque's size. */
    @JCStressTest
    @JCStressMeta(ParkStress.class)
    @State
    public static class ForkOffer {
        private final Race race = new Race();

        @Actor
        public void park() {
            race.park();
        }

        @Actor
        public void publish() {
            race.ready();
            race.busy.offerFork(race.task);
            race.pool.scheduler.signal.notifyWork();
        }

        @Arbiter
        public void inspect(I_Result result) {
            result.r1 = race.heldSlots();
        }
    }

    /** The task is there already, and the news is that it may start. */
    @JCStressTest
    @JCStressMeta(ParkStress.class)
    @State
    public static class Resume {
        private final Race race = new Race();

        public Resume() {
            race.pool.scheduler.setPaused(true);
            race.pool.submitter.submit(race.task, false);
        }

        @Actor
        public void park() {
            race.park();
        }

        @Actor
        public void resume() {
            race.ready();
            race.pool.scheduler.setPaused(false);
        }

        @Arbiter
        public void inspect(I_Result result) {
            result.r1 = race.heldSlots();
        }
    }

    /** The worker reads the queues before it gives up its slot, and not after. */
    @JCStressTest
    @Outcome(id = "2", expect = ACCEPTABLE, desc = "The race was missed.")
    @Outcome(expect = ACCEPTABLE_INTERESTING, desc = "The wake-up was lost.")
    @State
    public static class EarlyRecheckTwin {
        private final Race race = new Race();

        @Actor
        public void park() {
            race.ready();
            if (race.pool.scheduler.queues.isEmpty()) {
                race.pool.scheduler.registry.park(race.parking.handle);
            }
        }

        @Actor
        public void publish() {
            race.ready();
            race.pool.submitter.submit(race.task, false);
        }

        @Arbiter
        public void inspect(I_Result result) {
            result.r1 = race.heldSlots();
        }
    }
}
