package dev.ringpool.queues;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE_INTERESTING;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.ringpool.queues.classic.MichaelScottQueue;
import dev.ringpool.queues.classic.TreiberStack;
import dev.ringpool.queues.classic.TwoLockQueue;
import java.util.Queue;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressMeta;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.I_Result;

/** A consumer that sees an element sees all of it, and all of its batch. */
@Outcome(
        id = {"-1", "1"},
        expect = ACCEPTABLE,
        desc = "Nothing yet, or the whole element.")
@Outcome(expect = FORBIDDEN, desc = "An unfilled slot, or a half-built element.")
public final class PublicationStress {
    private PublicationStress() {}

    @JCStressTest
    @JCStressMeta(PublicationStress.class)
    @State
    public static class Mpmc {
        private final Ring<Parcel> ring = new MpmcRingQueue<>(1);

        @Actor
        public void produce() {
            ring.offer(new Parcel(1));
        }

        @Actor
        public void consume(I_Result result) {
            result.r1 = Parcel.drainOne(ring);
        }
    }

    @JCStressTest
    @JCStressMeta(PublicationStress.class)
    @State
    public static class MpmcBatch {
        private final Ring<Parcel> ring = new MpmcRingQueue<>(2);

        @Actor
        public void produce() {
            ring.offerAll(new Parcel[] {new Parcel(2), new Parcel(1)}, 0, 2);
        }

        @Actor
        public void consume(I_Result result) {
            result.r1 = ring.poll() == null ? -1 : Math.max(0, Parcel.open(ring.poll()));
        }
    }

    @JCStressTest
    @JCStressMeta(PublicationStress.class)
    @State
    public static class Spmc {
        private final Ring<Parcel> ring = new SpmcRingQueue<>(1);

        @Actor
        public void produce() {
            ring.offer(new Parcel(1));
        }

        @Actor
        public void consume(I_Result result) {
            result.r1 = Parcel.drainOne(ring);
        }
    }

    @JCStressTest
    @JCStressMeta(PublicationStress.class)
    @State
    public static class SpmcBatch {
        private final Ring<Parcel> ring = new SpmcRingQueue<>(2);

        @Actor
        public void produce() {
            ring.offerAll(new Parcel[] {new Parcel(2), new Parcel(1)}, 0, 2);
        }

        @Actor
        public void consume(I_Result result) {
            result.r1 = ring.poll() == null ? -1 : Math.max(0, Parcel.open(ring.poll()));
        }
    }

    @JCStressTest
    @JCStressMeta(PublicationStress.class)
    @State
    public static class Spsc {
        private final Ring<Parcel> ring = new SpscRingQueue<>(1);

        @Actor
        public void produce() {
            ring.offer(new Parcel(1));
        }

        @Actor
        public void consume(I_Result result) {
            result.r1 = Parcel.drainOne(ring);
        }
    }

    @JCStressTest
    @JCStressMeta(PublicationStress.class)
    @State
    public static class SpscPoll {
        private final Ring<Parcel> ring = new SpscRingQueue<>(1);

        @Actor
        public void produce() {
            ring.offer(new Parcel(1));
        }

        @Actor
        public void consume(I_Result result) {
            result.r1 = Parcel.open(ring.poll());
        }
    }

    @JCStressTest
    @JCStressMeta(PublicationStress.class)
    @State
    public static class SpscBatch {
        private final Ring<Parcel> ring = new SpscRingQueue<>(2);

        @Actor
        public void produce() {
            ring.offerAll(new Parcel[] {new Parcel(2), new Parcel(1)}, 0, 2);
        }

        @Actor
        public void consume(I_Result result) {
            result.r1 = ring.poll() == null ? -1 : Math.max(0, Parcel.open(ring.poll()));
        }
    }

    @JCStressTest
    @JCStressMeta(PublicationStress.class)
    @State
    public static class MichaelScott {
        private final Queue<Parcel> queue = new MichaelScottQueue<>();

        @Actor
        public void produce() {
            queue.offer(new Parcel(1));
        }

        @Actor
        public void consume(I_Result result) {
            result.r1 = Parcel.open(queue.poll());
        }
    }

    @JCStressTest
    @JCStressMeta(PublicationStress.class)
    @State
    public static class Treiber {
        private final Queue<Parcel> queue = new TreiberStack<>();

        @Actor
        public void produce() {
            queue.offer(new Parcel(1));
        }

        @Actor
        public void consume(I_Result result) {
            result.r1 = Parcel.open(queue.poll());
        }
    }

    @JCStressTest
    @JCStressMeta(PublicationStress.class)
    @State
    public static class TwoLock {
        private final Queue<Parcel> queue = new TwoLockQueue<>();

        @Actor
        public void produce() {
            queue.offer(new Parcel(1));
        }

        @Actor
        public void consume(I_Result result) {
            result.r1 = Parcel.open(queue.poll());
        }
    }

    @JCStressTest
    @Outcome(
            id = {"-1", "1"},
            expect = ACCEPTABLE,
            desc = "The race was missed.")
    @Outcome(expect = ACCEPTABLE_INTERESTING, desc = "Saw the position before the element.")
    @State
    public static class Twin {
        private final WeakenedRing ring = new WeakenedRing();

        @Actor
        public void produce() {
            ring.offer(1);
        }

        @Actor
        public void consume(I_Result result) {
            result.r1 = ring.poll();
        }
    }
}
