package dev.ringpool.executor.swap;

import static dev.ringpool.executor.support.Waits.resultOf;
import static dev.ringpool.executor.swap.Cases.each;
import static dev.ringpool.executor.swap.Cases.inside;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.WhenFull;
import dev.ringpool.executor.support.Gate;
import dev.ringpool.executor.support.Pools;
import dev.ringpool.executor.support.Waits;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.ReentrantLock;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A task that waits for another shares neither its thread, its stack nor its interrupt with it. */
class IsolationTest {
    private static final ThreadLocal<String> OWNER = new ThreadLocal<>();
    private static final int CALLS = 50;

    @RegisterExtension
    final Pools pools = new Pools();

    @ParameterizedTest
    @EnumSource
    void aChildSeesNeitherTheThreadLocalsNorTheLocksOfItsParent(Kind kind) throws Exception {
        each(pools, Call.values(), History.values(), (call, history) -> {
            ExecutorService pool = history.applyTo(kind.open(pools, 4));
            ReentrantLock lock = new ReentrantLock();
            Object monitor = new Object();
            Queue<String> seen = new ConcurrentLinkedQueue<>();
            Callable<Boolean> child = () -> {
                if (OWNER.get() != null || lock.isHeldByCurrentThread() || Thread.holdsLock(monitor)) {
                    seen.add("the state of " + OWNER.get());
                }
                OWNER.set("a child");
                OWNER.remove();
                return true;
            };
            inside(pool, () -> {
                OWNER.set("the parent");
                lock.lock();
                try {
                    synchronized (monitor) {
                        for (int i = 0; i < CALLS; i++) {
                            assertThat(call.call(pool, child)).isTrue();
                            assertThat(OWNER.get()).isEqualTo("the parent");
                        }
                    }
                } finally {
                    lock.unlock();
                    OWNER.remove();
                }
            });
            assertThat(seen).isEmpty();
        });
    }

    @ParameterizedTest
    @EnumSource
    void aChildsInterruptReachesNeitherItsParentNorItsSibling(Kind kind) throws Exception {
        each(pools, Call.values(), History.values(), (call, history) -> {
            callChildrenThatEndInterrupted(history.applyTo(kind.open(pools, 4)), call);
        });
    }

    @Test
    void aChildsInterruptStaysItsOwnWhereTheParentHasToRunIt() throws Exception {
        each(pools, Call.UNTIMED, new Integer[] {0, 256}, (call, spares) -> {
            callChildrenThatEndInterrupted(
                    pools.build(RingPool.builder().workers(1).maxSpares(spares)), call);
        });
    }

    private static void callChildrenThatEndInterrupted(ExecutorService pool, Call call) throws Exception {
        inside(pool, () -> {
            for (int i = 0; i < CALLS; i++) {
                boolean startedInterrupted = call.call(pool, () -> {
                    boolean found = Thread.currentThread().isInterrupted();
                    Thread.currentThread().interrupt();
                    return found;
                });
                assertThat(startedInterrupted)
                        .as("the child starts interrupted")
                        .isFalse();
                assertThat(Thread.interrupted()).as("the parent is interrupted").isFalse();
            }
        });
    }

    @Test
    void aTaskThatOverflowsOntoItsSubmitterKeepsItsInterruptToItself() throws Exception {
        each(pools, Submission.UNTIMED, submission -> {
            RingPool pool =
                    pools.build(RingPool.builder().workers(1).queueCapacity(1).whenFull(WhenFull.BLOCK));
            CountDownLatch done = new CountDownLatch(10);
            inside(pool, () -> {
                submission.submit(pool, Collections.nCopies(10, () -> {
                    Thread.currentThread().interrupt();
                    done.countDown();
                }));
                assertThat(Thread.interrupted()).isFalse();
            });
            Waits.await(done);
        });
    }

    @Test
    void cancellingAParentEndsItsWaitAndSparesItsChild() throws Exception {
        each(pools, Kind.values(), History.values(), (kind, history) -> {
            ExecutorService pool = history.applyTo(kind.open(pools, 2));
            Gate child = pools.gate();
            CountDownLatch released = new CountDownLatch(1);
            Future<?> parent = pool.submit(() -> {
                assertThatThrownBy(pool.submit(child)::get).isInstanceOf(InterruptedException.class);
                released.countDown();
            });
            child.awaitArrivals(1);
            parent.cancel(true);
            Waits.await(released);
            assertThat(child.interrupts()).isZero();
        });
    }

    @Test
    void cancellingAChildDoesNotInterruptItsParent() throws Exception {
        each(pools, Kind.values(), History.values(), (kind, history) -> {
            ExecutorService pool = history.applyTo(kind.open(pools, 2));
            Gate gate = pools.gate();
            CompletableFuture<Future<?>> child = new CompletableFuture<>();
            Future<Boolean> parent = pool.submit(() -> {
                Future<?> own = pool.submit(gate::passUninterruptibly);
                child.complete(own);
                assertThatThrownBy(own::get).isInstanceOf(CancellationException.class);
                return Thread.interrupted();
            });
            gate.awaitArrivals(1);
            resultOf(child).cancel(true);
            assertThat(resultOf(parent)).as("the parent is interrupted").isFalse();
        });
    }

    @Test
    void aLongChainOfWaitsOverflowsNoStack() throws Exception {
        each(pools, Kind.values(), History.values(), (kind, history) -> {
            assertThat(chain(history.applyTo(kind.open(pools, 2)))).isEqualTo(5_000);
        });
    }

    @Test
    void aLongChainOfWaitsOverflowsNoStackOnOneWorker() throws Exception {
        assertThat(chain(pools.create(1))).isEqualTo(5_000);
    }

    /** After tiny tasks the steps go to a ring, and so both workers can be waiting before the first has run. */
    @Test
    void aLongChainOfWaitsThatEveryWorkerWaitsForOverflowsNoStack() throws Exception {
        RingPool pool = pools.create(2);
        Gate queued = pools.hold(pool, 1);
        Gate other = pools.hold(pool, 1);
        pool.executeAll(Collections.nCopies(50_000, () -> {}));
        CompletableFuture<Future<Integer>> lastStep = new CompletableFuture<>();
        Future<Integer> parent = pool.submit(() -> {
            Future<Integer> last = pool.submit(() -> 1);
            for (int step = 1; step < 20_000; step++) {
                Future<Integer> before = last;
                last = pool.submit(() -> before.get() + 1);
            }
            lastStep.complete(last);
            return last.get();
        });
        Future<Integer> outsider = pool.submit(() -> lastStep.get().get());
        queued.open();
        resultOf(lastStep);
        other.open();
        assertThat(List.of(resultOf(parent), resultOf(outsider))).containsOnly(20_000);
    }

    private static int chain(ExecutorService pool) throws Exception {
        return resultOf(pool.submit(() -> {
            Future<Integer> last = pool.submit(() -> {
                Thread.sleep(100);
                return 1;
            });
            for (int step = 1; step < 5_000; step++) {
                Future<Integer> before = last;
                last = pool.submit(() -> before.get() + 1);
            }
            return last.get();
        }));
    }

    @Test
    void deepRecursionOverflowsNoStack() throws Exception {
        each(pools, List.of(Call.GET, Call.INVOKE_ANY), new Integer[] {1, 2}, (call, workers) -> {
            RingPool pool = pools.create(workers);
            assertThat(resultOf(pool.submit(() -> descend(pool, call, 3_000)))).isEqualTo(3_000);
        });
    }

    private static int descend(RingPool pool, Call call, int levels) throws Exception {
        return levels == 0 ? 0 : 1 + call.call(pool, () -> descend(pool, call, levels - 1));
    }

    @ParameterizedTest
    @EnumSource
    void invokeAnyAnswersWhileAStubbornEntrantStillRuns(Kind kind) throws Exception {
        each(pools, List.of(0, 1), History.values(), (stubbornPlace, history) -> {
            ExecutorService pool = history.applyTo(kind.open(pools, 3));
            Gate busy = pools.hold(pool, 2);
            List<Callable<String>> entrants = new ArrayList<>(List.of(() -> "instant"));
            entrants.add(stubbornPlace, Executors.callable(pools.gate()::passUninterruptibly, "stubborn"));
            CompletableFuture<Thread> caller = new CompletableFuture<>();
            Future<String> answer = pool.submit(() -> {
                caller.complete(Thread.currentThread());
                return pool.invokeAny(entrants);
            });
            Thread thread = resultOf(caller);
            Waits.until("the caller waits", () -> answer.isDone() || Waits.isParked(thread));
            busy.open();
            assertThat(resultOf(answer)).isEqualTo("instant");
        });
    }

    @Test
    void aWaitWithALimitNeverRunsATask() throws Exception {
        each(pools, Kind.values(), kind -> {
            ExecutorService pool = kind.open(pools, 1);
            Callable<Object> endless = Executors.callable(pools.gate()::passUninterruptibly);
            inside(pool, () -> {
                assertThatThrownBy(() -> pool.submit(endless).get(20, MILLISECONDS))
                        .isInstanceOf(TimeoutException.class);
                assertThatThrownBy(() -> pool.invokeAny(List.of(endless), 20, MILLISECONDS))
                        .isInstanceOf(TimeoutException.class);
                assertThat(pool.invokeAll(List.of(endless), 20, MILLISECONDS)).allMatch(Future::isCancelled);
                if (pool instanceof RingPool ring) {
                    assertThatThrownBy(ring.submitWithDeadline(endless, Duration.ofMillis(20))::get)
                            .isInstanceOf(CancellationException.class);
                }
            });
        });
    }
}
