package dev.ringpool.bench.pools;

import dev.ringpool.bench.api.PoolContender;
import dev.ringpool.bench.api.PoolSize;
import dev.ringpool.bench.api.Role;
import dev.ringpool.bench.pools.LocalRingsPool.Stage;
import dev.ringpool.bench.queues.MeasuredQueue;
import dev.ringpool.bench.queues.TextbookQueue;
import dev.ringpool.queues.BlockingRingQueue;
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
import java.util.Queue;
import java.util.concurrent.ExecutorService;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Bare pools that show what each queue, and each part of RingPool's design, is worth. */
public final class RivalPools {
    private RivalPools() {}

    /** A ladder of designs, each adding one idea to the one before. */
    public static List<PoolContender> designs() {
        return List.of(
                shared("design-shared", "one shared MpmcRingQueue and nothing else", MpmcRingQueue::new),
                rival(
                        "design-rings",
                        "adds a ring per worker for its own submissions",
                        size -> new LocalRingsPool(size, Stage.RINGS).start()),
                rival(
                        "design-batches",
                        "adds batch refill from the shared queue",
                        size -> new LocalRingsPool(size, Stage.BATCHES).start()),
                rival(
                        "design-stealing",
                        "adds stealing half of another worker's ring",
                        size -> new LocalRingsPool(size, Stage.STEALING).start()),
                rival(
                        "design-batch-delay",
                        "adds a batch delay: a short wait after a small batch, so that a submitter gets ahead",
                        size -> new LocalRingsPool(size, Stage.BATCH_DELAY).start()));
    }

    /** A shared-queue pool over each of our queues, and over the textbook ones. */
    public static List<PoolContender> overEachQueue() {
        return List.of(
                over("mpmc-ring", "MpmcRingQueue", MpmcRingQueue::new),
                over(
                        "spmc-ring",
                        "SpmcRingQueue, with a lock for producers",
                        slots -> new Locked(slots, new SpmcRingQueue<>(slots), false)),
                over(
                        "spsc-ring",
                        "SpscRingQueue, with a lock at each end",
                        slots -> new Locked(slots, new SpscRingQueue<>(slots), true)),
                over("blocking-ring", "BlockingRingQueue", BlockingRingQueue::new),
                over("michael-scott", "MichaelScottQueue", slots -> new MichaelScottQueue<>()),
                over("treiber", "TreiberStack", slots -> new TreiberStack<>()),
                over("two-lock", "TwoLockQueue", slots -> new TwoLockQueue<>()),
                over("single-lock", "SingleLockQueue", slots -> new SingleLockQueue<>()),
                over("single-lock-stack", "SingleLockStack", slots -> new SingleLockStack<>()),
                over("condition", "ConditionQueue", ConditionQueue::new),
                over("textbook-spin", "the textbook queue that spins", slots -> new TextbookQueue<>(slots, false)),
                over("textbook-yield", "the textbook queue that yields", slots -> new TextbookQueue<>(slots, true)),
                rival(
                        "tpe-ring",
                        "ThreadPoolExecutor on a BlockingRingQueue",
                        size -> PeerPools.threadPool(size, new BlockingRingQueue<>(size.slots()))));
    }

    private static PoolContender over(String queueName, String queueDescription, IntFunction<Queue<Runnable>> queue) {
        return shared("pool-" + queueName, "a plain pool on " + queueDescription, queue);
    }

    private static PoolContender shared(String name, String description, IntFunction<Queue<Runnable>> queue) {
        return rival(name, description, size -> new SharedQueuePool(size.workers(), queue.apply(size.slots())).start());
    }

    private static PoolContender rival(String name, String description, Function<PoolSize, ExecutorService> factory) {
        return new BuiltInPool(name, description, Role.REFERENCE, ExecutorService.class, factory);
    }

    /** Lets many threads share the end of a queue that is made for one. */
    private static final class Locked extends MeasuredQueue<Runnable> {
        private final Queue<Runnable> queue;
        private final boolean locksConsumers;
        private final Object producerLock = new Object();
        private final Object consumerLock = new Object();

        Locked(int capacity, Queue<Runnable> queue, boolean locksConsumers) {
            super(capacity);
            this.queue = queue;
            this.locksConsumers = locksConsumers;
        }

        @Override
        public boolean offer(Runnable task) {
            synchronized (producerLock) {
                return queue.offer(task);
            }
        }

        @Override
        public @Nullable Runnable poll() {
            if (!locksConsumers) {
                return queue.poll();
            }
            synchronized (consumerLock) {
                return queue.poll();
            }
        }
    }
}
