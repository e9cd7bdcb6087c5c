package dev.ringpool.executor.scheduler.support;

import java.security.AccessController;
import java.security.PrivilegedAction;
import org.jspecify.annotations.Nullable;

/** Makes a pool's threads so that they keep nothing of the submitter that happened to start them. */
public final class ThreadMaker {
    /** Until this release a new thread keeps the class loaders of all code on its creator's stack. */
    private static final int FIRST_JAVA_WITHOUT_ACCESS_CONTEXT = 24;

    private final @Nullable ThreadGroup group = Thread.currentThread().getThreadGroup();
    private final @Nullable ClassLoader loader = Thread.currentThread().getContextClassLoader();

    /** A thread that runs none of the user's tasks. */
    public static final class ServiceThread extends Thread {
        private ServiceThread(@Nullable ThreadGroup group, Runnable body, String name) {
            super(group, body, name, 0, false);
        }
    }

    /** The group of the thread that built the pool. */
    public @Nullable ThreadGroup group() {
        return group;
    }

    /** Returns an unstarted {@link ServiceThread}. */
    public Thread newServiceThread(String name, boolean daemon, Runnable body) {
        return detached(new PrivilegedAction<Thread>() {
            @Override
            public Thread run() {
                return adopt(new ServiceThread(group, body, name), daemon);
            }
        });
    }

    @SuppressWarnings("ThreadPriorityCheck") // Undoes what was inherited.
    public Thread adopt(Thread thread, boolean daemon) {
        thread.setDaemon(daemon);
        thread.setPriority(Thread.NORM_PRIORITY);
        thread.setContextClassLoader(loader);
        return thread;
    }

    /** Makes a thread apart from the caller's stack. */
    @SuppressWarnings("removal")
    public static <T extends @Nullable Thread> T detached(PrivilegedAction<T> make) {
        if (Runtime.version().feature() >= FIRST_JAVA_WITHOUT_ACCESS_CONTEXT) {
            return make.run();
        }
        return AccessController.doPrivileged(make);
    }
}
