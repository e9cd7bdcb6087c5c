package dev.ringpool.bench.pools;

import dev.ringpool.bench.api.PoolContender;
import dev.ringpool.bench.api.PoolSize;
import dev.ringpool.bench.api.Role;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RunnableFuture;
import org.jctools.queues.MpmcArrayQueue;

/** Peers as an expert would write them for one kind of job. */
public final class TunedPools {
    private static final String FORK_JOIN = "tuned-fjp";
    private static final String PAUSING = "tuned-jctools-pause";
    private static final String SPINNING = "tuned-jctools-spin";

    private static final Map<String, Set<String>> TUNED_FOR = Map.of(
            FORK_JOIN, Set.of("fib", "skewedFor"),
            PAUSING, Set.of("flood1", "flood8", "work1us", "invokeAll", "submit"),
            SPINNING, Set.of("roundtrip", "submit"));

    /** Lets a submitter fill some cache lines before a worker reads them again. */
    private static final long PAUSE_NANOS = 5_000;

    /** Many round trips long, and more than it costs to park and be woken. */
    private static final long SPIN_NANOS = 50_000;

    private TunedPools() {}

    /** All of them. */
    public static List<PoolContender> all() {
        return List.of(
                new BuiltInPool(
                        FORK_JOIN,
                        "ForkJoinPool with a surplus check in fib, and leaves of 256 in skewedFor",
                        Role.TUNED,
                        TunedForkJoinPool.class,
                        size -> new TunedForkJoinPool(size.workers())),
                new BuiltInPool(
                        PAUSING,
                        "the JCTools pool, whose workers wait 5 us after an empty poll",
                        Role.TUNED,
                        ExecutorService.class,
                        size -> new PausingPool(size).start()),
                new BuiltInPool(
                        SPINNING,
                        "the JCTools pool, whose futures spin in get() before they park",
                        Role.TUNED,
                        ExecutorService.class,
                        size -> new SpinningPool(size).start()));
    }

    /** Whether the contender is one of these, and was tuned for the workload. */
    public static boolean isTunedFor(String contender, String workload) {
        return TUNED_FOR.getOrDefault(contender, Set.of()).contains(workload);
    }

    private static MpmcArrayQueue<Runnable> queue(PoolSize size) {
        return new MpmcArrayQueue<>(Math.max(2, size.slots()));
    }

    private static final class PausingPool extends SharedQueuePool {
        PausingPool(PoolSize size) {
            super(size.workers(), queue(size));
        }

        @Override
        void afterEmptyPoll() {
            long start = System.nanoTime();
            while (System.nanoTime() - start < PAUSE_NANOS) {
                Thread.onSpinWait();
            }
        }
    }

    private static final class SpinningPool extends SharedQueuePool {
        SpinningPool(PoolSize size) {
            super(size.workers(), queue(size));
        }

        @Override
        protected <T> RunnableFuture<T> newTaskFor(Callable<T> call) {
            return new SpinningFuture<>(call);
        }
    }

    private static final class SpinningFuture<T> extends FutureTask<T> {
        /** A look at the clock costs as much as several at the future. */
        private static final int SPINS_PER_LOOK = 16;

        SpinningFuture(Callable<T> call) {
            super(call);
        }

        @Override
        public T get() throws InterruptedException, ExecutionException {
            if (!spin()) {
                long start = System.nanoTime();
                boolean done = false;
                while (!done && System.nanoTime() - start < SPIN_NANOS) {
                    done = spin();
                }
            }
            return super.get();
        }

        private boolean spin() {
            for (int spins = 0; spins < SPINS_PER_LOOK && !isDone(); spins++) {
                Thread.onSpinWait();
            }
            return isDone();
        }
    }
}
