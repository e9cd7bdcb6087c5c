package dev.ringpool.executor.support;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.RingPoolBuilder;
import dev.ringpool.executor.RingPoolStats;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * Owns a test's pools, gates and threads. After the test it opens the gates, shuts the pools down, and fails unless
 * every pool drains and terminates with counters that add up, and every thread ends.
 *
 * <pre>{@code
 * @RegisterExtension
 * final Pools pools = new Pools();
 * }</pre>
 */
public final class Pools implements AfterEachCallback {
    private final Queue<ExecutorService> executors = new ConcurrentLinkedQueue<>();
    private final Queue<Gate> gates = new ConcurrentLinkedQueue<>();
    private final Queue<Thread> threads = new ConcurrentLinkedQueue<>();

    public RingPool create(int workers) {
        return track(RingPool.create(workers));
    }

    public RingPool build(RingPoolBuilder builder) {
        return track(builder.build());
    }

    public <E extends ExecutorService> E track(E executor) {
        executors.add(executor);
        return executor;
    }

    /** Returns a closed gate. */
    public Gate gate() {
        Gate gate = new Gate();
        gates.add(gate);
        return gate;
    }

    /** Returns once that many workers wait at a new gate. It submits one at a time, so any capacity will do. */
    public Gate hold(ExecutorService executor, int workers) {
        Gate gate = gate();
        for (int held = 1; held <= workers; held++) {
            executor.execute(gate);
            gate.awaitArrivals(held);
        }
        return gate;
    }

    /** Starts a call on a thread outside any pool. */
    public <T> Outsider<T> outside(Callable<T> call) {
        Outsider<T> outsider = new Outsider<>(call);
        threads.add(outsider.thread());
        outsider.thread().start();
        return outsider;
    }

    /** Returns a factory of plain threads, which are checked like a pool's own. */
    public ThreadFactory threadFactory() {
        return body -> {
            Thread thread = new Thread(body);
            threads.add(thread);
            return thread;
        };
    }

    /** Returns the live threads that carry a pool's name. */
    public static List<Thread> threadsOf(RingPool pool) {
        ThreadGroup root = Thread.currentThread().getThreadGroup();
        while (root.getParent() != null) {
            root = root.getParent();
        }
        Thread[] all = new Thread[2 * root.activeCount() + 16];
        return Arrays.stream(all, 0, root.enumerate(all))
                .filter(thread -> thread.getName().startsWith(pool.name() + "-"))
                .toList();
    }

    @Override
    public void afterEach(ExtensionContext context) throws InterruptedException {
        Thread.interrupted();
        try {
            gates.forEach(Gate::open);
            boolean failed = context.getExecutionException().isPresent();
            if (!failed) {
                executors.forEach(ExecutorService::shutdown);
                checkEnded();
            }
        } finally {
            executors.stream().filter(executor -> !executor.isTerminated()).forEach(ExecutorService::shutdownNow);
            threads.forEach(Thread::interrupt);
            executors.clear();
            gates.clear();
            threads.clear();
        }
    }

    private static void checkCounters(RingPoolStats stats) {
        assertThat(stats.completed() + stats.removed())
                .as("completed and removed add up to submitted in %s", stats)
                .isEqualTo(stats.submitted());
        assertThat(stats.failed()).as("failed in %s", stats).isBetween(0L, stats.completed());
        assertThat(stats)
                .returns(0L, RingPoolStats::queued)
                .returns(0, RingPoolStats::active)
                .returns(0, RingPoolStats::threads);
    }

    private void checkEnded() throws InterruptedException {
        for (ExecutorService executor : executors) {
            assertThat(executor.awaitTermination(Waits.PATIENCE.toSeconds(), TimeUnit.SECONDS))
                    .as("%s terminates after the test", executor)
                    .isTrue();
            if (executor instanceof RingPool pool) {
                checkCounters(pool.stats());
                threads.addAll(threadsOf(pool));
            }
        }
        for (Thread thread : threads) {
            thread.join(Waits.PATIENCE.toMillis());
            assertThat(thread.isAlive()).as("%s outlives the test", thread).isFalse();
        }
    }
}
