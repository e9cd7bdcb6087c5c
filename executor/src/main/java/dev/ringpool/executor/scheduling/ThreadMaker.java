package dev.ringpool.executor.scheduling;

import java.security.AccessController;
import java.security.PrivilegedAction;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Makes a pool's threads so that they keep nothing of the submitter that happened to start them. */
public final class ThreadMaker {
    /** Until this release a new thread keeps the class loaders of all code on its creator's stack. */
    private static final int FIRST_JAVA_WITHOUT_ACCESS_CONTEXT = 24;

    /** A worker's thread from the default factory, which finds its worker by a field load. */
    private static final class WorkerThread extends Thread {
        final ThreadMaker maker;

        /** Cleared by the thread itself when it stops taking tasks. */
        @Nullable
        Worker worker;

        WorkerThread(ThreadMaker maker, Worker worker, Runnable body, String name) {
            super(maker.group, body, name, 0, false);
            this.maker = maker;
            this.worker = worker;
        }
    }

    private final String poolName;
    private final @Nullable ThreadFactory factory;
    private final @Nullable ThreadGroup group = Thread.currentThread().getThreadGroup();
    private final @Nullable ClassLoader loader = Thread.currentThread().getContextClassLoader();
    private final AtomicInteger made = new AtomicInteger();

    /** How threads from the user's factory find their worker. */
    @SuppressWarnings("ThreadLocalUsage") // One per pool, and removed when a worker ends.
    private final ThreadLocal<@Nullable Worker> seated = new ThreadLocal<>();

    /** Written by whoever has called the user's factory. */
    private volatile boolean makesDaemons;

    ThreadMaker(Settings settings) {
        this.poolName = settings.name();
        this.factory = settings.threadFactory();
    }

    /** Returns the worker whose thread is calling, or null for any thread outside this pool. */
    @Nullable
    Worker currentWorker() {
        if (Thread.currentThread() instanceof WorkerThread thread && thread.maker == this) {
            return thread.worker;
        }
        return factory == null ? null : seated.get();
    }

    void seat(Worker worker) {
        if (factory != null) {
            seated.set(worker);
        }
    }

    void unseat() {
        seated.remove();
        if (Thread.currentThread() instanceof WorkerThread thread && thread.maker == this) {
            thread.worker = null;
        }
    }

    /** Returns null, or throws, if the user's factory does. */
    @Nullable
    Thread newWorkerThread(Worker worker, Runnable body) {
        ThreadFactory custom = factory;
        if (custom != null) {
            Thread thread = detached(() -> custom.newThread(body));
            if (thread != null) {
                makesDaemons = thread.isDaemon();
            }
            return thread;
        }
        String name = poolName + "-worker-" + made.incrementAndGet();
        return detached(() -> adopt(new WorkerThread(this, worker, body, name), false));
    }

    /** Tells whether the latest worker thread was a daemon. */
    public boolean makesDaemons() {
        return makesDaemons;
    }

    /** Returns an unstarted thread, named after the pool and its role, that runs none of the user's tasks. */
    public Thread newServiceThread(String role, boolean daemon, Runnable body) {
        return detached(() -> adopt(new Thread(group, body, poolName + "-" + role, 0, false), daemon));
    }

    @SuppressWarnings("ThreadPriorityCheck") // Undoes what was inherited.
    private Thread adopt(Thread thread, boolean daemon) {
        thread.setDaemon(daemon);
        thread.setPriority(Thread.NORM_PRIORITY);
        thread.setContextClassLoader(loader);
        return thread;
    }

    @SuppressWarnings("removal")
    private static Thread detached(Supplier<Thread> make) {
        if (Runtime.version().feature() >= FIRST_JAVA_WITHOUT_ACCESS_CONTEXT) {
            return make.get();
        }
        return AccessController.doPrivileged((PrivilegedAction<Thread>) make::get);
    }
}
