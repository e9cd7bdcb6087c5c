package dev.ringpool.executor.swap;

import static dev.ringpool.executor.support.Waits.resultOf;
import static dev.ringpool.executor.swap.Cases.PAST_ANY_RESCUE_MILLIS;
import static dev.ringpool.executor.swap.Cases.each;
import static dev.ringpool.executor.swap.Cases.inside;
import static dev.ringpool.executor.swap.Cases.once;
import static dev.ringpool.executor.swap.Cases.unchecked;
import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.support.Gate;
import dev.ringpool.executor.support.Outsider;
import dev.ringpool.executor.support.Pools;
import dev.ringpool.executor.support.Waits;
import dev.ringpool.executor.swap.Cases.Action;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Which threads a pool has, and what they cost while there is nothing to do. */
class ThreadUseTest {
    /** A worker that is descheduled just after its task looks busy, so a loaded machine adds a few threads. */
    private static final int HANDFUL = 32;

    @RegisterExtension
    final Pools pools = new Pools();

    @ParameterizedTest
    @EnumSource
    void oneCallAtATimeNeedsAHandfulOfThreads(Call call) throws Exception {
        RingPool pool = pools.create(1_000);
        Action calls = () -> {
            for (int i = 0; i < 1_000; i++) {
                call.call(pool, () -> 1);
            }
        };
        calls.run();
        inside(pool, calls);
        assertThat(pool.stats().peakThreads()).isLessThanOrEqualTo(HANDFUL);
    }

    @Test
    void oneTimerAtATimeNeedsAHandfulOfThreads() throws Exception {
        RingPool pool = pools.create(1_000);
        for (int i = 0; i < 500; i++) {
            resultOf(pool.schedule(() -> 1, i % 2 * 50L, MICROSECONDS));
        }
        assertThat(pool.stats().peakThreads()).isLessThanOrEqualTo(HANDFUL);
    }

    @Test
    void idleThreadsEndWhileATaskThatHasSubmittedRunsOn() throws Exception {
        each(pools, Submission.values(), History.values(), (submission, history) -> {
            RingPool pool =
                    history.applyTo(pools.build(RingPool.builder().workers(4).keepAlive(Duration.ofMillis(50))));
            Gate others = pools.hold(pool, 3);
            Gate longTask = pools.gate();
            CountDownLatch children = new CountDownLatch(2);
            pool.execute(() -> {
                submission.submit(pool, Collections.nCopies(2, children::countDown));
                longTask.run();
            });
            longTask.awaitArrivals(1);
            others.open();
            Waits.await(children);
            Waits.until("one thread is left", () -> pool.stats().threads() == 1);
        });
    }

    @Test
    void theTimerThreadFollowsTheFactoryWhenItRacesTheFirstWorker() throws Exception {
        List<Boolean> daemons = List.of(true, false);
        each(pools, daemons, new Boolean[] {true, false}, (daemon, deadline) -> {
            Gate gate = pools.gate();
            Runnable stall = once(gate::run);
            RingPool pool = pools.build(RingPool.builder().workers(1).threadFactory(body -> {
                stall.run();
                Thread thread = pools.threadFactory().newThread(body);
                thread.setDaemon(daemon);
                return thread;
            }));
            Future<Future<?>> first = pools.outside(() -> pool.submit(pools.gate()));
            gate.awaitArrivals(1);
            Outsider<Future<?>> racer = pools.outside(() -> deadline
                    ? pool.submitWithDeadline(() -> 1, Duration.ofHours(1))
                    : pool.schedule(() -> 1, 1, HOURS));
            Waits.until("the call has ended or waits", () -> racer.isDone() || Waits.isParked(racer.thread()));
            gate.open();
            resultOf(first);
            Future<?> timer = resultOf(racer);
            // The factory's own threads do not carry the pool's name.
            Waits.until("the pool's own threads keep the JVM alive only if its workers do", () -> {
                List<Thread> own = Pools.threadsOf(pool);
                return !own.isEmpty() && own.stream().allMatch(Thread::isDaemon) == daemon;
            });
            timer.cancel(false);
        });
    }

    @Test
    void withADaemonFactoryEveryThreadIsADaemon() throws Exception {
        Set<Thread> before = Thread.getAllStackTraces().keySet();
        RingPool pool = pools.build(
                RingPool.builder().workers(2).watchdog(Duration.ofHours(1)).threadFactory(body -> {
                    Thread thread = pools.threadFactory().newThread(body);
                    thread.setDaemon(true);
                    return thread;
                }));
        resultOf(pool.schedule(() -> 1, 1, MILLISECONDS));
        keepWatchBusy(pool, () -> assertThat(threadsSince(before)).isNotEmpty().allMatch(Thread::isDaemon));
    }

    @Test
    void onlyThreadsThatRunTasksKeepTheJvmAlive() throws Exception {
        Set<Thread> before = Thread.getAllStackTraces().keySet();
        Set<Thread> workers = ConcurrentHashMap.newKeySet();
        RingPool pool = pools.build(RingPool.builder()
                .workers(2)
                .keepAlive(Duration.ofMillis(20))
                .onWorkerStart(() -> workers.add(Thread.currentThread())));
        keepWatchBusy(
                pool,
                () -> Waits.until(
                        "all other threads are daemons",
                        () -> threadsSince(before).stream()
                                .allMatch(thread -> thread.isDaemon() || workers.contains(thread))));
        Waits.until("only daemons are left", () -> threadsSince(before).stream().allMatch(Thread::isDaemon));
    }

    @Test
    @SuppressWarnings("deprecation") // Java 17 has no threadId().
    void anIdlePoolUsesNoCpu() throws Exception {
        Set<Thread> before = Thread.getAllStackTraces().keySet();
        RingPool pool = pools.create(2);
        resultOf(pool.schedule(() -> 1, 1, MILLISECONDS));
        keepWatchBusy(pool, () -> {});
        ThreadMXBean threads = ManagementFactory.getThreadMXBean();
        Supplier<Map<Thread, Long>> cpu = () -> threadsSince(before).stream()
                .collect(Collectors.toMap(thread -> thread, thread -> threads.getThreadCpuTime(thread.getId())));
        AtomicReference<Map<Thread, Long>> last = new AtomicReference<>(Map.of());
        AtomicLong lastChange = new AtomicLong();
        Waits.until("no thread of the pool has run for longer than any watch sleeps", () -> {
            LockSupport.parkNanos(MILLISECONDS.toNanos(20));
            Map<Thread, Long> now = cpu.get();
            // A thread that has ended is no change.
            if (!last.getAndSet(now).entrySet().containsAll(now.entrySet())) {
                lastChange.set(System.nanoTime());
            }
            return System.nanoTime() - lastChange.get() > MILLISECONDS.toNanos(PAST_ANY_RESCUE_MILLIS);
        });
        assertThat(last.get().values()).isNotEmpty().allMatch(nanos -> nanos > 0);
    }

    /** Checks something while both workers are parked, with nested tasks in their rings, and then lets all end. */
    private void keepWatchBusy(RingPool pool, Action check) throws Exception {
        History.AFTER_TINY_TASKS.applyTo(pool);
        Gate gate = pools.hold(pool, 1);
        pool.execute(unchecked(() -> {
            Call.GET.call(pool, () -> 1);
            pool.execute(() -> {});
            gate.run();
        }));
        gate.awaitArrivals(2);
        check.run();
        gate.open();
        assertThat(pool.awaitIdle(Waits.PATIENCE)).isTrue();
    }

    private static List<Thread> threadsSince(Set<Thread> before) {
        return Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> !before.contains(thread))
                .toList();
    }
}
