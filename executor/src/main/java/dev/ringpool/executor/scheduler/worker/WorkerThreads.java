package dev.ringpool.executor.scheduler.worker;

import dev.ringpool.executor.scheduler.support.Settings;
import dev.ringpool.executor.scheduler.support.ThreadMaker;
import java.security.PrivilegedAction;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** Makes the workers' threads, and tells a thread which worker it is. */
public final class WorkerThreads {
    /** A thread from the default factory, which finds its worker by a field load. */
    private static final class WorkerThread extends Thread {
        final WorkerThreads owner;

        /** Written by the thread itself. */
        @Nullable
        Worker worker;

        WorkerThread(WorkerThreads owner, Runnable body, String name) {
            super(owner.maker.group(), body, name, 0, false);
            this.owner = owner;
        }
    }

    private final String poolName;
    private final ThreadMaker maker;
    private final AtomicInteger made = new AtomicInteger();

    /** The user's, if any. Written by whoever replaces it, and never with null. */
    private volatile @Nullable ThreadFactory factory;

    /** How threads from the user's factory find their worker. */
    @SuppressWarnings("ThreadLocalUsage") // One per pool, and removed when a worker ends.
    private final ThreadLocal<@Nullable Worker> current = new ThreadLocal<>();

    /** Null until the user's factory has made a thread. Written by whoever has called it. */
    private volatile @Nullable Boolean makesDaemons;

    public WorkerThreads(Settings settings, ThreadMaker maker) {
        this.poolName = settings.name();
        this.factory = settings.threadFactory();
        this.maker = maker;
    }

    /** Returns the worker whose thread is calling, or null for any thread outside this pool. */
    public @Nullable Worker current() {
        if (Thread.currentThread() instanceof WorkerThread thread && thread.owner == this) {
            return thread.worker;
        }
        return factory == null ? null : current.get();
    }

    void setCurrent(@Nullable Worker worker) {
        if (Thread.currentThread() instanceof WorkerThread thread && thread.owner == this) {
            thread.worker = worker;
        } else if (worker != null) {
            current.set(worker);
        } else {
            current.remove();
        }
    }

    /** Returns null, or throws, if the user's factory does. */
    @Nullable
    Thread newThread(Runnable body) {
        return ThreadMaker.detached(new PrivilegedAction<@Nullable Thread>() {
            @Override
            public @Nullable Thread run() {
                ThreadFactory users = factory;
                if (users == null) {
                    return newDefaultThread(body);
                }
                Thread thread = users.newThread(body);
                if (thread != null && Thread.currentThread() instanceof ThreadMaker.ServiceThread) {
                    // A plain new Thread is a daemon if its maker is, and the standstill monitor is one.
                    if (thread.isDaemon() && Boolean.FALSE.equals(makesDaemons)) {
                        thread.setDaemon(false);
                    }
                } else if (thread != null) {
                    makesDaemons = thread.isDaemon();
                }
                return thread;
            }
        });
    }

    private Thread newDefaultThread(Runnable body) {
        return maker.adopt(new WorkerThread(this, body, poolName + "-worker-" + made.incrementAndGet()), false);
    }

    /** Returns the user's factory, or else one that makes the pool's default threads. */
    public ThreadFactory factory() {
        ThreadFactory users = factory;
        return users != null ? users : this::newDefaultThread;
    }

    /** Threads that have been made stay as they are. */
    public void setFactory(ThreadFactory replacement) {
        factory = replacement;
        makesDaemons = null;
    }

    /** Tells whether workers are daemons. If the factory has yet to make one, it is asked for a thread to look at. */
    public boolean makesDaemons() {
        if (factory != null && makesDaemons == null) {
            newThread(() -> {});
        }
        return Boolean.TRUE.equals(makesDaemons);
    }
}
