package dev.ringpool.bench.pools;

import dev.ringpool.bench.api.PoolContender;
import dev.ringpool.bench.api.PoolSize;
import dev.ringpool.bench.api.Role;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jboss.threads.EnhancedQueueExecutor;
import org.jctools.queues.MpmcArrayQueue;

/** The pools that a user might choose instead of RingPool, each on its best ordinary settings. */
public final class PeerPools {
    /** The pool that {@code Executors.newFixedThreadPool} returns. */
    public static final String FIXED_THREAD_POOL = "tpe-linked";

    /** The JDK's pool for timers, which nobody would choose for other work. */
    public static final String SCHEDULED_POOL = "stpe";

    /** Kotlin's own dispatcher, which runs nothing but coroutines. */
    public static final String KOTLIN_DEFAULT = "kotlin-default";

    /** The JDK's own way to map a stream in order, which runs nothing else. */
    public static final String MAP_CONCURRENT = "map-concurrent";

    /** The pools that are made for priorities or for keys, and run nothing else. */
    public static final Set<String> FOR_ORDERING = Set.of("tpe-priority", "stripes");

    private PeerPools() {}

    /** All the peers. */
    public static List<PoolContender> all() {
        return List.of(
                peer(
                        FIXED_THREAD_POOL,
                        "ThreadPoolExecutor on a LinkedBlockingQueue, as newFixedThreadPool makes it",
                        ThreadPoolExecutor.class,
                        size -> threadPool(size, new LinkedBlockingQueue<>(bound(size)))),
                peer(
                        "tpe-array",
                        "ThreadPoolExecutor on an ArrayBlockingQueue",
                        ThreadPoolExecutor.class,
                        size -> threadPool(size, new ArrayBlockingQueue<>(size.slots()))),
                peer(
                        "fjp-lifo",
                        "ForkJoinPool in its default mode",
                        ForkJoinPool.class,
                        size -> new ForkJoinPool(size.workers())),
                peer(
                        "fjp-async",
                        "ForkJoinPool in async (FIFO) mode, as newWorkStealingPool makes it",
                        ForkJoinPool.class,
                        size -> Executors.newWorkStealingPool(size.workers())),
                peer(
                        "jctools",
                        "a plain pool on JCTools' MpmcArrayQueue; idle workers spin, yield, then park",
                        ExecutorService.class,
                        size -> new SharedQueuePool(size.workers(), new MpmcArrayQueue<>(Math.max(2, size.slots())))
                                .start()),
                peer(
                        "jboss",
                        "JBoss EnhancedQueueExecutor",
                        EnhancedQueueExecutor.class,
                        PeerPools::enhancedQueueExecutor),
                peer(
                        SCHEDULED_POOL,
                        "ScheduledThreadPoolExecutor that removes cancelled timers",
                        ScheduledThreadPoolExecutor.class,
                        PeerPools::scheduledPool),
                peer(
                        KOTLIN_DEFAULT,
                        "Kotlin's Dispatchers.Default, for coroutines",
                        KotlinDefault.class,
                        size -> new KotlinDefault(size.workers())),
                peer(
                        MAP_CONCURRENT,
                        "Gatherers.mapConcurrent, for ordered streams from JDK 24",
                        MapConcurrent.class,
                        size -> new MapConcurrent(size.workers())),
                peer(
                        "tpe-priority",
                        "ThreadPoolExecutor on a PriorityBlockingQueue, for priorities",
                        PriorityPool.class,
                        size -> new PriorityPool(size.workers())),
                peer(
                        "stripes",
                        "a single-thread executor for each worker, chosen by hash, for keys",
                        StripedPool.class,
                        size -> new StripedPool(size.workers())));
    }

    static ExecutorService threadPool(PoolSize size, BlockingQueue<Runnable> queue) {
        return new ThreadPoolExecutor(
                size.workers(), size.workers(), 0, TimeUnit.SECONDS, queue, new ThreadPoolExecutor.CallerRunsPolicy());
    }

    private static ExecutorService enhancedQueueExecutor(PoolSize size) {
        return new EnhancedQueueExecutor.Builder()
                .setCorePoolSize(size.workers())
                .setMaximumPoolSize(size.workers())
                .setMaximumQueueSize(bound(size))
                .setQueueLimited(size.bounded())
                .setHandoffExecutor(Runnable::run)
                .setRegisterMBean(false)
                .build();
    }

    private static ExecutorService scheduledPool(PoolSize size) {
        ScheduledThreadPoolExecutor pool = new ScheduledThreadPoolExecutor(size.workers());
        // Otherwise cancelled timers pile up until they are due, and fill the heap.
        pool.setRemoveOnCancelPolicy(true);
        return pool;
    }

    private static int bound(PoolSize size) {
        return size.bounded() ? size.slots() : Integer.MAX_VALUE;
    }

    private static PoolContender peer(
            String name,
            String description,
            Class<? extends ExecutorService> type,
            Function<PoolSize, ExecutorService> factory) {
        return new BuiltInPool(name, description, Role.PEER, type, factory);
    }
}
