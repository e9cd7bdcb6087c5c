package dev.ringpool.queues;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;

import java.lang.invoke.VarHandle;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Closing, the choice of wait, and producers that stall. */
class MpmcRingQueueTest {
    @AutoClose
    private final TestThreads others = new TestThreads();

    private final MpmcRingQueue<String> queue = new MpmcRingQueue<>(3);

    /** Does what a producer does up to its reserve, and stops there. */
    static void reserveFirstSlot(MpmcRingQueue<String> ring) {
        assertThat(Ring.WRITE.compareAndSet(ring, 0L, 1L)).isTrue();
    }

    /** Lets that producer store its element, and stops it again before its commit. */
    static void fillFirstSlot(MpmcRingQueue<String> ring) {
        VarHandle.releaseFence();
        ring.slots[0] = "stalled";
    }

    @Test
    @SuppressWarnings("ThreadSleep") // The second of stalling is what is under test.
    void waitersDoNotBurnTheCoresWhileAProducerStallsForASecond() throws Exception {
        List<MpmcRingQueue<String>> rings = new ArrayList<>();
        List<TestThreads.Call<Void>> waiters = new ArrayList<>();
        for (CommitWait wait : CommitWait.values()) {
            MpmcRingQueue<String> ring = new MpmcRingQueue<>(8, wait, 1);
            rings.add(ring);
            reserveFirstSlot(ring);
            waiters.add(others.run(() -> ring.add("single")));
            waiters.add(others.run(() -> ring.offerAll(new String[] {"batch", "batch"}, 0, 2)));
            waiters.add(others.run(() -> {
                Thread.currentThread().interrupt();
                ring.add("interrupted");
                assertThat(Thread.interrupted()).isTrue();
            }));
        }
        MpmcRingQueue<String> behindBlocking = new MpmcRingQueue<>(8);
        BlockingRingQueue<String> blocking = new BlockingRingQueue<>(behindBlocking);
        reserveFirstSlot(behindBlocking);
        waiters.add(others.run(() -> blocking.put("put")));
        waiters.add(others.run(() -> assertThat(blocking.take()).isEqualTo("stalled")));
        waiters.forEach(TestThreads.Call::awaitParked);
        Duration before = cpuTime(waiters);
        Thread.sleep(1_000);
        // A single waiter that kept spinning or yielding would use up to a second.
        assertThat(cpuTime(waiters).minus(before)).isLessThan(Duration.ofMillis(400));
        assertThat(waiters).noneMatch(waiter -> waiter.task().isDone());
        assertThat(rings).allMatch(ring -> ring.poll() == null && ring.commitWaits() > 0);

        rings.forEach(MpmcRingQueueTest::fillFirstSlot);
        fillFirstSlot(behindBlocking);
        others.finish();
        assertThat(blocking).containsExactly("put");
        for (MpmcRingQueue<String> ring : rings) {
            assertThat(ring.poll()).isEqualTo("stalled");
            assertThat(ring).containsExactlyInAnyOrder("single", "batch", "batch", "interrupted");
        }
    }

    @SuppressWarnings("deprecation") // Thread.threadId() needs Java 19.
    private static Duration cpuTime(List<TestThreads.Call<Void>> calls) {
        return Duration.ofNanos(calls.stream()
                .mapToLong(call -> ManagementFactory.getThreadMXBean()
                        .getThreadCpuTime(call.thread().getId()))
                .sum());
    }

    @Test
    void aProducerThatStallsAfterItsStoreDelaysNobody() {
        reserveFirstSlot(queue);
        fillFirstSlot(queue);
        queue.add("next");
        assertThat(queue).containsExactly("stalled", "next");
    }

    @Test
    void closeWaitsForAnOpenReservation() throws Exception {
        reserveFirstSlot(queue);
        var closer = others.run(queue::close).awaitParked();
        assertThat(queue.offer("late")).isFalse();
        fillFirstSlot(queue);
        closer.result();
        assertThat(queue).containsExactly("stalled");
    }

    @Test
    void aConsumerThatFindsTheQueueClosedAndEmptyHasMissedNothing() throws Exception {
        reserveFirstSlot(queue);
        others.run(queue::close).awaitParked();
        var finished = others.call(() -> queue.isClosed() && queue.isEmpty());
        TestThreads.awaitThat(() -> finished.task().isDone() || finished.isParked());
        fillFirstSlot(queue);
        assertThat(finished.result()).isFalse();
    }

    @Test
    void aClosedQueueRefusesOffersAndKeepsItsElements() {
        queue.add("a");
        queue.close();
        queue.close();
        assertThat(queue.isClosed()).isTrue();
        assertThat(queue.offer("b")).isFalse();
        assertThat(queue.offerAll(new String[] {"b"}, 0, 1)).isZero();
        assertThat(queue.addedCount()).isEqualTo(1);
        assertThat(queue.poll()).isEqualTo("a");
        assertThat(queue.poll()).isNull();
    }

    @Test
    void onlyAClosedQueueIsRecycledAndItsSuccessorIsOpenWithTheSameWait() {
        MpmcRingQueue<String> yielding = new MpmcRingQueue<>(1, CommitWait.YIELD, 1);
        assertThatIllegalStateException().isThrownBy(yielding::recycle).withMessageContaining("close()");
        yielding.close();
        MpmcRingQueue<String> next = yielding.recycle();
        assertThat(next.isClosed()).isFalse();
        assertThat(next.commitWaitInForce()).isEqualTo(CommitWait.YIELD);
    }

    @Test
    void offerAllOrNoneAddsNoPartOfABatchThatDoesNotFit() {
        String[] batch = {"a", "b"};
        assertThat(queue.offerAllOrNone(batch, 0, 2)).isTrue();
        assertThat(queue.offerAllOrNone(batch, 0, 2)).isFalse();
        assertThat(queue).containsExactly("a", "b");
    }

    @Test
    void autoYieldsOnceThreadsOutnumberCores() {
        int cores = Runtime.getRuntime().availableProcessors();
        queue.expectThreads(cores);
        assertThat(queue.commitWaitInForce()).isEqualTo(CommitWait.SPIN);
        queue.expectThreads(cores + 1);
        assertThat(queue.commitWaitInForce()).isEqualTo(CommitWait.YIELD);
        assertThat(new MpmcRingQueue<>(1, CommitWait.SPIN, cores + 1).commitWaitInForce())
                .isEqualTo(CommitWait.SPIN);
        assertThat(new MpmcRingQueue<>(1, CommitWait.YIELD, 1).commitWaitInForce())
                .isEqualTo(CommitWait.YIELD);
    }

    @Test
    void autoYieldsAfterALongStallWhateverTheCount() throws Exception {
        queue.expectThreads(1);
        reserveFirstSlot(queue);
        var waiter = others.run(() -> queue.add("next")).awaitParked();
        fillFirstSlot(queue);
        waiter.result();
        assertThat(queue.commitWaitInForce()).isEqualTo(CommitWait.YIELD);
    }

    @Test
    void refusesBadSettingsByName() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new MpmcRingQueue<>(1, CommitWait.AUTO, 0))
                .withMessageContaining("expectedThreads is 0");
        assertThatNullPointerException()
                .isThrownBy(() -> new MpmcRingQueue<>(1, null, 1))
                .withMessageContaining("commitWait");
    }
}
