package dev.ringpool.executor;

import dev.ringpool.executor.futures.BatchSubmitter;
import dev.ringpool.executor.futures.InvokeAll;
import dev.ringpool.executor.futures.InvokeAny;
import dev.ringpool.executor.futures.PoolFutures;
import dev.ringpool.executor.futures.TaskFuture;
import dev.ringpool.executor.hooks.InstrumentedTasks;
import dev.ringpool.executor.keyed.KeyedTasks;
import dev.ringpool.executor.parallel.OutsideCall;
import dev.ringpool.executor.parallel.Parallel;
import dev.ringpool.executor.scheduler.admission.TaskSubmitter;
import dev.ringpool.executor.scheduler.control.Scheduler;
import dev.ringpool.executor.scheduler.support.Settings;
import dev.ringpool.executor.scheduler.worker.Worker;
import dev.ringpool.executor.timers.DueTimer;
import dev.ringpool.executor.timers.Timers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;
import java.util.function.LongBinaryOperator;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A work-stealing executor that behaves like a fixed thread pool.
 *
 * <pre>{@code
 * ExecutorService pool = RingPool.create(8);   // in place of Executors.newFixedThreadPool(8)
 * }</pre>
 *
 * <p>Any thread may call any method. A program that always finishes on a fixed pool of the same size finishes here,
 * and none of its tasks sees the thread-locals, locks or interrupts of a task that is still in progress. Tasks from
 * outside start in the order they were submitted. So do those that tasks submit, except while tasks are short; if that
 * leaves every worker stuck, a spare thread steps in. {@link RingPoolBuilder#strictOrder} makes the order exact.
 *
 * <p>Unlike in a fixed pool, a task may always wait for a future of this pool, by {@code get}, {@code invokeAll} or
 * {@code invokeAny} with no time limit. If no worker takes the awaited task, a spare runs it, or else the waiter.
 *
 * <h2 id="parallel">Parallel calls</h2>
 *
 * <p>{@code join}, {@code parallelFor}, {@code map} and {@code reduce} work from outside the pool and, nested to any
 * depth, from inside it. They split only when a worker could use the work, so parts may run one after another and
 * must not wait for each other.
 *
 * <p>The first failure stops the parts that have not started, and is thrown as it is once no part runs, with later
 * failures suppressed on it. An interrupt or {@code shutdownNow} ends the call in the same way, with a {@link
 * CancellationException}; the interrupt stays set. From outside, a call to a full pool runs on the caller, and a call
 * after shutdown is rejected.
 */
public final class RingPool implements ScheduledExecutorService, AutoCloseable {
    private final Scheduler scheduler;
    private final Admission admission;
    private final PoolFutures futures;
    private final Instruments instruments;

    /** Null without a task hook, timing or a tracing agent. This test is all that they cost a pool without them. */
    private final @Nullable InstrumentedTasks instrumented;

    // Made on first use, under the scheduler's monitor, which spares other pools the loading of their classes.
    private volatile @Nullable Parallel parallel;
    private volatile @Nullable TimedAdmission timed;
    private volatile @Nullable ThreadPoolView view;
    private volatile @Nullable KeyedTasks keyed;

    RingPool(Instruments instruments, WhenFull whenFull) {
        this.instruments = instruments;
        this.instrumented = instruments.instrumented;
        this.scheduler = instruments.scheduler;
        this.futures = instruments.futures;
        TaskSubmitter submitter = scheduler.submitter(scheduler.queues.global());
        this.admission = new Admission(this, futures, submitter, whenFull, instruments.refusals);
    }

    private Parallel parallel() {
        Parallel known = parallel;
        return known != null ? known : firstParallel();
    }

    private Parallel firstParallel() {
        synchronized (scheduler) {
            Parallel known = parallel != null
                    ? parallel
                    : new Parallel(futures, admission::submitOrLeaveToCaller, instruments.callContexts);
            parallel = known;
            return known;
        }
    }

    TimedAdmission timed() {
        TimedAdmission known = timed;
        if (known == null) {
            synchronized (scheduler) {
                known = timed != null ? timed : new TimedAdmission(admission, instruments);
                timed = known;
            }
        }
        return known;
    }

    private KeyedTasks keyedTasks() {
        KeyedTasks known = keyed;
        if (known == null) {
            synchronized (scheduler) {
                known = keyed != null ? keyed : new KeyedTasks(instruments.futures);
                keyed = known;
            }
        }
        return known;
    }

    /**
     * Creates an unbounded pool with one worker per core.
     *
     * @return the running pool
     */
    public static RingPool create() {
        return builder().build();
    }

    /**
     * Creates an unbounded pool, like {@link Executors#newFixedThreadPool(int)}.
     *
     * @param workers from 1 to 32,767
     * @return the running pool
     */
    public static RingPool create(int workers) {
        return builder().workers(workers).build();
    }

    /**
     * Creates an unbounded pool, like {@link Executors#newFixedThreadPool(int, ThreadFactory)}.
     *
     * @param workers from 1 to 32,767
     * @param threadFactory makes the workers' threads
     * @return the running pool
     */
    public static RingPool create(int workers, ThreadFactory threadFactory) {
        return builder().workers(workers).threadFactory(threadFactory).build();
    }

    /**
     * Starts to configure a pool.
     *
     * @return a builder with the defaults of {@link #create()}
     */
    public static RingPoolBuilder builder() {
        return new RingPoolBuilder();
    }

    // Tasks

    @Override
    public void execute(Runnable task) {
        Checks.notNull("task", task);
        admission.submit(instrumented == null ? task : instrumented.wrap(task));
    }

    /**
     * Executes a batch of tasks, which are queued in one step. If a bounded pool has no room for all of them, {@link
     * WhenFull#REJECT} refuses the whole batch, and any other policy is applied task by task.
     *
     * @param tasks the tasks; if one is null, none is executed
     * @throws RejectedExecutionException if the pool is shut down or refuses the batch
     */
    public void executeAll(Collection<? extends Runnable> tasks) {
        Object[] batch = Checks.notNull("tasks", tasks).toArray();
        for (Object task : batch) {
            Checks.notNull("task", task);
        }
        admission.executeAll(instrumented == null ? batch : instrumented.wrapAll(batch));
    }

    @Override
    @SuppressWarnings("NullAway") // The result type is nullable here.
    public Future<?> submit(Runnable task) {
        return this.<@Nullable Object>submit(task, null);
    }

    @Override
    public <T extends @Nullable Object> Future<T> submit(Runnable task, T result) {
        TaskFuture<T> future =
                instrumented == null ? new TaskFuture<>(futures, task, result) : instrumented.futureOf(task, result);
        admission.submit(future);
        return future;
    }

    @Override
    public <T extends @Nullable Object> Future<T> submit(Callable<T> task) {
        TaskFuture<T> future = instrumented == null ? new TaskFuture<>(futures, task) : instrumented.futureOf(task);
        admission.submit(future);
        return future;
    }

    /**
     * Submits a task that is cancelled, with an interrupt if it is running, unless it has finished in time.
     *
     * @param <T> the type of the result
     * @param task the task
     * @param deadline the time from now, waiting included; with zero or less the task never starts
     * @return the task's future
     */
    public <T extends @Nullable Object> Future<T> submitWithDeadline(Callable<T> task, Duration deadline) {
        long nanos = Checks.nanos("deadline", deadline);
        return timed().withDeadline(Checks.notNull("task", task), nanos);
    }

    @Override
    public <T extends @Nullable Object> List<Future<T>> invokeAll(Collection<? extends Callable<T>> tasks)
            throws InterruptedException {
        return InvokeAll.run(futures, submitter(), tasks, Long.MAX_VALUE);
    }

    @Override
    public <T extends @Nullable Object> List<Future<T>> invokeAll(
            Collection<? extends Callable<T>> tasks, long timeout, TimeUnit unit) throws InterruptedException {
        return InvokeAll.run(futures, submitter(), tasks, unit.toNanos(timeout));
    }

    @Override
    public <T extends @Nullable Object> T invokeAny(Collection<? extends Callable<T>> tasks)
            throws InterruptedException, ExecutionException {
        return InvokeAny.run(futures, submitter(), tasks);
    }

    @Override
    public <T extends @Nullable Object> T invokeAny(
            Collection<? extends Callable<T>> tasks, long timeout, TimeUnit unit)
            throws InterruptedException, ExecutionException, TimeoutException {
        return InvokeAny.run(futures, submitter(), tasks, unit.toNanos(timeout));
    }

    private BatchSubmitter submitter() {
        return instrumented == null ? admission : instrumented.around(admission);
    }

    /**
     * Runs a call that waits, on I/O or a foreign future, on this thread. If this is one of the pool's workers, a spare
     * thread may stand in for it meanwhile. Past {@link RingPoolBuilder#maxSpares} the call runs without one.
     *
     * @param <T> the type of the result
     * @param call the call
     * @return its result
     * @throws Exception whatever the call throws
     */
    public <T extends @Nullable Object> T blocking(Callable<T> call) throws Exception {
        Checks.notNull("call", call);
        Worker worker = scheduler.currentWorker();
        return worker == null ? call.call() : worker.blocking(call);
    }

    // Priorities and order per key

    /**
     * Returns a view whose tasks have a priority. It shares this pool's workers, bound, hooks and statistics, and
     * shutting it down shuts down the pool. A task does not pass its priority on to the tasks that it submits.
     *
     * @param priority the level, for which {@link Priority} gives the shares
     * @return the view
     */
    public ExecutorService withPriority(Priority priority) {
        return switch (Checks.notNull("priority", priority)) {
            case HIGH -> new PriorityView(this, priority, admission.into(scheduler.queues.openLanes().high));
            case NORMAL -> new PriorityView(this, priority, admission);
            case LOW -> new PriorityView(this, priority, admission.into(scheduler.queues.openLanes().low));
        };
    }

    /**
     * Returns a new executor whose tasks run on this pool one at a time, in the order they were submitted, each seeing
     * the writes of those before it. It behaves as one key of a {@link KeyedExecutor}.
     *
     * @return the executor, which orders only its own tasks and needs no closing
     */
    public Executor serial() {
        KeyedExecutor<String> oneKey = keyed();
        return task -> oneKey.execute("serial", task);
    }

    /**
     * Returns a new executor that runs the tasks of each key one at a time and in order, and different keys in
     * parallel.
     *
     * @param <K> the type of the keys
     * @return the executor, which orders only its own tasks and needs no closing
     */
    public <K> KeyedExecutor<K> keyed() {
        return new KeyedExecutor<>(admission, instruments, keyedTasks());
    }

    // Parallel calls

    /**
     * Computes two values, in parallel if a worker is free, and combines them. See <a href="#parallel">parallel
     * calls</a>.
     *
     * @param <A> the type of the left value
     * @param <B> the type of the right value
     * @param <R> the type of the result
     * @param left computes one value
     * @param right computes the other
     * @param combine makes the result from both
     * @return the result
     */
    public <A extends @Nullable Object, B extends @Nullable Object, R extends @Nullable Object> R join(
            Supplier<A> left, Supplier<B> right, BiFunction<A, B, R> combine) {
        Checks.notNull("left", left);
        Checks.notNull("right", right);
        Checks.notNull("combine", combine);
        if (parallel().hasEnoughOnOffer()) {
            return combine.apply(left.get(), right.get());
        }
        return parallel().join(left, right, combine);
    }

    /**
     * Runs two actions, in parallel if a worker is free. See <a href="#parallel">parallel calls</a>.
     *
     * @param left one action
     * @param right the other
     */
    public void join(Runnable left, Runnable right) {
        Checks.notNull("left", left);
        Checks.notNull("right", right);
        if (parallel().hasEnoughOnOffer()) {
            left.run();
            right.run();
        } else {
            parallel().join(left, right);
        }
    }

    /**
     * Tells whether a {@code join} on this thread might hand a half to another worker. If not, the other workers have
     * enough on offer, and a recursion can solve its part by plain calls, which allocate no lambdas. That part then
     * neither splits nor stops early. This is a hint: {@code join} is correct whatever it says.
     *
     * @return false only inside a parallel call of this pool
     */
    public boolean shouldFork() {
        return !parallel().hasEnoughOnOffer();
    }

    /**
     * Calls the body once for each index of a range. See <a href="#parallel">parallel calls</a>.
     *
     * @param from the first index
     * @param to one past the last index, at least {@code from}
     * @param body the work for one index
     */
    public void parallelFor(int from, int to, IntConsumer body) {
        parallel().forEach(from, to, Checks.notNull("body", body));
    }

    /**
     * Calls the body for sub-ranges that together cover a range once, which suits a tight inner loop. See <a
     * href="#parallel">parallel calls</a>.
     *
     * @param from the first index
     * @param to one past the last index, at least {@code from}
     * @param body the work for one sub-range
     */
    public void parallelForRanges(int from, int to, RangeConsumer body) {
        parallel().forEachRange(from, to, Checks.notNull("body", body)::accept);
    }

    /**
     * Applies a function to each element of a list. See <a href="#parallel">parallel calls</a>.
     *
     * @param <T> the type of the elements
     * @param <R> the type of the results
     * @param items the elements
     * @param mapper the function, which may return null
     * @return an unmodifiable list of the results, in the order of the elements
     */
    @SuppressWarnings("unchecked")
    public <T extends @Nullable Object, R extends @Nullable Object> List<R> map(
            List<? extends T> items, Function<? super T, ? extends R> mapper) {
        Checks.notNull("mapper", mapper);
        Object[] inputs = Checks.notNull("items", items).toArray();
        Object[] results = new Object[inputs.length];
        parallel().forEach(0, inputs.length, index -> results[index] = mapper.apply((T) inputs[index]));
        return Collections.unmodifiableList((List<R>) Arrays.asList(results));
    }

    /**
     * Maps each index of a range to a value, and combines the values from left to right. See <a
     * href="#parallel">parallel calls</a>.
     *
     * @param <R> the type of the values
     * @param from the first index
     * @param to one past the last index, at least {@code from}
     * @param identity the leftmost value, used once, and so the result for an empty range
     * @param mapper gives the value for an index
     * @param combine must be associative, since the grouping varies; it need not be commutative
     * @return the combined value
     */
    public <R extends @Nullable Object> R reduce(
            int from, int to, R identity, IntFunction<? extends R> mapper, BinaryOperator<R> combine) {
        return parallel()
                .reduce(from, to, identity, Checks.notNull("mapper", mapper), Checks.notNull("combine", combine));
    }

    /**
     * Like {@link #reduce}, without boxing.
     *
     * @param from the first index
     * @param to one past the last index, at least {@code from}
     * @param identity the leftmost value
     * @param mapper gives the value for an index
     * @param combine must be associative
     * @return the combined value
     */
    public long reduceLong(int from, int to, long identity, IntToLongFunction mapper, LongBinaryOperator combine) {
        return parallel()
                .reduceLong(from, to, identity, Checks.notNull("mapper", mapper), Checks.notNull("combine", combine));
    }

    /**
     * Like {@link #reduce}, without boxing. The grouping varies from run to run, and so may a sum's rounding.
     *
     * @param from the first index
     * @param to one past the last index, at least {@code from}
     * @param identity the leftmost value
     * @param mapper gives the value for an index
     * @param combine must be associative, up to rounding
     * @return the combined value
     */
    public double reduceDouble(
            int from, int to, double identity, IntToDoubleFunction mapper, DoubleBinaryOperator combine) {
        return parallel()
                .reduceDouble(from, to, identity, Checks.notNull("mapper", mapper), Checks.notNull("combine", combine));
    }

    // Ordered streaming

    /**
     * Applies a function to the items of a source in parallel, and returns a lazy stream of the results in the order of
     * the items. The thread that consumes the stream reads the source, and submits one task for each item.
     *
     * <p>What the function or the source throws, or the pool's rejection of an item, is thrown as it is after all
     * earlier results. That, closing the stream from any thread, or an interrupt of the consumer cancels the items in
     * flight. After a close, an interrupt or the loss of an item to {@code shutdownNow}, the consumer gets a {@link
     * CancellationException}; an interrupt stays set. Close a stream that you do not consume to its end.
     *
     * @param <T> the type of the items
     * @param <R> the type of the results
     * @param source the items, which may be null and need not end
     * @param window the most items that have been read and whose results have not been handed out, 1 or more
     * @param function maps one item, and may return null; task hooks are shown it as the task
     * @return the results
     */
    public <T extends @Nullable Object, R extends @Nullable Object> Stream<R> mapInOrder(
            Iterator<? extends T> source, int window, Function<? super T, ? extends R> function) {
        Checks.notNull("source", source);
        return new OrderedMapping<T, R>(admission, instruments, source, window, function).stream();
    }

    /**
     * Like {@link #mapInOrder(Iterator, int, Function)}, for the iterator of a stream. Closing the results closes the
     * source too.
     *
     * @param <T> the type of the items
     * @param <R> the type of the results
     * @param source the items, which may be null and need not end
     * @param window the most items that have been read and whose results have not been handed out, 1 or more
     * @param function maps one item, and may return null
     * @return the results
     */
    public <T extends @Nullable Object, R extends @Nullable Object> Stream<R> mapInOrder(
            Stream<? extends T> source, int window, Function<? super T, ? extends R> function) {
        Iterator<? extends T> items = Checks.notNull("source", source).iterator();
        return this.<T, R>mapInOrder(items, window, function).onClose(source::close);
    }

    // Timers

    @Override
    public ScheduledFuture<?> schedule(Runnable task, long delay, TimeUnit unit) {
        return timed().once(task, Executors.callable(Checks.notNull("task", task)), unit.toNanos(delay));
    }

    @Override
    public <V extends @Nullable Object> ScheduledFuture<V> schedule(Callable<V> task, long delay, TimeUnit unit) {
        return timed().once(task, Checks.notNull("task", task), unit.toNanos(delay));
    }

    @Override
    public ScheduledFuture<?> scheduleAtFixedRate(Runnable task, long initialDelay, long period, TimeUnit unit) {
        long periodNanos = Checks.positiveNanos("period", period, unit);
        return timed().repeat(
                        Checks.notNull("task", task),
                        unit.toNanos(initialDelay),
                        Timers.Repeat.FIXED_RATE,
                        periodNanos);
    }

    @Override
    public ScheduledFuture<?> scheduleWithFixedDelay(Runnable task, long initialDelay, long delay, TimeUnit unit) {
        long delayNanos = Checks.positiveNanos("delay", delay, unit);
        return timed().repeat(
                        Checks.notNull("task", task),
                        unit.toNanos(initialDelay),
                        Timers.Repeat.FIXED_DELAY,
                        delayNanos);
    }

    // Control

    /**
     * Returns the pool's name.
     *
     * @return the name that its threads and messages carry
     */
    public String name() {
        return scheduler.settings.name();
    }

    /**
     * Returns how many tasks may run at once.
     *
     * @return the worker count that was last set, whether or not that many threads have started
     */
    public int workers() {
        return scheduler.registry.target();
    }

    /**
     * Changes the worker count. A worker that is one too many leaves after its current task; no task is lost.
     *
     * @param workers from 1 to 32,767
     */
    public void resize(int workers) {
        int before = scheduler.resize(Checks.between("workers", workers, 1, Settings.MAX_WORKERS));
        instruments.flight.resized(before, workers);
    }

    /**
     * Starts all workers now, instead of on demand.
     *
     * @return how many were started
     */
    public int prestart() {
        return scheduler.prestart();
    }

    /**
     * Stops tasks from starting until {@link #resume} or {@link #shutdown}. Submits are still accepted. Running tasks go
     * on, and so does one that a worker has just taken. After shutdown this does nothing.
     */
    public void pause() {
        scheduler.setPaused(true);
    }

    /** Lets tasks start again after {@link #pause}. */
    public void resume() {
        scheduler.setPaused(false);
    }

    /**
     * Tells whether the pool is paused.
     *
     * @return true between {@link #pause} and the next resume or shutdown
     */
    public boolean isPaused() {
        return scheduler.runState.isPaused();
    }

    /**
     * Waits for a moment at which no task is queued or running. Timers that are not yet due do not count.
     *
     * @param timeout the longest wait
     * @return false if the time ran out
     * @throws InterruptedException if the caller is interrupted
     * @throws IllegalStateException if the caller is one of this pool's tasks, which would wait for itself
     */
    public boolean awaitIdle(Duration timeout) throws InterruptedException {
        long nanos = Checks.nanos("timeout", timeout);
        if (scheduler.currentWorker() != null) {
            throw new IllegalStateException("Pool \"" + name() + "\" cannot be idle while one of its own tasks waits"
                    + " for that. Call awaitIdle from outside the pool.");
        }
        return scheduler.awaitQuiet(nanos);
    }

    /**
     * Returns a view that is an {@code ExecutorService} and nothing more. A framework that looks for a {@code
     * ScheduledExecutorService}, as Spring does for {@code @Scheduled}, passes it by. Shutting it down shuts down the
     * pool.
     *
     * @return the view
     */
    public ExecutorService asExecutorService() {
        return Executors.unconfigurableExecutorService(this);
    }

    /**
     * Returns this pool as a {@code ThreadPoolExecutor}, for code that needs that class. The view has no threads or queue
     * of its own: what is submitted, set, removed or shut down through it happens to the pool.
     *
     * <ul>
     *   <li>The core size is the worker count, and at least 1. The maximum size only limits what the core size may be set
     *       to: a full queue adds no thread.
     *   <li>A rejection handler that is set replaces {@link WhenFull} for the whole pool, and also gets the tasks that
     *       come after shutdown. Timers, parallel calls and keyed tasks never reach it.
     *   <li>{@code getQueue()} shows the tasks of all the pool's queues. Each either runs or is taken out, never both.
     *       Due timers and parallel calls count toward its size, but cannot be seen or taken. Keyed tasks can be seen
     *       and removed, but {@code peek}, {@code poll} and {@code drainTo} pass them by. After shutdown it accepts
     *       nothing, and {@code put} throws {@link RejectedExecutionException}.
     * </ul>
     *
     * @return the view, which is always the same one
     */
    public ThreadPoolExecutor asThreadPoolExecutor() {
        synchronized (scheduler) {
            ThreadPoolView known = view != null ? view : new ThreadPoolView(this, admission);
            view = known;
            return known.asSuperclass();
        }
    }

    /** Returns null unless a handler has been set through the view. */
    @Nullable
    ViewRejections replacedPolicy() {
        ThreadPoolView known = view;
        return known != null && known.rejections.replacesPolicy() ? known.rejections : null;
    }

    /** Takes 0 for no limit. */
    void setKeepAlive(long nanos) {
        scheduler.registry.setKeepAlive(nanos);
        TimedAdmission used = timed;
        if (used != null) {
            used.timers.keepAliveChanged();
        }
    }

    // Monitoring

    /**
     * Reads the pool's counters. This holds up no task, and takes time in proportion to the workers.
     *
     * @return a snapshot
     */
    public RingPoolStats stats() {
        return instruments.stats();
    }

    Instruments instruments() {
        return instruments;
    }

    /** Returns one line with the pool's name, its state and the main figures of {@link #stats}. */
    @Override
    public String toString() {
        return stats().toString();
    }

    // Shutdown

    /** Refuses new tasks, ends a pause and cancels periodic tasks. Queued and delayed tasks still run. */
    @Override
    public void shutdown() {
        scheduler.shutdown();
        TimedAdmission used = timed;
        if (used != null) {
            used.timers.shutdown();
        }
    }

    /**
     * Refuses new tasks and interrupts the running ones. Parallel calls and tasks of {@code invokeAll} or {@code
     * invokeAny} that have not started, and futures from {@link #submitWithDeadline}, are cancelled, since nobody else could end the wait for them.
     *
     * @return the tasks that never started: the caller's own {@code Runnable}s, and for {@code submit} and {@code
     *     schedule} the futures, which are not cancelled
     */
    @Override
    public List<Runnable> shutdownNow() {
        List<Runnable> waiting = new ArrayList<>();
        for (Runnable task : scheduler.stop()) {
            if (task instanceof TaskFuture<?> future && future.hasHiddenWaiter()) {
                future.cancel(false);
            }
            if (task instanceof DueTimer due) {
                waiting.add(due.task());
            } else if (!(task instanceof OutsideCall)) {
                waiting.add(InstrumentedTasks.unwrap(task));
            }
        }
        TimedAdmission used = timed;
        if (used != null) {
            waiting.addAll(used.timers.stop());
        }
        return waiting;
    }

    /**
     * Calls {@link #shutdown}, waits for the tasks to finish, and calls {@link #shutdownNow} if they have not in time or
     * the caller is interrupted. It does not wait for the tasks it then interrupts; {@link #isTerminated} tells whether
     * any still runs. The caller's interrupt stays set. One of the pool's own tasks waits for all the others.
     *
     * @param timeout the longest wait
     * @return the tasks that never started; those that are futures are cancelled, so nobody waits for them for ever
     */
    public List<Runnable> shutdownGracefully(Duration timeout) {
        long nanos = Checks.nanos("timeout", timeout);
        shutdown();
        try {
            Worker worker = scheduler.currentWorker();
            if (worker != null ? awaitOtherTasks(worker, nanos) : scheduler.awaitTermination(nanos)) {
                return new ArrayList<>();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        List<Runnable> unstarted = shutdownNow();
        unstarted.forEach(Admission::cancelIfFuture);
        return unstarted;
    }

    /** The caller's own task keeps the pool from terminating, so it leaves its slot to them and polls. */
    private boolean awaitOtherTasks(Worker worker, long nanos) throws InterruptedException {
        try {
            return worker.blocking(() -> scheduler.quiescence.awaitOtherTasks(worker.handle, nanos));
        } catch (InterruptedException | RuntimeException e) {
            throw e;
        } catch (Exception e) {
            throw new AssertionError(e);
        }
    }

    /**
     * Shuts down and waits until the pool has terminated. An interrupt turns this into {@link #shutdownNow}, and stays
     * set. One of the pool's own tasks cannot wait for that, so there this only shuts down.
     */
    @Override
    public void close() {
        shutdown();
        boolean interrupted = false;
        while (!isTerminated() && scheduler.currentWorker() == null) {
            try {
                scheduler.awaitTermination(Long.MAX_VALUE);
            } catch (InterruptedException e) {
                interrupted = true;
                // Nobody gets this list, so nobody else could release those who wait for its futures.
                shutdownNow().forEach(Admission::cancelIfFuture);
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public boolean isShutdown() {
        return scheduler.runState.isShutdown();
    }

    @Override
    public boolean isTerminated() {
        return scheduler.quiescence.isTerminated();
    }

    @Override
    public boolean awaitTermination(long timeout, TimeUnit unit) throws InterruptedException {
        return scheduler.awaitTermination(unit.toNanos(timeout));
    }
}
