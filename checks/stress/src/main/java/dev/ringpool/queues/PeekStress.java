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
import org.openjdk.jcstress.infra.results.I_Result;

/** A thread that only looks sees an element that was the oldest, and not what has replaced it in its slot. */
@Outcome(
        id = {"1", "2"},
        expect = ACCEPTABLE,
        desc = "The oldest, before or after the poll.")
@Outcome(expect = FORBIDDEN, desc = "A cleared slot, or a later lap.")
public final class PeekStress {
    private PeekStress() {}

    @JCStressTest
    @JCStressMeta(PeekStress.class)
    @State
    public static class Mpmc {
        private final Queue<Parcel> queue = Parcel.filled(new MpmcRingQueue<>(2), 1, 2);

        @Actor
        public void lap() {
            queue.poll();
            queue.offer(new Parcel(3));
        }

        @Actor
        public void look(I_Result result) {
            result.r1 = Parcel.open(queue.peek());
        }
    }

    @JCStressTest
    @JCStressMeta(PeekStress.class)
    @State
    public static class Spsc {
        private final Queue<Parcel> queue = Parcel.filled(new SpscRingQueue<>(2), 1, 2);

        @Actor
        public void lap() {
            queue.poll();
            queue.offer(new Parcel(3));
        }

        @Actor
        public void look(I_Result result) {
            result.r1 = Parcel.open(queue.peek());
        }
    }

    @JCStressTest
    @JCStressMeta(PeekStress.class)
    @State
    public static class BlockingIterator {
        private final Queue<Parcel> queue = Parcel.filled(new BlockingRingQueue<>(2), 1, 2);

        @Actor
        public void lap() {
            queue.poll();
            queue.offer(new Parcel(3));
        }

        @Actor
        public void look(I_Result result) {
            result.r1 = Parcel.open(queue.iterator().next());
        }
    }

    @JCStressTest
    @Outcome(
            id = {"1", "2"},
            expect = ACCEPTABLE,
            desc = "The race was missed.")
    @Outcome(expect = ACCEPTABLE_INTERESTING, desc = "A cleared slot, or a later lap.")
    @State
    public static class Twin {
        private final WeakenedRing ring = new WeakenedRing(1, 2);

        @Actor
        public void lap() {
            ring.poll();
            ring.offer(3);
        }

        @Actor
        public void look(I_Result result) {
            result.r1 = ring.peek();
        }
    }
}
