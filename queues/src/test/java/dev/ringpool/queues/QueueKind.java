package dev.ringpool.queues;

import dev.ringpool.queues.classic.ConditionQueue;
import dev.ringpool.queues.classic.MichaelScottQueue;
import dev.ringpool.queues.classic.SingleLockQueue;
import dev.ringpool.queues.classic.SingleLockStack;
import dev.ringpool.queues.classic.TreiberStack;
import dev.ringpool.queues.classic.TwoLockQueue;
import java.util.Arrays;
import java.util.Queue;
import java.util.stream.Stream;

/** Every structure of the module, and what it promises. Public because Lincheck's generated code names it. */
public enum QueueKind {
    MPMC_SPIN,
    MPMC_YIELD,
    MPMC_AUTO,
    SPMC,
    SPSC,
    BLOCKING_RING,
    MICHAEL_SCOTT,
    TREIBER,
    TWO_LOCK,
    SINGLE_LOCK_QUEUE,
    SINGLE_LOCK_STACK,
    CONDITION;

    static Stream<QueueKind> rings() {
        return Arrays.stream(values()).filter(QueueKind::isRing);
    }

    static Stream<QueueKind> bounded() {
        return Arrays.stream(values()).filter(QueueKind::isBounded);
    }

    /**
     * The way in for model checks. Lincheck instruments a class when it meets a static call or a {@code new}, but not
     * for a call on an argument. It runs what it has not instrumented as one atomic step, and so finds no race in it.
     */
    static <E> Queue<E> createInstrumented(QueueKind kind, int capacity, long start) {
        return kind.create(capacity, start);
    }

    <E> Queue<E> create(int capacity) {
        return create(capacity, 0);
    }

    /** An unbounded structure ignores the capacity, and all but the rings ignore the counters' start. */
    <E> Queue<E> create(int capacity, long start) {
        return switch (this) {
            case MPMC_SPIN -> new MpmcRingQueue<>(capacity, CommitWait.SPIN, 2, start);
            case MPMC_YIELD -> new MpmcRingQueue<>(capacity, CommitWait.YIELD, 2, start);
            case MPMC_AUTO -> new MpmcRingQueue<>(capacity, CommitWait.AUTO, 1, start);
            case SPMC -> new SpmcRingQueue<>(capacity, start);
            case SPSC -> new SpscRingQueue<>(capacity, start);
            case BLOCKING_RING -> new BlockingRingQueue<>(MPMC_AUTO.<E>ring(capacity, start));
            case MICHAEL_SCOTT -> new MichaelScottQueue<>();
            case TREIBER -> new TreiberStack<>();
            case TWO_LOCK -> new TwoLockQueue<>();
            case SINGLE_LOCK_QUEUE -> new SingleLockQueue<>();
            case SINGLE_LOCK_STACK -> new SingleLockStack<>();
            case CONDITION -> new ConditionQueue<>(capacity);
        };
    }

    private <E> MpmcRingQueue<E> ring(int capacity, long start) {
        return (MpmcRingQueue<E>) this.<E>create(capacity, start);
    }

    boolean isMpmcRing() {
        return this == MPMC_SPIN || this == MPMC_YIELD || this == MPMC_AUTO;
    }

    boolean isRing() {
        return isMpmcRing() || this == SPMC || this == SPSC || this == BLOCKING_RING;
    }

    boolean isBounded() {
        return isRing() || this == CONDITION;
    }

    boolean isStack() {
        return this == TREIBER || this == SINGLE_LOCK_STACK;
    }

    boolean sharesProducing() {
        return this != SPMC && this != SPSC;
    }

    boolean sharesConsuming() {
        return this != SPSC;
    }

    boolean offersLockFree() {
        return this == SPSC || this == MICHAEL_SCOTT || this == TREIBER;
    }

    boolean pollsLockFree() {
        return offersLockFree() || isMpmcRing() || this == SPMC;
    }

    /** Removal from the middle would cost every lock-free poll a second atomic step, so those leave it out. */
    boolean removesFromMiddle() {
        return !pollsLockFree();
    }
}
