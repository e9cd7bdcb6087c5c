package dev.ringpool.executor.swap;

import static dev.ringpool.executor.support.Waits.resultOf;
import static dev.ringpool.executor.swap.Cases.each;
import static dev.ringpool.executor.swap.Cases.once;
import static dev.ringpool.executor.swap.Cases.unchecked;
import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.RingPoolBuilder;
import dev.ringpool.executor.WhenFull;
import dev.ringpool.executor.support.Gate;
import dev.ringpool.executor.support.Pools;
import dev.ringpool.executor.support.Waits;
import dev.ringpool.executor.swap.Cases.Action;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReentrantLock;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The user's code runs under no lock of the pool, may call the pool, and holds up no other thread. */
class UserCodeTest {
    @RegisterExtension
    final Pools pools = new Pools();

    /** Everything that may have to start a thread. */
    enum Start {
        EXECUTE,
        EXECUTE_ALL,
        SCHEDULE_NOW,
        SCHEDULE_LATER,
        PERIODIC,
        DEADLINE,
        PRESTART,
        RESUME,
        PARALLEL_CALL;

        void on(RingPool pool) {
            Runnable task = () -> {};
            switch (this) {
                case EXECUTE -> pool.execute(task);
                case EXECUTE_ALL -> pool.executeAll(List.of(task, task));
                case SCHEDULE_NOW -> pool.schedule(task, 0, MILLISECONDS);
                case SCHEDULE_LATER -> pool.schedule(task, 1, MILLISECONDS);
                case PERIODIC -> pool.scheduleAtFixedRate(task, 0, 1, HOURS);
                case DEADLINE -> pool.submitWithDeadline(() -> 1, Duration.ofHours(1));
                case PRESTART -> pool.prestart();
                case RESUME -> {
                    pool.pause();
                    pool.execute(task);
                    pool.resume();
                }
                case PARALLEL_CALL -> pool.join(task, task);
            }
        }
    }

    @Test
    void theFactoryMayTakeALockThatACallerOfScheduleHolds() throws Exception {
        each(pools, Kind.values(), new Integer[] {0, 1}, (kind, delay) -> {
            ReentrantLock lock = new ReentrantLock();
            ScheduledExecutorService pool = kind.openScheduled(pools, 2, body -> {
                // With a limit, so that a deadlock fails the test and does not hang its clean-up.
                unchecked(() -> assertThat(lock.tryLock(Waits.PATIENCE.toSeconds(), SECONDS))
                                .isTrue())
                        .run();
                lock.unlock();
                return pools.threadFactory().newThread(body);
            });
            Future<Future<Integer>> first;
            Future<Integer> second;
            lock.lock();
            try {
                first = pools.outside(() -> pool.schedule(() -> 1, delay, MILLISECONDS));
                Waits.until("the factory waits for the lock", lock::hasQueuedThreads);
                second = pool.schedule(() -> 2, delay, MILLISECONDS);
            } finally {
                lock.unlock();
            }
            assertThat(resultOf(resultOf(first)) + resultOf(second)).isEqualTo(3);
        });
    }

    @Test
    void aSlowFactoryHoldsUpNoOtherCall() throws Exception {
        each(pools, Start.values(), start -> {
            Gate gate = pools.gate();
            Runnable stall = once(gate::run);
            RingPool pool = pools.build(RingPool.builder().workers(2).threadFactory(body -> {
                stall.run();
                return pools.threadFactory().newThread(body);
            }));
            pools.outside(Executors.callable(() -> start.on(pool)));
            callEverythingWhileHeld(gate, pool);
        });
    }

    enum Growth {
        RESIZE,
        BLOCKING,
        DUE_TIMER,
        AWAITED_CHILD
    }

    @Test
    void aFactoryThatIsSlowToMakeAFurtherThreadHoldsUpNoOtherCall() throws Exception {
        each(pools, Growth.values(), growth -> {
            Gate gate = pools.gate();
            Runnable stall = once(gate::run);
            AtomicInteger made = new AtomicInteger();
            int workers = growth == Growth.RESIZE || growth == Growth.BLOCKING ? 1 : 2;
            int promptThreads = growth == Growth.AWAITED_CHILD ? 2 : 1;
            RingPool pool = pools.build(RingPool.builder().workers(workers).threadFactory(body -> {
                if (made.incrementAndGet() > promptThreads) {
                    stall.run();
                }
                return pools.threadFactory().newThread(body);
            }));
            Gate busy = pools.gate();
            pools.outside(() -> {
                if (growth != Growth.BLOCKING) {
                    pool.execute(busy);
                    busy.awaitArrivals(1);
                }
                switch (growth) {
                    case RESIZE -> {
                        pool.execute(() -> {});
                        pool.resize(2);
                    }
                    case BLOCKING ->
                        pool.submit(() -> {
                            pool.execute(() -> {});
                            return pool.blocking(Executors.callable(busy));
                        });
                    case DUE_TIMER -> pool.schedule(() -> {}, 1, MILLISECONDS);
                    case AWAITED_CHILD -> pool.submit(() -> Call.GET.call(pool, () -> 1));
                }
                return null;
            });
            callEverythingWhileHeld(gate, pool);
        });
    }

    enum Callback {
        THREAD_START,
        THREAD_INTERRUPT,
        DECORATOR,
        BEFORE_TASK,
        AFTER_TASK,
        ON_FAILURE,
        UNCAUGHT_HANDLER,
        ON_WORKER_START,
        ON_WORKER_STOP,
        ON_TERMINATION,
        FULL_HANDLER,
        CANCEL_OF_A_DISCARDED_FUTURE
    }

    @Test
    void aSlowCallbackHoldsUpNoOtherCall() throws Exception {
        each(pools, Callback.values(), callback -> {
            Gate gate = pools.gate();
            Runnable stall = once(gate::passUninterruptibly);
            RingPool pool = pools.build(with(callback, stall).workers(2));
            pools.outside(Executors.callable(() -> provoke(callback, pool, stall)));
            callEverythingWhileHeld(gate, pool);
        });
    }

    private static RingPoolBuilder with(Callback callback, Runnable code) {
        RingPoolBuilder builder = RingPool.builder().uncaughtExceptionHandler((thread, failure) -> {});
        return switch (callback) {
            case THREAD_START, THREAD_INTERRUPT ->
                builder.threadFactory(body -> new Thread(body) {
                    @Override
                    @SuppressWarnings("UnsynchronizedOverridesSynchronized") // Only the super call needs the monitor.
                    public void start() {
                        if (callback == Callback.THREAD_START) {
                            code.run();
                        }
                        super.start();
                    }

                    @Override
                    public void interrupt() {
                        if (callback == Callback.THREAD_INTERRUPT) {
                            code.run();
                        }
                        super.interrupt();
                    }
                });
            case DECORATOR ->
                builder.taskDecorator(task -> {
                    code.run();
                    return task;
                });
            case BEFORE_TASK -> builder.beforeTask(task -> code.run());
            case AFTER_TASK -> builder.afterTask((task, failure) -> code.run());
            case ON_FAILURE -> builder.onFailure((task, failure) -> code.run());
            case UNCAUGHT_HANDLER -> builder.uncaughtExceptionHandler((thread, failure) -> code.run());
            case ON_WORKER_START -> builder.onWorkerStart(code);
            case ON_WORKER_STOP -> builder.onWorkerStop(code);
            case ON_TERMINATION -> builder.onTermination(code);
            case FULL_HANDLER ->
                builder.queueCapacity(1).whenFull(WhenFull.handler((task, pool) -> {
                    code.run();
                    task.run();
                }));
            case CANCEL_OF_A_DISCARDED_FUTURE -> builder.queueCapacity(1).whenFull(WhenFull.DISCARD_OLDEST);
        };
    }

    private void provoke(Callback callback, RingPool pool, Runnable code) {
        switch (callback) {
            case THREAD_INTERRUPT -> {
                pools.hold(pool, 1);
                pool.shutdownNow();
            }
            case ON_WORKER_STOP, ON_TERMINATION -> {
                pool.prestart();
                pool.shutdown();
            }
            case FULL_HANDLER, CANCEL_OF_A_DISCARDED_FUTURE -> {
                pools.hold(pool, 2);
                pool.execute(new FutureTask<>(() -> 1) {
                    @Override
                    protected void done() {
                        code.run();
                    }
                });
                pool.execute(() -> {});
            }
            default ->
                pool.execute(() -> {
                    throw new IllegalStateException("for the hooks");
                });
        }
    }

    /** Fails unless each call returns while the user's code is held at the gate. */
    private void callEverythingWhileHeld(Gate gate, RingPool pool) throws Exception {
        gate.awaitArrivals(1);
        Map<String, Action> calls = new LinkedHashMap<>();
        calls.put("schedule", () -> pool.schedule(() -> {}, 1, HOURS).cancel(false));
        calls.put(
                "submitWithDeadline",
                () -> pool.submitWithDeadline(() -> 1, Duration.ofHours(1)).cancel(false));
        calls.put("execute", () -> pool.execute(() -> {}));
        calls.put("stats", pool::stats);
        calls.put("pause", pool::pause);
        calls.put("resume", pool::resume);
        calls.put("resize", () -> pool.resize(3));
        calls.put("awaitIdle", () -> pool.awaitIdle(Duration.ZERO));
        calls.put("shutdown", pool::shutdown);
        calls.put("awaitTermination", () -> pool.awaitTermination(1, MILLISECONDS));
        for (Map.Entry<String, Action> call : calls.entrySet()) {
            Future<?> outcome = pools.outside(() -> {
                try {
                    call.getValue().run();
                } catch (RejectedExecutionException e) {
                    assertThat(pool.isShutdown())
                            .as("%s is due to a shutdown", e)
                            .isTrue();
                }
                return null;
            });
            Waits.until(call.getKey() + " returns", outcome::isDone);
            outcome.get();
        }
    }

    @Test
    void aHookMayWaitForATaskOnAPoolOfOneWorker() throws Exception {
        List<Callback> hooks = List.of(
                Callback.ON_WORKER_START,
                Callback.BEFORE_TASK,
                Callback.AFTER_TASK,
                Callback.ON_FAILURE,
                Callback.UNCAUGHT_HANDLER);
        each(pools, hooks, Call.UNTIMED.toArray(Call[]::new), (hook, call) -> {
            CompletableFuture<RingPool> self = new CompletableFuture<>();
            CompletableFuture<String> answer = new CompletableFuture<>();
            Runnable code = once(() -> answer.complete(call.call(self.get(), () -> "answer")));
            RingPool pool = pools.build(with(hook, code).workers(1));
            self.complete(pool);
            provoke(hook, pool, code);
            assertThat(resultOf(answer)).isEqualTo("answer");
            assertThat(resultOf(pool.submit(() -> "next"))).isEqualTo("next");
        });
    }

    @Test
    void oneSlowWorkerStartDelaysNoOtherThread() throws Exception {
        each(pools, Submission.values(), submission -> {
            Gate slow = pools.gate();
            RingPool pool = pools.build(RingPool.builder().workers(4).onWorkerStart(once(slow::run)));
            Gate tasks = pools.gate();
            submission.submit(pool, Collections.nCopies(4, tasks));
            slow.awaitArrivals(1);
            tasks.awaitArrivals(3);
        });
    }

    enum Release {
        RESUME,
        SHUTDOWN,
        RESIZE,
        NESTED_BATCH
    }

    @Test
    void oneSlowWorkerStartDelaysNoOtherThreadThatABacklogNeeds() throws Exception {
        each(pools, Release.values(), History.values(), (release, history) -> {
            Gate slow = pools.gate();
            AtomicInteger starts = new AtomicInteger();
            RingPool pool =
                    history.applyTo(pools.build(RingPool.builder().workers(1).onWorkerStart(() -> {
                        if (starts.incrementAndGet() == 2) {
                            slow.run();
                        }
                    })));
            Gate resized = pools.gate();
            Gate held = pools.gate();
            Gate tasks = pools.gate();
            List<Runnable> backlog = Collections.nCopies(5, tasks);
            pool.execute(() -> {
                resized.run();
                if (release == Release.NESTED_BATCH) {
                    pool.executeAll(backlog);
                }
                held.run();
            });
            resized.awaitArrivals(1);
            if (release != Release.NESTED_BATCH) {
                pool.executeAll(backlog);
            }
            if (release == Release.RESUME || release == Release.SHUTDOWN) {
                pool.pause();
            }
            pool.resize(5);
            if (release == Release.SHUTDOWN) {
                pool.shutdown();
            }
            pool.resume();
            resized.open();
            // A pool that adds threads one at a time must not wait for the slow one.
            slow.awaitArrivals(1);
            tasks.awaitArrivals(3);
        });
    }

    @Test
    void oneThreadThatIsSlowToRunDelaysNoOther() throws Exception {
        each(pools, Kind.values(), kind -> {
            Gate slow = pools.gate();
            Runnable stall = once(slow::passUninterruptibly);
            ExecutorService pool = kind.openScheduled(
                    pools,
                    4,
                    body -> pools.threadFactory().newThread(() -> {
                        stall.run();
                        body.run();
                    }));
            Gate tasks = pools.gate();
            Submission.EXECUTE.submit(pool, Collections.nCopies(4, tasks));
            slow.awaitArrivals(1);
            tasks.awaitArrivals(3);
        });
    }
}
