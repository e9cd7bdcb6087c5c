package dev.ringpool.executor.view;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.RingPoolBuilder;
import dev.ringpool.executor.support.Pools;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** The base of the tests that run on a real ThreadPoolExecutor and on the view, and so show that they agree. */
@ParameterizedClass(name = "{0}")
@EnumSource(ViewContract.Kind.class)
abstract class ViewContract {
    enum Kind {
        THREAD_POOL_EXECUTOR,
        VIEW,

        /** Its queues hold wrappers, which must never show. */
        VIEW_WITH_HOOKS
    }

    static final int UNBOUNDED = Integer.MAX_VALUE;

    @RegisterExtension
    final Pools pools = new Pools();

    @Parameter
    Kind kind;

    /** The names of the {@link #task tasks} that have run. */
    final Queue<String> ran = new ConcurrentLinkedQueue<>();

    final ThreadPoolExecutor executor(int workers, int capacity) {
        if (kind == Kind.THREAD_POOL_EXECUTOR) {
            return pools.track(
                    new ThreadPoolExecutor(workers, workers, 0, SECONDS, new LinkedBlockingQueue<>(capacity)));
        }
        RingPoolBuilder builder = RingPool.builder().workers(workers);
        if (capacity != UNBOUNDED) {
            builder.queueCapacity(capacity);
        }
        if (kind == Kind.VIEW_WITH_HOOKS) {
            builder.beforeTask(task -> {});
        }
        return pools.build(builder).asThreadPoolExecutor();
    }

    /** Tasks of one name are equal. */
    record Named(String name, Queue<String> ran) implements Runnable {
        @Override
        public void run() {
            ran.add(name);
        }
    }

    final Runnable task(String name) {
        return new Named(name, ran);
    }

    final List<Runnable> execute(ThreadPoolExecutor executor, String... names) {
        List<Runnable> tasks = new ArrayList<>();
        for (String name : names) {
            Runnable task = task(name);
            tasks.add(task);
            executor.execute(task);
        }
        return tasks;
    }
}
