package dev.ringpool.bench.queues;

import static dev.ringpool.bench.api.Role.OURS;
import static dev.ringpool.bench.api.Role.PEER;
import static dev.ringpool.bench.api.Role.REFERENCE;

import dev.ringpool.bench.queues.QueueContender.Trait;
import dev.ringpool.queues.BlockingRingQueue;
import dev.ringpool.queues.CommitWait;
import dev.ringpool.queues.MpmcRingQueue;
import dev.ringpool.queues.SpmcRingQueue;
import dev.ringpool.queues.SpscRingQueue;
import dev.ringpool.queues.classic.ConditionQueue;
import dev.ringpool.queues.classic.MichaelScottQueue;
import dev.ringpool.queues.classic.SingleLockQueue;
import dev.ringpool.queues.classic.SingleLockStack;
import dev.ringpool.queues.classic.TreiberStack;
import dev.ringpool.queues.classic.TwoLockQueue;
import java.util.List;
import java.util.Locale;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jctools.queues.MpmcArrayQueue;
import org.jctools.queues.SpmcArrayQueue;
import org.jctools.queues.SpscArrayQueue;
import org.jctools.queues.varhandle.MpmcVarHandleArrayQueue;
import org.jctools.queues.varhandle.SpmcVarHandleArrayQueue;
import org.jctools.queues.varhandle.SpscVarHandleArrayQueue;

/** The list of queues. */
public final class QueueContenders {
    private static final Set<Trait> PLAIN = Set.of();
    private static final Set<Trait> BLOCKS = Set.of(Trait.BLOCKS);
    private static final Set<Trait> UNBOUNDED = Set.of(Trait.UNBOUNDED);
    private static final Set<Trait> ONE_PRODUCER = Set.of(Trait.ONE_PRODUCER);
    private static final Set<Trait> ONE_EACH = Set.of(Trait.ONE_PRODUCER, Trait.ONE_CONSUMER);

    private static final Set<Traffic> MPMC = Set.of(Traffic.MPMC);
    private static final Set<Traffic> SPMC = Set.of(Traffic.SPMC);
    private static final Set<Traffic> SPSC = Set.of(Traffic.SPSC);
    private static final Set<Traffic> MPMC_AND_BATCH = Set.of(Traffic.MPMC, Traffic.BATCH);
    private static final Set<Traffic> MPMC_BATCH_AND_BLOCKING = Set.of(Traffic.MPMC, Traffic.BATCH, Traffic.BLOCKING);

    private QueueContenders() {}

    /** The rings of the queues module. */
    public static List<QueueContender> ours() {
        return List.of(
                new QueueContender("mpmc-ring", "MpmcRingQueue", OURS, PLAIN, MPMC_AND_BATCH, MpmcRingQueue::new),
                new QueueContender(
                        "spmc-ring", "SpmcRingQueue; one producer", OURS, ONE_PRODUCER, SPMC, SpmcRingQueue::new),
                new QueueContender(
                        "spsc-ring",
                        "SpscRingQueue; one producer, one consumer",
                        OURS,
                        ONE_EACH,
                        SPSC,
                        SpscRingQueue::new),
                new QueueContender(
                        "blocking-ring",
                        "BlockingRingQueue",
                        OURS,
                        BLOCKS,
                        Set.of(Traffic.BLOCKING),
                        BlockingRingQueue::new));
    }

    /** JCTools' queues and the JDK's. JCTools rounds a capacity up to a power of two, and needs at least 2. */
    public static List<QueueContender> peers() {
        return List.of(
                new QueueContender(
                        "jctools-mpmc",
                        "JCTools MpmcArrayQueue, on Unsafe",
                        PEER,
                        PLAIN,
                        MPMC_AND_BATCH,
                        capacity -> new MpmcArrayQueue<>(Math.max(2, capacity))),
                new QueueContender(
                        "jctools-mpmc-vh",
                        "the same on VarHandles",
                        PEER,
                        PLAIN,
                        MPMC_AND_BATCH,
                        capacity -> new MpmcVarHandleArrayQueue<>(Math.max(2, capacity))),
                new QueueContender(
                        "jctools-spmc",
                        "JCTools SpmcArrayQueue, on Unsafe; one producer",
                        PEER,
                        ONE_PRODUCER,
                        SPMC,
                        SpmcArrayQueue::new),
                new QueueContender(
                        "jctools-spmc-vh",
                        "the same on VarHandles",
                        PEER,
                        ONE_PRODUCER,
                        SPMC,
                        SpmcVarHandleArrayQueue::new),
                new QueueContender(
                        "jctools-spsc",
                        "JCTools SpscArrayQueue, on Unsafe; one producer, one consumer",
                        PEER,
                        ONE_EACH,
                        SPSC,
                        SpscArrayQueue::new),
                new QueueContender(
                        "jctools-spsc-vh",
                        "the same on VarHandles",
                        PEER,
                        ONE_EACH,
                        SPSC,
                        SpscVarHandleArrayQueue::new),
                new QueueContender(
                        "jdk-array",
                        "ArrayBlockingQueue",
                        PEER,
                        BLOCKS,
                        MPMC_BATCH_AND_BLOCKING,
                        ArrayBlockingQueue::new),
                new QueueContender(
                        "jdk-linked",
                        "LinkedBlockingQueue",
                        PEER,
                        BLOCKS,
                        MPMC_BATCH_AND_BLOCKING,
                        LinkedBlockingQueue::new),
                new QueueContender(
                        "jdk-concurrent",
                        "ConcurrentLinkedQueue",
                        PEER,
                        UNBOUNDED,
                        MPMC_AND_BATCH,
                        capacity -> new ConcurrentLinkedQueue<>()));
    }

    /** The classic designs of the queues module. */
    public static List<QueueContender> classic() {
        return List.of(
                unbounded("michael-scott", "MichaelScottQueue", MichaelScottQueue::new),
                unbounded("treiber", "TreiberStack", TreiberStack::new),
                unbounded("two-lock", "TwoLockQueue", TwoLockQueue::new),
                unbounded("single-lock", "SingleLockQueue", SingleLockQueue::new),
                unbounded("single-lock-stack", "SingleLockStack", SingleLockStack::new),
                new QueueContender(
                        "condition",
                        "ConditionQueue",
                        REFERENCE,
                        BLOCKS,
                        Set.of(Traffic.MPMC, Traffic.BLOCKING),
                        ConditionQueue::new));
    }

    /** Literal forms that show what the rings' refinements buy. */
    public static List<QueueContender> textbook() {
        return List.of(
                new QueueContender(
                        "textbook-spin",
                        "reserve and commit written literally, spinning at the commit",
                        REFERENCE,
                        PLAIN,
                        MPMC,
                        capacity -> new TextbookQueue<>(capacity, false)),
                new QueueContender(
                        "textbook-yield",
                        "the same, yielding at the commit",
                        REFERENCE,
                        PLAIN,
                        MPMC,
                        capacity -> new TextbookQueue<>(capacity, true)),
                new QueueContender(
                        "spsc-seqcst",
                        "the twin of SpscRingQueue, sequentially consistent",
                        REFERENCE,
                        ONE_EACH,
                        SPSC,
                        SequentiallyConsistentSpsc::new));
    }

    /** {@code MpmcRingQueue} with its wait at the commit fixed. */
    public static List<QueueContender> waits() {
        return Stream.of(CommitWait.SPIN, CommitWait.YIELD)
                .map(wait -> new QueueContender(
                        "mpmc-ring-" + wait.name().toLowerCase(Locale.ROOT),
                        "MpmcRingQueue with CommitWait." + wait,
                        REFERENCE,
                        PLAIN,
                        MPMC,
                        capacity -> new MpmcRingQueue<>(
                                capacity, wait, Runtime.getRuntime().availableProcessors())))
                .toList();
    }

    private static QueueContender unbounded(String name, String description, Supplier<Queue<Integer>> factory) {
        return new QueueContender(name, description, REFERENCE, UNBOUNDED, MPMC, capacity -> factory.get());
    }
}
