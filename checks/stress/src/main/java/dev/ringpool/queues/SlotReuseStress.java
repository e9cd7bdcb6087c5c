package dev.ringpool.queues;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE_INTERESTING;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressMeta;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;

/** A consumer neither reads nor erases the element that the next lap puts in its slot. */
@Outcome(
        id = {"1, -1", "1, 3"},
        expect = ACCEPTABLE,
        desc = "The ring was still full, or the new element is intact.")
@Outcome(expect = FORBIDDEN, desc = "The laps met in one slot.")
public final class SlotReuseStress {
    private SlotReuseStress() {}

    @JCStressTest
    @JCStressMeta(SlotReuseStress.class)
    @State
    public static class Mpmc {
        private final Ring<Parcel> ring = Parcel.filled(new MpmcRingQueue<>(1), 1);

        @Actor
        public void consume(II_Result result) {
            result.r1 = Parcel.open(ring.poll());
        }

        @Actor
        public void produce() {
            ring.offer(new Parcel(3));
        }

        @Arbiter
        public void inspect(II_Result result) {
            result.r2 = Parcel.drainOne(ring);
        }
    }

    @JCStressTest
    @JCStressMeta(SlotReuseStress.class)
    @State
    public static class MpmcBatch {
        private final Ring<Parcel> ring = Parcel.filled(new MpmcRingQueue<>(1), 1);

        @Actor
        public void consume(II_Result result) {
            result.r1 = Parcel.drainOne(ring);
        }

        @Actor
        public void produce() {
            ring.offerAll(new Parcel[] {new Parcel(3)}, 0, 1);
        }

        @Arbiter
        public void inspect(II_Result result) {
            result.r2 = Parcel.drainOne(ring);
        }
    }

    @JCStressTest
    @JCStressMeta(SlotReuseStress.class)
    @State
    public static class Spmc {
        private final Ring<Parcel> ring = Parcel.filled(new SpmcRingQueue<>(1), 1);

        @Actor
        public void consume(II_Result result) {
            result.r1 = Parcel.open(ring.poll());
        }

        @Actor
        public void produce() {
            ring.offer(new Parcel(3));
        }

        @Arbiter
        public void inspect(II_Result result) {
            result.r2 = Parcel.drainOne(ring);
        }
    }

    @JCStressTest
    @JCStressMeta(SlotReuseStress.class)
    @State
    public static class SpmcBatch {
        private final Ring<Parcel> ring = Parcel.filled(new SpmcRingQueue<>(1), 1);

        @Actor
        public void consume(II_Result result) {
            result.r1 = Parcel.drainOne(ring);
        }

        @Actor
        public void produce() {
            ring.offerAll(new Parcel[] {new Parcel(3)}, 0, 1);
        }

        @Arbiter
        public void inspect(II_Result result) {
            result.r2 = Parcel.drainOne(ring);
        }
    }

    @JCStressTest
    @JCStressMeta(SlotReuseStress.class)
    @State
    public static class Spsc {
        private final Ring<Parcel> ring = Parcel.filled(new SpscRingQueue<>(1), 1);

        @Actor
        public void consume(II_Result result) {
            result.r1 = Parcel.open(ring.poll());
        }

        @Actor
        public void produce() {
            ring.offer(new Parcel(3));
        }

        @Arbiter
        public void inspect(II_Result result) {
            result.r2 = Parcel.drainOne(ring);
        }
    }

    @JCStressTest
    @JCStressMeta(SlotReuseStress.class)
    @State
    public static class SpscBatch {
        private final Ring<Parcel> ring = Parcel.filled(new SpscRingQueue<>(1), 1);

        @Actor
        public void consume(II_Result result) {
            result.r1 = Parcel.drainOne(ring);
        }

        @Actor
        public void produce() {
            ring.offerAll(new Parcel[] {new Parcel(3)}, 0, 1);
        }

        @Arbiter
        public void inspect(II_Result result) {
            result.r2 = Parcel.drainOne(ring);
        }
    }

    @JCStressTest
    @Outcome(
            id = {"1, -1", "1, 3"},
            expect = ACCEPTABLE,
            desc = "The race was missed.")
    @Outcome(expect = ACCEPTABLE_INTERESTING, desc = "The laps met in one slot.")
    @State
    public static class Twin {
        private final WeakenedRing ring = new WeakenedRing(1, 2);

        @Actor
        public void consume(II_Result result) {
            result.r1 = ring.poll();
        }

        @Actor
        public void produce() {
            ring.offer(3);
        }

        @Arbiter
        public void inspect(II_Result result) {
            ring.poll();
            result.r2 = ring.poll();
        }
    }
}
