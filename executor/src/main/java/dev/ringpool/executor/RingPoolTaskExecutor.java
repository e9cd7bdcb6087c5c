package dev.ringpool.executor;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;

/**
 * Spring's {@code ThreadPoolTaskExecutor} with a {@link RingPool} inside. It takes the same settings, and has the same
 * part in the life of an application context. In Spring Boot:
 *
 * <pre>
 * &#64;Bean({"applicationTaskExecutor", "taskExecutor"})
 * RingPoolTaskExecutor applicationTaskExecutor(ThreadPoolTaskExecutorBuilder builder) {
 *     return builder.configure(new RingPoolTaskExecutor());
 * }
 * </pre>
 *
 * <p>The pool has {@code corePoolSize} workers, and does not grow when its queue is full. So with a {@code
 * queueCapacity}, which must be at least 1, {@code maxPoolSize} must equal {@code corePoolSize}.
 *
 * <p>This is the only class that needs {@code org.springframework:spring-context}, 6.2 or newer, which you have to
 * depend on yourself.
 */
@SuppressWarnings("serial") // Serializable by inheritance only, as is Spring's own.
public final class RingPoolTaskExecutor extends ThreadPoolTaskExecutor {
    /** Has the last word on the pool's settings. */
    private final Consumer<RingPoolBuilder> settings;

    /** The bean's name, which becomes the pool's. */
    private @Nullable String name;

    /** Spring keeps its copy private. */
    private boolean threadsTimeOut;

    /** Spring keeps its copy private. */
    private boolean prestart;

    /** Spring keeps its copy private. */
    private org.springframework.core.task.@Nullable TaskDecorator decorator;

    /** Null until the executor is initialized. */
    private volatile @Nullable Inside inside;

    /** Creates an executor that has Spring's settings alone. */
    public RingPoolTaskExecutor() {
        this(builder -> {});
    }

    /**
     * Creates an executor whose pool has further settings, such as {@link RingPoolBuilder#recordTimes}.
     *
     * @param settings gets the pool's builder as the executor is initialized, with Spring's sizes and threads in it
     */
    public RingPoolTaskExecutor(Consumer<RingPoolBuilder> settings) {
        this.settings = Checks.notNull("settings", settings);
    }

    /**
     * Returns the pool, for its statistics, meters and parallel calls. Tasks given to it pass by Spring's decorator.
     *
     * @return the pool
     * @throws IllegalStateException if the executor is not initialized
     */
    public RingPool pool() {
        return inside().pool();
    }

    @Override
    public ThreadPoolExecutor getThreadPoolExecutor() {
        return inside().view();
    }

    private Inside inside() {
        Inside known = inside;
        if (known == null) {
            throw new IllegalStateException(
                    "This RingPoolTaskExecutor is not initialized. Declare it as a bean, or call initialize().");
        }
        return known;
    }

    // Start

    @Override
    protected ExecutorService initializeExecutor(ThreadFactory threadFactory, RejectedExecutionHandler handler) {
        RingPoolBuilder builder = RingPool.builder()
                .workers(workersFor(getCorePoolSize(), getMaxPoolSize()))
                .threadFactory(threadFactory);
        if (name != null) {
            builder.name(name);
        }
        if (getQueueCapacity() != Integer.MAX_VALUE) {
            builder.queueCapacity(checkedCapacity());
        }
        settings.accept(builder);
        // Spring's lifecycle counts the tasks that run, and never looks at them.
        Runnable any = () -> {};
        builder.aroundTaskHooks(() -> beforeExecute(Thread.currentThread(), any), () -> afterExecute(any, null));

        RingPool pool = builder.build();
        ThreadPoolView view = (ThreadPoolView) pool.asThreadPoolExecutor();
        view.setMaximumPoolSize(Math.max(getMaxPoolSize(), pool.workers()));
        // A keepAlive or whenFull of the settings stays. Spring's default handler does what the pool's default does.
        if (!view.allowsCoreThreadTimeOut()) {
            view.setKeepAliveTime(getKeepAliveSeconds(), TimeUnit.SECONDS);
            view.allowCoreThreadTimeOut(threadsTimeOut);
        }
        if (handler.getClass() != ThreadPoolExecutor.AbortPolicy.class) {
            view.setRejectedExecutionHandler(handler);
        }
        view.decorator = Decorated.by(decorator);
        if (prestart) {
            pool.prestart();
        }
        inside = new Inside(pool, view);
        return pool;
    }

    /** With a core size of 0, a ThreadPoolExecutor still keeps one thread on its queue. */
    private static int workersFor(int core, int max) {
        if (core < 0) {
            throw new IllegalArgumentException("corePoolSize is " + core + ", but must not be negative.");
        }
        if (max < Math.max(1, core)) {
            throw new IllegalArgumentException("corePoolSize is " + core + " and maxPoolSize is " + max
                    + ", but maxPoolSize must be at least 1 and at least corePoolSize.");
        }
        return Math.max(1, core);
    }

    private int checkedCapacity() {
        int capacity = getQueueCapacity();
        if (capacity <= 0) {
            throw new IllegalArgumentException("queueCapacity is " + capacity + ", but a RingPool always has a queue."
                    + " Set 1 or more, or keep ThreadPoolTaskExecutor for a direct hand-off.");
        }
        if (getMaxPoolSize() > Math.max(1, getCorePoolSize())) {
            throw new IllegalArgumentException("corePoolSize is " + getCorePoolSize() + " and maxPoolSize is "
                    + getMaxPoolSize() + ", but a RingPool does not grow when its queue is full. Give both the same"
                    + " value (in Spring Boot, core-size and max-size of spring.task.execution.pool).");
        }
        return capacity;
    }

    // Settings. Spring's setters and getters look for a ThreadPoolExecutor that only its own initializeExecutor sets.

    @Override
    public void setBeanName(String name) {
        super.setBeanName(name);
        this.name = name;
    }

    @Override
    public void setAllowCoreThreadTimeOut(boolean allowCoreThreadTimeOut) {
        this.threadsTimeOut = allowCoreThreadTimeOut;
    }

    @Override
    public void setPrestartAllCoreThreads(boolean prestartAllCoreThreads) {
        this.prestart = prestartAllCoreThreads;
    }

    @Override
    public void setTaskDecorator(org.springframework.core.task.TaskDecorator taskDecorator) {
        this.decorator = taskDecorator;
        if (inside != null) {
            inside().view().decorator = Decorated.by(taskDecorator);
        }
    }

    @Override
    public synchronized void setCorePoolSize(int corePoolSize) {
        if (inside != null) {
            getThreadPoolExecutor().setCorePoolSize(workersFor(corePoolSize, getMaxPoolSize()));
        }
        super.setCorePoolSize(corePoolSize);
    }

    @Override
    public synchronized void setMaxPoolSize(int maxPoolSize) {
        if (inside != null) {
            getThreadPoolExecutor().setMaximumPoolSize(maxPoolSize);
        }
        super.setMaxPoolSize(maxPoolSize);
    }

    @Override
    public synchronized void setKeepAliveSeconds(int keepAliveSeconds) {
        if (inside != null) {
            getThreadPoolExecutor().setKeepAliveTime(keepAliveSeconds, TimeUnit.SECONDS);
        }
        super.setKeepAliveSeconds(keepAliveSeconds);
    }

    @Override
    public int getPoolSize() {
        return inside == null ? super.getPoolSize() : getThreadPoolExecutor().getPoolSize();
    }

    @Override
    public int getQueueSize() {
        return inside == null ? 0 : getThreadPoolExecutor().getQueue().size();
    }

    @Override
    public int getActiveCount() {
        return inside == null ? 0 : getThreadPoolExecutor().getActiveCount();
    }

    // Shutdown

    @Override
    protected void cancelRemainingTask(Runnable task) {
        if (task instanceof Decorated both) {
            super.cancelRemainingTask(both.decorated());
            cancelRemainingTask(both.original());
        } else {
            super.cancelRemainingTask(task);
        }
    }

    private record Inside(RingPool pool, ThreadPoolView view) {}

    /** Keeps hold of the original, which may be a future that shutdown has to cancel. */
    private record Decorated(Runnable original, Runnable decorated) implements Runnable {
        @SuppressWarnings("ReferenceEquality") // A decorator may return the very task that it was given.
        static @Nullable UnaryOperator<Runnable> by(org.springframework.core.task.@Nullable TaskDecorator decorator) {
            if (decorator == null) {
                return null;
            }
            return task -> {
                Runnable decorated = Checks.notNull("The decorator's result", decorator.decorate(task));
                return decorated == task ? task : new Decorated(task, decorated);
            };
        }

        @Override
        public void run() {
            decorated.run();
        }

        @Override
        public String toString() {
            return original.toString();
        }
    }
}
