package dev.ringpool.executor.contract;

import static dev.ringpool.executor.support.Waits.resultOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.support.Heap;
import dev.ringpool.executor.support.Pools;
import java.io.IOException;
import java.io.InputStream;
import java.lang.ref.WeakReference;
import java.util.concurrent.ExecutorService;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Workers keep nothing of the submitter that happens to start them. Those of a ThreadPoolExecutor do. */
class PinningTest {
    private static final InheritableThreadLocal<Object> CONTEXT = new InheritableThreadLocal<>();

    @RegisterExtension
    final Pools pools = new Pools();

    /** Stands for a plug-in's code: it is loaded afresh by a loader of its own. */
    public static final class Plugin implements Consumer<ExecutorService>, Runnable {
        @Override
        public void accept(ExecutorService pool) {
            pool.execute(this);
            pool.submit(this);
        }

        @Override
        public void run() {}
    }

    private static final class PluginLoader extends ClassLoader {
        PluginLoader() {
            super(null);
        }

        @SuppressWarnings("unchecked")
        Consumer<ExecutorService> newPlugin() throws IOException, ReflectiveOperationException {
            String name = Plugin.class.getName();
            try (InputStream in = Plugin.class.getResourceAsStream("/" + name.replace('.', '/') + ".class")) {
                byte[] code = in.readAllBytes();
                return (Consumer<ExecutorService>)
                        defineClass(name, code, 0, code.length).getConstructor().newInstance();
            }
        }
    }

    @Test
    void aSubmittersClassLoaderCanBeCollected() throws Exception {
        RingPool pool = pools.create(2);
        WeakReference<ClassLoader> loader = resultOf(pools.outside(() -> {
            ClassLoader before = Thread.currentThread().getContextClassLoader();
            PluginLoader own = new PluginLoader();
            Thread.currentThread().setContextClassLoader(own);
            own.newPlugin().accept(pool);
            Thread.currentThread().setContextClassLoader(before);
            return new WeakReference<>(own);
        }));

        Heap.awaitCollected("the plug-in's loader", loader);
        assertThat(Pools.threadsOf(pool)).isNotEmpty();
    }

    @Test
    void workersHaveTheContextClassLoaderOfWhoeverBuiltThePool() throws Exception {
        RingPool pool = pools.create(1);
        ClassLoader seen = resultOf(pools.outside(() -> {
            Thread.currentThread().setContextClassLoader(new PluginLoader());
            return pool.submit(() -> Thread.currentThread().getContextClassLoader())
                    .get();
        }));
        assertThat(seen).isSameAs(Thread.currentThread().getContextClassLoader());
    }

    @Test
    void aSubmittersInheritableThreadLocalsAreNeitherSeenNorKept() throws Exception {
        RingPool pool = pools.create(1);
        CONTEXT.set(new Object());
        WeakReference<Object> context = new WeakReference<>(CONTEXT.get());
        try {
            assertThat(pool.submit(CONTEXT::get).get()).isNull();
        } finally {
            CONTEXT.remove();
        }
        Heap.awaitCollected("the submitter's context", context);
    }

    @Test
    void aTerminatedPoolCanBeCollected() throws Exception {
        RingPool pool = RingPool.create(2, pools.threadFactory());
        pool.submit(() -> {}).get();
        pool.close();
        WeakReference<RingPool> reference = new WeakReference<>(pool);
        pool = null;
        Heap.awaitCollected("the pool", reference);
    }
}
