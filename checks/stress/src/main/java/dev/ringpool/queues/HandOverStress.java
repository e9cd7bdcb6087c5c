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
import org.openjdk.jcstress.infra.results.II_Result;

/** Elements that a thread other than their producer publishes arrive whole. */
@Outcome(
        id = {"1, 2", "2, 1"},
        expect = ACCEPTABLE,
        desc = "Each element arrived once.")
@Outcome(expect = FORBIDDEN, desc = "An element was missing, doubled or half built.")
public final class HandOverStress {
    private HandOverStress() {}

    /** One producer may commit the other's slot, and then take its element. */
    @JCStressTest
    @JCStressMeta(HandOverStress.class)
    @State
    public static class HelpedCommit {
        private final Ring<Parcel> ring = new MpmcRingQueue<>(2, CommitWait.SPIN, 2);

        @Actor
        public void first(II_Result result) {
            ring.offer(new Parcel(1));
            result.r1 = Parcel.drainOne(ring);
        }

        @Actor
        public void second(II_Result result) {
            ring.offer(new Parcel(2));
            result.r2 = Parcel.drainOne(ring);
        }
    }

    /** A removal moves the survivors to other slots and publishes them again. */
    @JCStressTest
    @Outcome(id = "1, 2", expect = ACCEPTABLE, desc = "The survivors, in order.")
    @Outcome(expect = FORBIDDEN, desc = "The removal showed.")
    @State
    public static class Removal {
        private final Parcel unwanted = new Parcel(3);
        private final Queue<Parcel> queue = Parcel.filled(new BlockingRingQueue<>(4), 1, 2);

        public Removal() {
            queue.add(unwanted);
        }

        @Actor
        public void remove() {
            queue.remove(unwanted);
        }

        @Actor
        public void consume(II_Result result) {
            result.r1 = Parcel.open(queue.poll());
            result.r2 = Parcel.open(queue.poll());
        }
    }

    /** The same removal, with a consumer that does not check the stamp. */
    @JCStressTest
    @Outcome(id = "1, 2", expect = ACCEPTABLE, desc = "The race was missed.")
    @Outcome(expect = ACCEPTABLE_INTERESTING, desc = "The ring looked empty.")
    @State
    public static class RemovalTwin {
        private final MpmcRingQueue<Parcel> ring = Parcel.filled(new MpmcRingQueue<>(4), 1, 2, 3);

        @Actor
        public void remove() {
            new Compaction(new long[] {2}).runOn(ring);
        }

        @Actor
        public void consume(II_Result result) {
            result.r1 = Parcel.open(ring.poll());
            result.r2 = Parcel.open(ring.poll());
        }
    }
}
