package dev.ringpool.queues;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE_INTERESTING;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import java.util.Queue;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressMeta;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.ZZ_Result;

/** Two threads each store, then load what the other stores. At least one must see the other. */
@Outcome(
        id = {"true, true", "true, false", "false, true"},
        expect = ACCEPTABLE,
        desc = "At least one saw the other.")
@Outcome(expect = FORBIDDEN, desc = "Each missed the other.")
public final class StoreThenLoadStress {
    private StoreThenLoadStress() {}

    /** An offer that has returned is visible, whatever its thread loads next. */
    @JCStressTest
    @JCStressMeta(StoreThenLoadStress.class)
    @State
    public static class Offer {
        private final Queue<String> left = new MpmcRingQueue<>(1);
        private final Queue<String> right = new MpmcRingQueue<>(1);

        @Actor
        public void first(ZZ_Result result) {
            left.offer("a");
            result.r1 = !right.isEmpty();
        }

        @Actor
        public void second(ZZ_Result result) {
            right.offer("b");
            result.r2 = !left.isEmpty();
        }
    }

    /** A release store in place of the CAS, which is all that the single-producer rings promise. */
    @JCStressTest
    @Outcome(
            id = {"true, true", "true, false", "false, true"},
            expect = ACCEPTABLE,
            desc = "The race was missed.")
    @Outcome(expect = ACCEPTABLE_INTERESTING, desc = "Each missed the other.")
    @State
    public static class OfferTwin {
        private final Queue<String> left = new SpscRingQueue<>(1);
        private final Queue<String> right = new SpscRingQueue<>(1);

        @Actor
        public void first(ZZ_Result result) {
            left.offer("a");
            result.r1 = !right.isEmpty();
        }

        @Actor
        public void second(ZZ_Result result) {
            right.offer("b");
            result.r2 = !left.isEmpty();
        }
    }

    /** The offer is refused, or the closer finds its element. */
    @JCStressTest
    @JCStressMeta(StoreThenLoadStress.class)
    @State
    public static class Close {
        private final MpmcRingQueue<String> ring = new MpmcRingQueue<>(1);

        @Actor
        public void produce(ZZ_Result result) {
            result.r1 = !ring.offer("a");
        }

        @Actor
        public void close(ZZ_Result result) {
            ring.close();
            result.r2 = !ring.isEmpty();
        }
    }

    /** A flag beside the counter in place of the bit inside it. */
    @JCStressTest
    @Outcome(
            id = {"true, true", "true, false", "false, true"},
            expect = ACCEPTABLE,
            desc = "The race was missed.")
    @Outcome(expect = ACCEPTABLE_INTERESTING, desc = "An element arrived after the close.")
    @State
    public static class CloseTwin {
        private final Queue<String> ring = new MpmcRingQueue<>(1);
        private volatile boolean closed;

        @Actor
        public void produce(ZZ_Result result) {
            result.r1 = closed || !ring.offer("a");
        }

        @Actor
        public void close(ZZ_Result result) {
            closed = true;
            result.r2 = !ring.isEmpty();
        }
    }

    @JCStressTest
    @JCStressMeta(StoreThenLoadStress.class)
    @State
    public static class WakeConsumer {
        private final Queue<String> ring = new MpmcRingQueue<>(1);
        private final WakeRace race = new WakeRace(() -> !ring.isEmpty());

        @Actor
        public void sleep(ZZ_Result result) {
            result.r1 = race.sleeperSeesChange();
        }

        @Actor
        public void wake(ZZ_Result result) {
            result.r2 = race.wakerSeesSleeper(() -> ring.offer("a"));
        }
    }

    @JCStressTest
    @JCStressMeta(StoreThenLoadStress.class)
    @State
    public static class WakeProducer {
        private final Queue<Parcel> ring = Parcel.filled(new MpmcRingQueue<>(1), 1);
        private final WakeRace race = new WakeRace(() -> ring.size() < 1);

        @Actor
        public void sleep(ZZ_Result result) {
            result.r1 = race.sleeperSeesChange();
        }

        @Actor
        public void wake(ZZ_Result result) {
            result.r2 = race.wakerSeesSleeper(ring::poll);
        }
    }

    /** The same sleepers on a ring that publishes by a release store. */
    @JCStressTest
    @Outcome(
            id = {"true, true", "true, false", "false, true"},
            expect = ACCEPTABLE,
            desc = "The race was missed.")
    @Outcome(expect = ACCEPTABLE_INTERESTING, desc = "The wake-up was lost.")
    @State
    public static class WakeConsumerTwin {
        private final Queue<String> ring = new SpscRingQueue<>(1);
        private final WakeRace race = new WakeRace(() -> !ring.isEmpty());

        @Actor
        public void sleep(ZZ_Result result) {
            result.r1 = race.sleeperSeesChange();
        }

        @Actor
        public void wake(ZZ_Result result) {
            result.r2 = race.wakerSeesSleeper(() -> ring.offer("a"));
        }
    }

    /** The same sleepers on a ring that frees room by a release store. */
    @JCStressTest
    @Outcome(
            id = {"true, true", "true, false", "false, true"},
            expect = ACCEPTABLE,
            desc = "The race was missed.")
    @Outcome(expect = ACCEPTABLE_INTERESTING, desc = "The wake-up was lost.")
    @State
    public static class WakeProducerTwin {
        private final Queue<Parcel> ring = Parcel.filled(new SpscRingQueue<>(1), 1);
        private final WakeRace race = new WakeRace(() -> ring.size() < 1);

        @Actor
        public void sleep(ZZ_Result result) {
            result.r1 = race.sleeperSeesChange();
        }

        @Actor
        public void wake(ZZ_Result result) {
            result.r2 = race.wakerSeesSleeper(ring::poll);
        }
    }
}
