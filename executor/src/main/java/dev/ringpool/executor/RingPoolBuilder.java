package dev.ringpool.executor;

import dev.ringpool.executor.hooks.LifeHooks;
import dev.ringpool.executor.hooks.TaskHooks;
import dev.ringpool.executor.scheduler.support.Settings;
import dev.ringpool.queues.CommitWait;
import java.time.Duration;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Configures a {@link RingPool}. Each method refuses a bad value at once, with an {@link IllegalArgumentException} or
 * a {@link NullPointerException}. A builder can build many pools, and is not safe for use by several threads. A
 * second call of a method replaces what the first has set.
 *
 * <h2 id="hooks">Hooks</h2>
 *
 * <p>Task hooks get the caller's own {@code Runnable} or {@code Callable}. They run on the thread that runs the task,
 * inside the decorator, and before the task's future is done. They run for each run of a periodic task, and not for a
 * task that never starts. Parallel calls, such as {@code join} and {@code parallelFor}, pass by the task decorator and
 * the task hooks, and have a {@link #parallelDecorator} instead. What any hook throws is logged, and costs no task and no worker.
 */
public final class RingPoolBuilder {
    /** Covers ordinary blocking I/O, and stays far from the point where threads exhaust a process. */
    private static final int DEFAULT_MAX_SPARES = 256;

    private static final AtomicInteger UNNAMED_POOLS = new AtomicInteger();

    private @Nullable String name;
    private int workers = Math.min(Runtime.getRuntime().availableProcessors(), Settings.MAX_WORKERS);
    private int maxSpares = DEFAULT_MAX_SPARES;
    private int queueCapacity;
    private long keepAliveNanos;
    private @Nullable WhenFull whenFull;
    private CommitWait commitWait = CommitWait.AUTO;
    private @Nullable ThreadFactory threadFactory;
    private Thread.@Nullable UncaughtExceptionHandler uncaughtExceptionHandler;
    private @Nullable TaskDecorator taskDecorator;
    private @Nullable TaskDecorator parallelDecorator;
    private @Nullable Consumer<Object> beforeTask;
    private @Nullable BiConsumer<Object, @Nullable Throwable> afterTask;
    private @Nullable BiConsumer<Object, Throwable> onFailure;
    private @Nullable Runnable onWorkerStart;
    private @Nullable Runnable onWorkerStop;
    private @Nullable Runnable onTermination;
    private boolean strictOrder;
    private boolean recordTimes;
    private int sampleOneIn;
    private boolean jmx;
    private long watchdogNanos;

    RingPoolBuilder() {}

    /**
     * Names the pool, and through that its threads. The default is {@code ringpool-1}, {@code ringpool-2} and so on.
     *
     * @param name any text that is not blank
     * @return this builder
     */
    public RingPoolBuilder name(String name) {
        if (Checks.notNull("name", name).isBlank()) {
            throw new IllegalArgumentException("name is \"" + name + "\", but must not be blank.");
        }
        this.name = name;
        return this;
    }

    /**
     * Sets how many tasks run at once. The default is the number of cores.
     *
     * @param workers from 1 to 32,767
     * @return this builder
     */
    public RingPoolBuilder workers(int workers) {
        this.workers = Checks.between("workers", workers, 1, Settings.MAX_WORKERS);
        return this;
    }

    /**
     * Sets where worker threads come from. By default they are non-daemon, of normal priority, and inherit nothing
     * from the submitter that starts them.
     *
     * <p>If the factory throws while the pool has no thread, the submit throws the same and accepts nothing. Any other
     * failure, and a null, is logged, and the next submit tries again.
     *
     * @param threadFactory makes unstarted threads of any class
     * @return this builder
     */
    public RingPoolBuilder threadFactory(ThreadFactory threadFactory) {
        this.threadFactory = Checks.notNull("threadFactory", threadFactory);
        return this;
    }

    /**
     * Bounds the tasks that wait, in all of the pool's queues together. By default there is no bound. Memory is taken
     * as the queue fills, so a high bound costs nothing in advance. A pool is not full while a worker is free, and
     * cancelling a waiting future frees its place at once.
     *
     * @param queueCapacity from 1 to {@code Integer.MAX_VALUE}
     * @return this builder
     */
    public RingPoolBuilder queueCapacity(int queueCapacity) {
        this.queueCapacity = Checks.between("queueCapacity", queueCapacity, 1, Integer.MAX_VALUE);
        return this;
    }

    /**
     * Sets what a submit does when the {@link #queueCapacity} is reached. The default is {@link WhenFull#REJECT}.
     *
     * @param whenFull the policy
     * @return this builder
     */
    public RingPoolBuilder whenFull(WhenFull whenFull) {
        this.whenFull = Checks.notNull("whenFull", whenFull);
        return this;
    }

    /**
     * Sets whether every task starts in exactly the order it was submitted, with never more running than there are
     * workers. Tasks that tasks submit, and due timers, then all pass through the global queue, and no spare thread is
     * added as a {@linkplain RingPoolStats#rescues rescue}. The default is false, which is several times faster for
     * tiny tasks that submit more.
     *
     * <p>Two exceptions remain, since the alternative is a deadlock: {@link RingPool#blocking} still lets a spare stand
     * in, and when every worker waits for a future of this pool, an awaited task starts out of turn.
     *
     * @param strictOrder whether the order and the cap are exact
     * @return this builder
     */
    public RingPoolBuilder strictOrder(boolean strictOrder) {
        this.strictOrder = strictOrder;
        return this;
    }

    /**
     * Sets how submitters wait for each other in the global queue. The default is {@link CommitWait#AUTO}.
     *
     * @param commitWait the wait
     * @return this builder
     */
    public RingPoolBuilder commitWait(CommitWait commitWait) {
        this.commitWait = Checks.notNull("commitWait", commitWait);
        return this;
    }

    /**
     * Lets a thread end after this long without work; later tasks start new ones. By default threads stay.
     *
     * @param keepAlive more than zero
     * @return this builder
     */
    public RingPoolBuilder keepAlive(Duration keepAlive) {
        this.keepAliveNanos = Checks.positiveNanos("keepAlive", keepAlive);
        return this;
    }

    /**
     * Caps the extra threads that stand in for workers inside {@link RingPool#blocking}, or run a task that a worker
     * waits for. The default is 256. The few that break a standstill come on top.
     *
     * @param maxSpares from 0 to 32,767
     * @return this builder
     */
    public RingPoolBuilder maxSpares(int maxSpares) {
        this.maxSpares = Checks.between("maxSpares", maxSpares, 0, Settings.MAX_WORKERS);
        return this;
    }

    /**
     * Sets who hears of a failure of a task given to {@code execute}. The default is the worker thread's own handler.
     *
     * @param handler called on the worker, which then carries on
     * @return this builder
     */
    public RingPoolBuilder uncaughtExceptionHandler(Thread.UncaughtExceptionHandler handler) {
        this.uncaughtExceptionHandler = Checks.notNull("uncaughtExceptionHandler", handler);
        return this;
    }

    /**
     * Sets what wraps each task on the submitter's side, such as {@link TaskDecorator#mdc}. See <a
     * href="#hooks">hooks</a>.
     *
     * @param decorator the decorator
     * @return this builder
     */
    public RingPoolBuilder taskDecorator(TaskDecorator decorator) {
        this.taskDecorator = Checks.notNull("taskDecorator", decorator);
        return this;
    }

    /**
     * Sets what carries the caller's context into the parts of a parallel call, such as {@link RingPool#join} or {@link
     * RingPool#parallelFor}, that other threads run. It is asked at most once for each call, on the calling thread.
     *
     * <p>What it returns is run around each such part, so many times and by several threads at once. {@link
     * TaskDecorator#mdc} is fit for that, as is any decorator that keeps the state of a run in local variables.
     *
     * @param decorator the decorator
     * @return this builder
     */
    public RingPoolBuilder parallelDecorator(TaskDecorator decorator) {
        this.parallelDecorator = Checks.notNull("parallelDecorator", decorator);
        return this;
    }

    /**
     * Sets what runs just before each task. See <a href="#hooks">hooks</a>.
     *
     * @param hook gets the task
     * @return this builder
     */
    public RingPoolBuilder beforeTask(Consumer<Object> hook) {
        this.beforeTask = Checks.notNull("beforeTask", hook);
        return this;
    }

    /**
     * Sets what runs just after each task, however it ends. See <a href="#hooks">hooks</a>.
     *
     * @param hook gets the task, and what it threw or else null
     * @return this builder
     */
    public RingPoolBuilder afterTask(BiConsumer<Object, @Nullable Throwable> hook) {
        this.afterTask = Checks.notNull("afterTask", hook);
        return this;
    }

    /**
     * Sets who hears of each task that throws, by whichever method it came in. This runs before {@link #afterTask}. The
     * failure still goes on to the future, or to the {@link #uncaughtExceptionHandler}. What a task throws after its
     * future was cancelled is no failure. See <a href="#hooks">hooks</a>.
     *
     * @param hook gets the task and what it threw, not wrapped in anything
     * @return this builder
     */
    public RingPoolBuilder onFailure(BiConsumer<Object, Throwable> hook) {
        this.onFailure = Checks.notNull("onFailure", hook);
        return this;
    }

    /**
     * Sets what each worker thread, spares included, runs before its first task.
     *
     * @param hook runs on the new thread
     * @return this builder
     */
    public RingPoolBuilder onWorkerStart(Runnable hook) {
        this.onWorkerStart = Checks.notNull("onWorkerStart", hook);
        return this;
    }

    /**
     * Sets what each worker thread runs after its last task. The pool does not terminate until this has returned.
     *
     * @param hook runs on the ending thread, and must not wait for the pool's termination
     * @return this builder
     */
    public RingPoolBuilder onWorkerStop(Runnable hook) {
        this.onWorkerStop = Checks.notNull("onWorkerStop", hook);
        return this;
    }

    /**
     * Sets what runs once, after the last worker has stopped and before the pool reports itself terminated.
     *
     * @param hook runs on the thread that ends the pool, and must not wait for the pool's termination
     * @return this builder
     */
    public RingPoolBuilder onTermination(Runnable hook) {
        this.onTermination = Checks.notNull("onTermination", hook);
        return this;
    }

    /**
     * Sets whether the pool times how long each task waits and runs, for {@link RingPool#stats}, Micrometer and Flight
     * Recorder. That takes three clock reads and one small object for each task; {@link #sampleTimes} costs less. The
     * default is false.
     *
     * @param recordTimes whether to record
     * @return this builder
     */
    public RingPoolBuilder recordTimes(boolean recordTimes) {
        this.recordTimes = recordTimes;
        return this;
    }

    /**
     * Like {@link #recordTimes}, for a random sample of the tasks. A task outside the sample costs no clock read and no
     * object. The counts, totals and maxima of the times are those of the sample; all other figures stay exact. By
     * default no task is timed.
     *
     * @param oneIn each task is timed with a chance of one in this many, from 1 to {@code Integer.MAX_VALUE}
     * @return this builder
     */
    public RingPoolBuilder sampleTimes(int oneIn) {
        this.sampleOneIn = Checks.between("sampleTimes", oneIn, 1, Integer.MAX_VALUE);
        return this;
    }

    /**
     * Sets whether the pool has a {@link RingPoolMXBean} in the platform MBean server until it terminates. The default
     * is false.
     *
     * <p>The bean is named {@code dev.ringpool:type=RingPool,name=render}. A name with characters other than ASCII
     * letters, digits, {@code _}, {@code .} and {@code -} is quoted. If the name is taken, {@code ,instance=2} or the
     * next free number is added. Without the module {@code java.management} the pool logs a warning and has no bean.
     *
     * @param jmx whether to register the bean
     * @return this builder
     */
    public RingPoolBuilder jmx(boolean jmx) {
        this.jmx = jmx;
        return this;
    }

    /**
     * Has the pool log a warning, with its workers' stack traces, when tasks have waited this long and no worker has
     * finished one. It warns once, and again only after a task has finished. A paused pool is not stuck. This takes one
     * daemon thread while the pool has workers, and costs tasks nothing. By default there is no watchdog.
     *
     * @param stuckAfter more than zero
     * @return this builder
     */
    public RingPoolBuilder watchdog(Duration stuckAfter) {
        this.watchdogNanos = Checks.positiveNanos("watchdog", stuckAfter);
        return this;
    }

    /** Puts a framework's pair of hooks around the task hooks that have been set. */
    void aroundTaskHooks(Runnable enter, Runnable leave) {
        Consumer<Object> before = beforeTask;
        BiConsumer<Object, @Nullable Throwable> after = afterTask;
        beforeTask = task -> {
            enter.run();
            if (before != null) {
                before.accept(task);
            }
        };
        afterTask = (task, failure) -> {
            try {
                if (after != null) {
                    after.accept(task, failure);
                }
            } finally {
                leave.run();
            }
        };
    }

    /**
     * Creates a running pool. It starts no thread until it has a task.
     *
     * @return the pool
     * @throws IllegalStateException if {@link #whenFull} is set without a {@link #queueCapacity}, or both {@link
     *     #recordTimes} and {@link #sampleTimes} are on
     */
    public RingPool build() {
        if (whenFull != null && queueCapacity == 0) {
            throw new IllegalStateException("whenFull is " + whenFull
                    + ", but a pool without a queueCapacity is never full. Set queueCapacity or leave whenFull out.");
        }
        if (recordTimes && sampleOneIn != 0) {
            throw new IllegalStateException("sampleTimes is " + sampleOneIn
                    + ", but recordTimes(true) times every task. Leave one of the two out.");
        }
        Settings settings = new Settings(
                name != null ? name : "ringpool-" + UNNAMED_POOLS.incrementAndGet(),
                workers,
                maxSpares,
                queueCapacity,
                keepAliveNanos,
                strictOrder,
                commitWait,
                threadFactory,
                uncaughtExceptionHandler);
        Instruments.Choice choice = new Instruments.Choice(
                new TaskHooks(taskDecorator == null ? null : taskDecorator::decorate, beforeTask, afterTask, onFailure),
                parallelDecorator == null ? null : parallelDecorator::decorate,
                new LifeHooks(onWorkerStart, onWorkerStop, onTermination),
                recordTimes ? 1 : sampleOneIn,
                jmx,
                watchdogNanos);
        return new RingPool(new Instruments(settings, choice), whenFull != null ? whenFull : WhenFull.REJECT);
    }
}
