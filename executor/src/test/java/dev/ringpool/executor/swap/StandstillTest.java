package dev.ringpool.executor.swap;

import static dev.ringpool.executor.support.Waits.resultOf;
import static dev.ringpool.executor.swap.Cases.each;
import static dev.ringpool.executor.swap.Cases.unchecked;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.support.Gate;
import dev.ringpool.executor.support.Pools;
import dev.ringpool.executor.support.Waits;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Programs that a fixed pool finishes, and in which a reordering leads to a standstill only at one remove. */
class StandstillTest {
    private static final int TINY_TASKS = 50_000;

    @RegisterExtension
    final Pools pools = new Pools();

    enum Overtaker {
        AWAITED_TASK,
        TASK_IN_A_RING
    }

    /** The older task's child makes a value. The newer task's children wait for it, and take every worker. */
    @Test
    void theChildrenOfTasksThatSwappedPlacesFinish() throws Exception {
        each(pools, Kind.values(), Overtaker.values(), (kind, overtaker) -> {
            ExecutorService pool = kind.open(pools, 2);
            CompletableFuture<String> value = new CompletableFuture<>();
            CompletableFuture<String> result = new CompletableFuture<>();
            Runnable older = () -> pool.execute(() -> value.complete("made"));
            Runnable waiter = () -> result.complete(value.join());
            if (overtaker == Overtaker.AWAITED_TASK) {
                pool.execute(unchecked(() -> Thread.sleep(200)));
                pool.submit(() -> {
                    pool.execute(older);
                    return pool.submit(() -> List.of(waiter, waiter).forEach(pool::execute))
                            .get();
                });
            } else {
                pools.hold(pool, 1);
                Gate queued = pools.hold(pool, 1);
                submitTinyTasks(pool);
                pool.execute(() -> pool.execute(unchecked(() -> {
                    Thread.sleep(50);
                    pool.execute(waiter);
                })));
                submitTinyTasks(pool);
                pool.execute(older);
                queued.open();
            }
            assertThat(resultOf(result)).isEqualTo("made");
        });
    }

    @Test
    void tasksMayWaitForTheLastOfManyDueTimers() throws Exception {
        each(pools, Kind.values(), kind -> {
            ScheduledExecutorService pool = kind.openScheduled(pools, 2, pools.threadFactory());
            Gate busy = pools.hold(pool, 2);
            Future<String> last = null;
            for (int i = 0; i < 20; i++) {
                last = pool.schedule(() -> "due", 1, MILLISECONDS);
            }
            Future<String> timer = last;
            Thread.sleep(100);
            pool.submit(() -> timer.get());
            Future<String> waiter = pool.submit(() -> timer.get());
            busy.open();
            assertThat(resultOf(waiter)).isEqualTo("due");
        });
    }

    @Test
    void blockingCallsThatUseUpTheSparesMayWaitForAnOlderTask() throws Exception {
        RingPool pool = pools.build(RingPool.builder().workers(2).maxSpares(4));
        CountDownLatch older = new CountDownLatch(1);
        CountDownLatch children = new CountDownLatch(50);
        overtake(pool, older, Collections.nCopies(50, unchecked(() -> {
            pool.blocking(Executors.callable(() -> Waits.await(older)));
            children.countDown();
        })));
        Waits.await(children);
    }

    @Test
    void aSpareIsNoDaemonWhereTheWorkersAreNone() throws Exception {
        Set<Thread> made = ConcurrentHashMap.newKeySet();
        CompletableFuture<Void> done = new CompletableFuture<>();
        RingPool pool = pools.track(RingPool.create(2, body -> {
            Thread thread = new Thread(body);
            made.add(thread);
            return thread;
        }));
        Thread user = new Thread(() -> {
            CountDownLatch older = new CountDownLatch(1);
            overtake(pool, older, Collections.nCopies(4, () -> Waits.await(older)));
            Waits.await(older);
            done.complete(null);
        });
        user.setDaemon(false);
        user.start();
        resultOf(done);
        assertThat(made).noneMatch(Thread::isDaemon);
    }

    /** Queues a task that opens the latch, and then has a worker that is fresh from tiny tasks submit the children. */
    private void overtake(RingPool pool, CountDownLatch older, List<Runnable> children) {
        pools.hold(pool, 1);
        Gate queued = pools.hold(pool, 1);
        submitTinyTasks(pool);
        pool.execute(() -> pool.executeAll(children));
        pool.execute(older::countDown);
        queued.open();
    }

    private static void submitTinyTasks(ExecutorService pool) {
        for (int i = 0; i < TINY_TASKS; i++) {
            pool.execute(() -> {});
        }
    }
}
