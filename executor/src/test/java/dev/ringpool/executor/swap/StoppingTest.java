package dev.ringpool.executor.swap;

import static dev.ringpool.executor.support.Waits.resultOf;
import static dev.ringpool.executor.swap.Cases.each;
import static dev.ringpool.executor.swap.Cases.once;
import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.RingPoolBuilder;
import dev.ringpool.executor.WhenFull;
import dev.ringpool.executor.support.Gate;
import dev.ringpool.executor.support.Outsider;
import dev.ringpool.executor.support.Pools;
import dev.ringpool.executor.support.Waits;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Nobody waits for ever because a pool, a worker or a task was stopped. */
class StoppingTest {
    @RegisterExtension
    final Pools pools = new Pools();

    enum Stop {
        SHUTDOWN_NOW,
        GRACEFUL_TIMES_OUT,
        INTERRUPTED_CLOSE;

        void on(RingPool pool) {
            switch (this) {
                case SHUTDOWN_NOW -> pool.shutdownNow();
                case GRACEFUL_TIMES_OUT -> pool.shutdownGracefully(Duration.ofMillis(1));
                case INTERRUPTED_CLOSE -> {
                    Thread.currentThread().interrupt();
                    pool.close();
                    assertThat(Thread.interrupted()).isTrue();
                }
            }
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void stoppingReleasesACallerWhoseTasksAreStillQueued(boolean withHooks) throws Exception {
        List<Call> calls = List.of(Call.INVOKE_ALL, Call.INVOKE_ANY, Call.TIMED_INVOKE_ALL, Call.TIMED_INVOKE_ANY);
        each(pools, calls, Stop.values(), (call, stop) -> {
            RingPool pool = pools.build(RingPool.builder().workers(1).recordTimes(withHooks));
            pools.hold(pool, 1);
            Future<Integer> caller =
                    pools.outside(() -> call.call(pool, () -> 1)).awaitParked();
            stop.on(pool);
            assertThatThrownBy(() -> resultOf(caller))
                    .isInstanceOf(ExecutionException.class)
                    .cause()
                    .isInstanceOfAny(CancellationException.class, ExecutionException.class);
        });
    }

    enum Place {
        TASK,
        TIMER,
        BLOCKING,
        PARALLEL_CALL,
        AWAITED_CHILD,
        ON_WORKER_START,
        AFTER_TASK
    }

    /** The child runs inside its parent, and leaves its entry in the queue behind a task that waits for the caller. */
    @Test
    void aGracefulShutdownFromInsideDoesNotWaitForAChildThatHasRun() throws Exception {
        RingPool pool = pools.create(1);
        Gate submitted = pools.hold(pool, 1);
        CountDownLatch childRan = new CountDownLatch(1);
        Future<List<Runnable>> caller = pool.submit(() -> pool.blocking(() -> {
            childRan.await();
            return pool.shutdownGracefully(Duration.ofHours(1));
        }));
        pool.submit(() -> pool.submit(childRan::countDown).get());
        Future<List<Runnable>> waiter = pool.submit(() -> caller.get());
        submitted.open();

        assertThat(resultOf(waiter)).isEmpty();
    }

    @Test
    void aGracefulShutdownFromInsideDoesNotWaitForItself() throws Exception {
        each(pools, Place.values(), new Integer[] {1, 2}, (place, workers) -> {
            CompletableFuture<RingPool> self = new CompletableFuture<>();
            CompletableFuture<List<Runnable>> returned = new CompletableFuture<>();
            CompletableFuture<Future<?>> queued = new CompletableFuture<>();
            Gate submitted = pools.gate();
            Runnable stop = once(() -> {
                submitted.run();
                queued.complete(self.get().submit(() -> {}));
                returned.complete(self.get().shutdownGracefully(Duration.ofHours(1)));
            });
            RingPoolBuilder builder = RingPool.builder().workers(workers);
            if (place == Place.ON_WORKER_START) {
                builder.onWorkerStart(stop);
            } else if (place == Place.AFTER_TASK) {
                builder.afterTask((task, failure) -> stop.run());
            }
            RingPool pool = pools.build(builder);
            self.complete(pool);
            switch (place) {
                case TASK -> pool.execute(stop);
                case TIMER -> pool.schedule(stop, 1, MILLISECONDS);
                case BLOCKING -> pool.submit(() -> pool.blocking(Executors.callable(stop)));
                case PARALLEL_CALL -> pool.execute(() -> pool.join(() -> {}, stop));
                case AWAITED_CHILD -> pool.submit(() -> Call.GET.call(pool, Executors.callable(stop)));
                case ON_WORKER_START, AFTER_TASK -> pool.execute(() -> {});
            }
            submitted.open();
            resultOf(returned);
            assertThat(pool.awaitTermination(Waits.PATIENCE.toSeconds(), SECONDS))
                    .isTrue();
            assertThat(resultOf(queued))
                    .as("the task that was queued has run or is cancelled")
                    .isDone();
        });
    }

    /** There is no control: the error leaves a dead waiter in a fixed pool's queue, which may swallow a signal. */
    @ParameterizedTest
    @EnumSource(names = {"RING_POOL", "STRICT_ORDER"})
    @SuppressWarnings({"deprecation", "removal"})
    void aWorkerThatAnErrorEndsBetweenTasksIsReplaced(Kind kind) throws Exception {
        assumeTrue(Runtime.version().feature() < 20, "Later releases cannot throw an error into another thread.");
        ExecutorService pool = kind.openScheduled(pools, 1, body -> {
            Thread thread = pools.threadFactory().newThread(body);
            thread.setUncaughtExceptionHandler((dying, error) -> {});
            return thread;
        });
        Thread worker = resultOf(pool.submit(Thread::currentThread));
        Waits.until("the worker sleeps", () -> worker.getState() == Thread.State.WAITING);
        worker.stop();
        // Time for the error to land. A pool may also catch it, and keep the thread.
        worker.join(100);

        assertThat(resultOf(pool.submit(() -> "ran"))).isEqualTo("ran");
        Waits.drain(pool);
    }

    @Test
    void anErrorFromTheHandlingOfAFailureCostsNoWorker() throws Exception {
        each(pools, List.of("the handler throws", "the thread cannot name its handler"), how -> {
            RingPool pool = pools.track(RingPool.create(1, body -> new Thread(body) {
                @Override
                public UncaughtExceptionHandler getUncaughtExceptionHandler() {
                    if (how.startsWith("the thread")) {
                        throw new InternalError(how);
                    }
                    return (thread, failure) -> {
                        throw new InternalError(how);
                    };
                }
            }));
            pool.execute(() -> {
                throw new InternalError("from the task");
            });
            assertThat(resultOf(pool.submit(() -> "ran"))).isEqualTo("ran");
            Waits.drain(pool);
        });
    }

    enum OwnInterrupt {
        BEFORE_THE_SUBMIT,
        BEFORE_THE_CANCEL
    }

    @Test
    void cancellingATaskThatRunsOnItsCallerKeepsTheCallersOwnInterrupt() throws Exception {
        each(pools, Kind.values(), OwnInterrupt.values(), (kind, own) -> {
            // CALLER_RUNS by hand, since nobody else can get at the future while its submit has not returned.
            CompletableFuture<Future<?>> running = new CompletableFuture<>();
            Consumer<Runnable> runHere = task -> {
                running.complete((Future<?>) task);
                task.run();
            };
            ExecutorService pool = kind == Kind.FIXED_POOL
                    ? pools.track(new ThreadPoolExecutor(
                            1, 1, 0, HOURS, new LinkedBlockingQueue<>(1), (task, full) -> runHere.accept(task)))
                    : pools.build(kind.builder()
                            .workers(1)
                            .queueCapacity(1)
                            .whenFull(WhenFull.handler((task, full) -> runHere.accept(task))));
            pools.hold(pool, 1);
            pool.execute(() -> {});
            CountDownLatch started = new CountDownLatch(1);
            AtomicBoolean cancelled = new AtomicBoolean();
            Outsider<Boolean> caller = pools.outside(() -> {
                if (own == OwnInterrupt.BEFORE_THE_SUBMIT) {
                    Thread.currentThread().interrupt();
                }
                pool.submit(() -> {
                    started.countDown();
                    Waits.until("the task is cancelled", cancelled::get);
                });
                return Thread.interrupted();
            });
            Waits.await(started);
            if (own == OwnInterrupt.BEFORE_THE_CANCEL) {
                caller.thread().interrupt();
            }
            assertThat(resultOf(running).cancel(true)).isTrue();
            cancelled.set(true);
            assertThat(resultOf(caller)).as("the caller is still interrupted").isTrue();
        });
    }

    @Test
    void aDeadlineThatEndsATaskUnderCallerRunsKeepsTheCallersOwnInterrupt() {
        RingPool pool =
                pools.build(RingPool.builder().workers(1).queueCapacity(1).whenFull(WhenFull.CALLER_RUNS));
        pools.hold(pool, 1);
        pool.execute(() -> {});
        Thread.currentThread().interrupt();
        // Timers fire in order, so once the later one is queued, the deadline has cancelled the task.
        pool.submitWithDeadline(
                Executors.callable(() -> {
                    Future<?> after = pool.schedule(() -> {}, 50, MILLISECONDS);
                    Waits.until("the deadline has passed", () -> pool.stats().queued() == 2);
                    after.cancel(false);
                }),
                Duration.ofMillis(50));
        assertThat(Thread.interrupted()).isTrue();
    }
}
