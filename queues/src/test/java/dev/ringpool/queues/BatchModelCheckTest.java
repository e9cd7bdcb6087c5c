package dev.ringpool.queues;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import org.jetbrains.kotlinx.lincheck.Actor;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/**
 * Model checks batches, stealing, closing and recycling at capacities 1 to 4. A batch may stop at an end that has moved since it
 * looked, so it is not linearizable. The check is a ledger instead: what was accepted leaves once, and in order.
 */
public class BatchModelCheckTest {
    @Test
    @Timeout(value = 5, unit = TimeUnit.MINUTES)
    void everyAcceptedElementLeavesOnceAndInOrder() {
        check(80);
    }

    @Test
    @Timeout(value = 5, unit = TimeUnit.MINUTES)
    void twoConsumersOnASingleConsumerRingAreCaught() {
        ModelCheck check = new ModelCheck(Ledger.class, Balanced.class, 1_000);
        List<Actor> consumer = List.of(check.call("poll", true));
        add(check, QueueKind.SPSC, 2, List.of(consumer, consumer));
        assertThatThrownBy(check::run).hasMessageContaining("an element was lost or doubled");
    }

    @Test
    @Tag("stress")
    @Timeout(value = 1, unit = TimeUnit.DAYS)
    void staysSoOverManyMoreInterleavings() {
        check(1_000 * ModelCheck.STRESS_SCALE);
    }

    private static void check(int interleavings) {
        ModelCheck check = new ModelCheck(Ledger.class, Balanced.class, interleavings);
        for (int capacity = 1; capacity <= 4; capacity++) {
            Actor steal = check.call("stealHalf", false);
            Actor drain = check.call("drain", false, 2);
            Actor first = check.call("offerAll", true, 10, 2);
            Actor second = check.call("offerAll", true, 20, 3);
            Actor single = check.call("offer", true, 30);
            // A worker's ring: its owner pushes and pops while two thieves each take half.
            List<Actor> owner = List.of(first, check.call("poll", false), single);
            add(check, QueueKind.SPMC, capacity, List.of(owner, List.of(steal, steal), List.of(steal)));
            List<Actor> waitFree = List.of(check.call("offerAll", false, 10, 2), check.call("offerAll", false, 20, 3));
            add(check, QueueKind.SPSC, capacity, List.of(waitFree, List.of(drain, drain)));
            // A poll can run ahead of the producer's counter, and the drain that follows has to cope with that.
            Actor poll = check.call("poll", false);
            add(check, QueueKind.SPSC, capacity, List.of(waitFree, List.of(drain, drain, poll, drain, poll)));
            QueueKind mpmc = capacity % 2 == 0 ? QueueKind.MPMC_SPIN : QueueKind.MPMC_YIELD;
            add(check, mpmc, capacity, List.of(List.of(drain, first), List.of(drain, second), List.of(drain, single)));
            List<Actor> closer = List.of(check.call("closeAndEmpty", true));
            add(check, QueueKind.MPMC_SPIN, capacity, List.of(List.of(drain, first), List.of(single), closer));
            // A slow consumer of the old ring against the producer of the ring that has taken over its array.
            List<Actor> recycler = List.of(check.call("recycleIfEmpty", true), first);
            List<Actor> slow = List.of(check.call("drain", false, capacity));
            add(check, QueueKind.SPMC, capacity, List.of(slow, recycler));
            add(check, QueueKind.MPMC_SPIN, capacity, List.of(slow, recycler));
            List<Actor> taker = List.of(check.call("drain", true, 1), first);
            List<Actor> remover = List.of(check.call("remove", true, 2), check.call("remove", true, 10));
            add(check, QueueKind.BLOCKING_RING, capacity, List.of(taker, remover));
        }
        check.run();
    }

    private static void add(ModelCheck check, QueueKind kind, int capacity, List<List<Actor>> threads) {
        check.add(List.of(check.call("fill", true, kind, capacity)), threads, List.of(check.call("audit", true)));
    }

    /** The real ring. Elements of one batch are consecutive numbers, and batches start at different tens. */
    public static class Ledger {
        private final int[] accepted = new int[40];
        private final int[] departed = new int[40];
        private Queue<Integer> queue;
        private boolean emptiedForGood;
        private String fault = "none";

        public void fill(QueueKind kind, int capacity) {
            queue = QueueKind.createInstrumented(kind, capacity, (1L << 32) - 1);
            offerAll(1, capacity);
        }

        public void offer(int element) {
            if (queue.offer(element)) {
                accepted[element]++;
            }
        }

        public void offerAll(int first, int count) {
            Integer[] batch = {first, first + 1, first + 2, first + 3};
            for (int i = Batches.offerAll(queue, batch, 0, count) - 1; i >= 0; i--) {
                accepted[first + i]++;
            }
        }

        public void poll() {
            Integer element = queue.poll();
            if (element != null) {
                departed[element]++;
            }
        }

        public void remove(int element) {
            if (queue.remove(element)) {
                departed[element]++;
            }
        }

        public void stealHalf() {
            drain((queue.size() + 1) / 2);
        }

        public void drain(int limit) {
            Integer[] taken = new Integer[limit];
            int count = Batches.drainTo(queue, taken, 0, limit);
            if (count < 0) {
                fault = "a drain returned " + count;
            }
            for (int i = 0; i < count; i++) {
                departed[taken[i]]++;
                if (i > 0 && taken[i] / 10 == taken[i - 1] / 10 && taken[i] < taken[i - 1]) {
                    fault = taken[i] + " left after " + taken[i - 1];
                }
            }
        }

        public void closeAndEmpty() {
            ((MpmcRingQueue<Integer>) queue).close();
            drain(4);
            emptiedForGood = true;
        }

        public void recycleIfEmpty() {
            if (!queue.isEmpty()) {
                return;
            }
            if (queue instanceof MpmcRingQueue<Integer> ring) {
                ring.close();
                queue = ring.recycle();
            } else {
                queue = ((SpmcRingQueue<Integer>) queue).recycle();
            }
        }

        public String audit() {
            if (emptiedForGood && !queue.isEmpty()) {
                return "an element appeared after close";
            }
            drain(4);
            return Arrays.equals(accepted, departed) ? fault : "an element was lost or doubled";
        }
    }

    /** Whatever the calls were, none throws and the audit finds nothing. */
    public static class Balanced {
        public void fill(QueueKind kind, int capacity) {}

        public void offer(int element) {}

        public void offerAll(int first, int count) {}

        public void poll() {}

        public void remove(int element) {}

        public void stealHalf() {}

        public void drain(int limit) {}

        public void closeAndEmpty() {}

        public void recycleIfEmpty() {}

        public String audit() {
            return "none";
        }
    }
}
