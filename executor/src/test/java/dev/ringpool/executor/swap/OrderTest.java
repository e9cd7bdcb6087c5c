package dev.ringpool.executor.swap;

import static dev.ringpool.executor.support.Waits.resultOf;
import static dev.ringpool.executor.swap.Cases.each;
import static dev.ringpool.executor.swap.Cases.unchecked;
import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.support.Gate;
import dev.ringpool.executor.support.Pools;
import dev.ringpool.executor.support.Waits;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Programs that rely on tasks starting in the order of their submits. */
class OrderTest {
    @RegisterExtension
    final Pools pools = new Pools();

    @ParameterizedTest
    @EnumSource
    void neighboursFromOutsideMeet(Kind kind) throws Exception {
        each(pools, Submission.values(), History.values(), (submission, history) -> {
            ExecutorService pool = history.applyTo(kind.open(pools, 2));
            CountDownLatch done = new CountDownLatch(20);
            Gate gate = pools.hold(pool, 2);
            submission.submit(pool, pairs(done));
            gate.open();
            Waits.await(done);
        });
    }

    @ParameterizedTest
    @EnumSource
    void neighboursFromATaskMeet(Kind kind) throws Exception {
        each(pools, Submission.values(), History.values(), (submission, history) -> {
            ExecutorService pool = history.applyTo(kind.open(pools, 2));
            CountDownLatch done = new CountDownLatch(20);
            pool.execute(() -> submission.submit(pool, pairs(done)));
            Waits.await(done);
        });
    }

    @ParameterizedTest
    @EnumSource
    void groupsAsLargeAsThePoolMeetInInvokeAll(Kind kind) throws Exception {
        each(pools, List.of(2, 3, 8), History.values(), (workers, history) -> {
            ExecutorService pool = history.applyTo(kind.open(pools, workers));
            List<Callable<Integer>> tasks = new ArrayList<>();
            for (int group = 0; group < 20; group++) {
                CyclicBarrier barrier = new CyclicBarrier(workers);
                tasks.addAll(Collections.nCopies(workers, barrier::await));
            }
            assertThat(pool.invokeAll(tasks))
                    .allSatisfy(future -> assertThat(future.get()).isBetween(0, workers - 1));
        });
    }

    @Test
    void neighboursThatFallDueTogetherMeet() throws Exception {
        each(pools, Kind.values(), History.values(), (kind, history) -> {
            ScheduledExecutorService pool = history.applyTo(kind.openScheduled(pools, 2, pools.threadFactory()));
            CountDownLatch done = new CountDownLatch(20);
            pairs(done).forEach(task -> pool.schedule(task, 5, MILLISECONDS));
            Waits.await(done);
        });
    }

    private static List<Runnable> pairs(CountDownLatch done) {
        List<Runnable> tasks = new ArrayList<>();
        for (long pair = done.getCount() / 2; pair > 0; pair--) {
            SynchronousQueue<Integer> pipe = new SynchronousQueue<>();
            tasks.add(unchecked(() -> {
                pipe.put(1);
                done.countDown();
            }));
            tasks.add(unchecked(() -> {
                pipe.take();
                done.countDown();
            }));
        }
        return tasks;
    }

    enum Wait {
        JOIN,
        GET,
        TIMED_GET,
        SLEEP_AND_POLL,
        /** One waiter is parked inside a monitor, and the other is blocked on that. */
        BEHIND_A_MONITOR;

        Future<Thread> start(ExecutorService pool, Callable<Thread> load) {
            return this == JOIN ? CompletableFuture.supplyAsync(Thread::currentThread, pool) : pool.submit(load);
        }

        Thread await(Future<Thread> load, Object monitor) throws Exception {
            if (this == BEHIND_A_MONITOR) {
                synchronized (monitor) {
                    return load.get(1, HOURS);
                }
            }
            while (this == SLEEP_AND_POLL && !load.isDone()) {
                Thread.sleep(5);
            }
            if (load instanceof CompletableFuture<Thread> promise) {
                return promise.join();
            }
            return this == TIMED_GET ? load.get(1, HOURS) : load.get();
        }
    }

    @ParameterizedTest
    @EnumSource
    void outsideTasksMayWaitForOlderNestedOnes(Kind kind) throws Exception {
        ThreadLocal<String> owner = new ThreadLocal<>();
        each(pools, Wait.values(), History.values(), (wait, history) -> {
            ExecutorService pool = history.applyTo(kind.open(pools, 2));
            CyclicBarrier bothRun = new CyclicBarrier(2);
            Gate gate = pools.gate();
            Queue<Future<Thread>> loads = new ConcurrentLinkedQueue<>();
            for (int i = 0; i < 2; i++) {
                pool.execute(unchecked(() -> {
                    bothRun.await();
                    loads.add(wait.start(pool, () -> {
                        assertThat(owner.get())
                                .as("the thread-local that a load finds")
                                .isNull();
                        return Thread.currentThread();
                    }));
                    gate.run();
                }));
            }
            gate.awaitArrivals(2);
            List<Future<Thread>> waiters = new ArrayList<>();
            for (Future<Thread> load : loads) {
                waiters.add(pool.submit(() -> {
                    owner.set("a waiter");
                    try {
                        return wait.await(load, loads);
                    } finally {
                        owner.remove();
                    }
                }));
            }
            gate.open();
            try {
                for (Future<Thread> waiter : waiters) {
                    assertThat(resultOf(waiter)).isNotNull();
                }
            } finally {
                loads.forEach(load -> load.cancel(false));
            }
        });
    }

    enum Upset {
        NONE,
        BLOCKING,
        RESIZE
    }

    @ParameterizedTest
    @EnumSource
    void everyTenthTaskMayWaitForTheTenthBefore(Kind kind) throws Exception {
        each(pools, Upset.values(), upset -> {
            ExecutorService pool = kind.open(pools, 2);
            CountDownLatch done = new CountDownLatch(20_000);
            CountDownLatch previous = new CountDownLatch(0);
            for (int i = 0; i < 20_000; i++) {
                if (i % 10 == 0) {
                    CountDownLatch before = previous;
                    CountDownLatch own = new CountDownLatch(1);
                    pool.execute(unchecked(() -> {
                        before.await();
                        own.countDown();
                        done.countDown();
                    }));
                    previous = own;
                } else if (i % 1_000 == 5 && pool instanceof RingPool ring) {
                    int workers = 1 + i / 1_000 % 3;
                    pool.execute(unchecked(() -> {
                        if (upset == Upset.BLOCKING) {
                            ring.blocking(Executors.callable(unchecked(() -> Thread.sleep(1))));
                        } else if (upset == Upset.RESIZE) {
                            ring.resize(workers);
                        }
                        done.countDown();
                    }));
                } else {
                    pool.execute(done::countDown);
                }
            }
            Waits.await(done);
        });
    }

    @Test
    void aWorkerThatLeavesOrBlocksStrandsNoneOfItsChildren() throws Exception {
        each(pools, List.of(Upset.BLOCKING, Upset.RESIZE), History.values(), (upset, history) -> {
            RingPool pool = history.applyTo(pools.create(2));
            Gate other = pools.hold(pool, 1);
            Gate submitted = pools.gate();
            CountDownLatch children = new CountDownLatch(10);
            CountDownLatch later = new CountDownLatch(10);
            Future<?> parent = pool.submit(unchecked(() -> {
                Submission.EXECUTE.submit(pool, Collections.nCopies(10, children::countDown));
                submitted.run();
                if (upset == Upset.BLOCKING) {
                    pool.blocking(() -> later.await(1, HOURS));
                }
            }));
            submitted.awaitArrivals(1);
            Submission.EXECUTE.submit(pool, Collections.nCopies(10, unchecked(() -> {
                children.await();
                later.countDown();
            })));
            if (upset == Upset.RESIZE) {
                pool.resize(1);
            }
            submitted.open();
            resultOf(parent);
            other.open();
            Waits.await(later);
        });
    }

    @ParameterizedTest
    @EnumSource
    void aShortTaskBehindALongOneIsNotOvertaken(Kind kind) throws Exception {
        each(pools, Submission.values(), submission -> {
            ExecutorService pool = kind.open(pools, 2);
            Gate longTask = pools.gate();
            AtomicInteger laterStarts = new AtomicInteger();
            CompletableFuture<Integer> overtakenBy = new CompletableFuture<>();
            List<Runnable> tasks = new ArrayList<>(Collections.nCopies(10_000, () -> {}));
            tasks.add(longTask);
            tasks.add(() -> overtakenBy.complete(laterStarts.get()));
            tasks.addAll(Collections.nCopies(400, laterStarts::incrementAndGet));
            Gate start = pools.hold(pool, 2);
            submission.submit(pool, tasks);
            start.open();
            assertThat(resultOf(overtakenBy)).isZero();
        });
    }

    @ParameterizedTest
    @EnumSource(names = {"FIXED_POOL", "STRICT_ORDER"})
    void inStrictOrderNestedAndOutsideTasksStartAsSubmitted(Kind kind) throws Exception {
        each(pools, Submission.values(), submission -> {
            ExecutorService pool = History.AFTER_TINY_TASKS.applyTo(kind.open(pools, 3));
            // With one worker left to start tasks, the order of their first steps is the order of their starts.
            pools.hold(pool, 2);
            List<Integer> starts = Collections.synchronizedList(new ArrayList<>());
            AtomicInteger tickets = new AtomicInteger();
            Runnable submitOne = () -> {
                synchronized (tickets) {
                    int ticket = tickets.getAndIncrement();
                    submission.submit(pool, () -> starts.add(ticket));
                }
            };
            for (int i = 0; i < 500; i++) {
                pool.execute(submitOne);
                submitOne.run();
            }
            Waits.until("all have started", () -> starts.size() == 1_000);
            assertThat(starts).isSorted();
        });
    }
}
