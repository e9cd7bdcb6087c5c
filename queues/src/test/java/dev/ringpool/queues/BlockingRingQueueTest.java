package dev.ringpool.queues;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.lang.ref.WeakReference;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.IntPredicate;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Removal, batches and allocation, which are this queue's own. */
class BlockingRingQueueTest {
    @AutoClose
    private final TestThreads others = new TestThreads();

    private final BlockingRingQueue<Object> queue = new BlockingRingQueue<>(4);

    @Test
    void batchesWakeAsManyThreadsAsTheyServe() throws Exception {
        Object[] batch = {"a", "b", "c", "d"};
        for (int i = 0; i < 4; i++) {
            others.call(queue::take).awaitParked();
        }
        queue.offerAll(batch, 0, 4);
        others.finish();
        queue.offerAll(batch, 0, 4);
        for (int i = 0; i < 4; i++) {
            others.run(() -> queue.put("x")).awaitParked();
        }
        queue.drainTo(batch, 0, 4);
        others.finish();
        assertThat(queue).containsExactly("x", "x", "x", "x");
    }

    @Test
    void aBulkRemovalReleasesAsManyProducersAsItMadeRoomFor() throws Exception {
        queue.addAll(List.of("a", "b", "c", "d"));
        others.run(() -> queue.put("x")).awaitParked();
        others.run(() -> queue.put("x")).awaitParked();
        queue.removeAll(List.of("b", "d"));
        others.finish();
        assertThat(queue).containsExactly("a", "c", "x", "x");
    }

    @Test
    void anIteratorDoesNotRemoveALaterOfferOfTheSameObject() {
        queue.add("a");
        Iterator<Object> iterator = queue.iterator();
        iterator.next();
        queue.add(queue.remove());
        iterator.remove();
        assertThat(queue).containsExactly("a");
    }

    @Test
    void anIteratorRemovesTheOldestElementRightAfterAnotherRemovalHasMovedIt() {
        queue.addAll(List.of("a", "b", "c"));
        Iterator<Object> iterator = queue.iterator();
        iterator.next();
        queue.remove("b");
        iterator.remove();
        assertThat(queue.size()).isEqualTo(1);
        assertThat(queue.poll()).isEqualTo("c");
    }

    @Test
    void aThrowingFilterRemovesNothing() {
        queue.addAll(List.of("a", "b", "c"));
        assertThatIllegalStateException()
                .isThrownBy(() -> queue.removeIf(element -> {
                    if (element.equals("c")) {
                        throw new IllegalStateException();
                    }
                    return true;
                }));
        queue.add("d");
        assertThat(queue).containsExactly("a", "b", "c", "d");
    }

    @Test
    void aFilterMayItselfChangeTheQueue() {
        queue.addAll(List.of("a", "b", "c", "d"));
        queue.removeIf(element -> element.equals("a") ? queue.remove("b") && queue.add("e") : element.equals("d"));
        assertThat(queue).containsExactly("c", "e");
    }

    @Test
    void doesNotRetainARemovedElement() {
        queue.addAll(List.of("a", new Object(), "c"));
        WeakReference<Object> removed = new WeakReference<>(queue.toArray()[1]);
        queue.remove(removed.get());
        TestThreads.awaitThat(() -> {
            System.gc();
            return removed.get() == null;
        });
        assertThat(queue).containsExactly("a", "c");
    }

    @Test
    void aRemovalWaitsForASlowConsumerBeforeReusingItsSlot() throws Exception {
        MpmcRingQueue<String> ring = new MpmcRingQueue<>(4);
        BlockingRingQueue<String> blocking = new BlockingRingQueue<>(ring);
        blocking.addAll(List.of("a", "b", "c", "d"));
        // The state of a consumer that has claimed a, and has yet to read and clear its slot.
        ring.read = 1;
        var remover = others.call(() -> blocking.remove("c")).awaitParked();
        var size = others.call(blocking::size);
        TestThreads.awaitThat(() -> size.thread().getState() == Thread.State.BLOCKED);
        assertThat(ring.slots[0]).isEqualTo("a");
        ring.slots[0] = null;
        assertThat(remover.result()).isTrue();
        assertThat(size.result()).isEqualTo(2);
        assertThat(blocking).containsExactly("b", "d");
    }

    @Test
    void eachElementIsTakenInOrderOrRemovedButNeverBoth() throws Exception {
        int count = 20_000;
        BlockingRingQueue<Integer> numbers = new BlockingRingQueue<>(7);
        AtomicIntegerArray departures = new AtomicIntegerArray(count);
        AtomicBoolean producing = new AtomicBoolean(true);
        for (int i = 0; i < 2; i++) {
            others.run(() -> {
                int previous = -1;
                for (int number = numbers.take(); number < count; number = numbers.take()) {
                    assertThat(number).isGreaterThan(previous);
                    departures.incrementAndGet(number);
                    previous = number;
                }
            });
            others.run(() -> {
                while (producing.get()) {
                    removeSome(numbers, departures, number -> number < count && number % 3 == 0);
                    TestThreads.pause();
                }
            });
        }
        others.run(() -> {
            for (int number = 0; number < count + 2; number++) {
                numbers.put(number);
                if (number < count && number % 7 == 0 && numbers.remove(number)) {
                    departures.incrementAndGet(number);
                }
            }
            producing.set(false);
        });
        others.finish();
        assertThat(departures).containsOnly(1);
    }

    private static void removeSome(BlockingRingQueue<Integer> from, AtomicIntegerArray departures, IntPredicate which) {
        for (Integer number : from) {
            if (which.test(number) && from.remove(number)) {
                departures.incrementAndGet(number);
            }
        }
    }

    @Test
    void putAndTakeAllocateNothingEvenWhenTheyWait() throws Exception {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        BlockingRingQueue<String> oneSlot = new BlockingRingQueue<>(1);
        int rounds = 10_000;
        for (TestThreads.Job step : List.<TestThreads.Job>of(oneSlot::take, () -> oneSlot.put("a"))) {
            others.run(() -> {
                int allocating = 0;
                for (int round = 0; round < rounds; round++) {
                    long before = threads.getCurrentThreadAllocatedBytes();
                    step.run();
                    allocating += threads.getCurrentThreadAllocatedBytes() > before ? 1 : 0;
                }
                // The first call on each path links it, which does allocate.
                assertThat(allocating).isLessThan(rounds / 100);
            });
        }
        others.finish();
    }
}
