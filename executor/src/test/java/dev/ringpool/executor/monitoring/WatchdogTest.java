package dev.ringpool.executor.monitoring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.RingPoolBuilder;
import dev.ringpool.executor.support.Gate;
import dev.ringpool.executor.support.Pools;
import dev.ringpool.executor.support.Waits;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class WatchdogTest {
    private static final Duration LIMIT = Duration.ofMillis(20);

    @RegisterExtension
    final Pools pools = new Pools();

    @RegisterExtension
    final Warnings warnings = new Warnings();

    private static RingPoolBuilder watched(int workers) {
        return RingPool.builder().workers(workers).watchdog(LIMIT);
    }

    private void awaitWarning(RingPool pool, String text) {
        Waits.until(
                "the watchdog says " + text, () -> warnings.of(pool).stream().anyMatch(line -> line.contains(text)));
    }

    private static List<Thread> watchdogsOf(RingPool pool) {
        return Pools.threadsOf(pool).stream()
                .filter(thread -> thread.getName().endsWith("-watchdog"))
                .toList();
    }

    @Test
    void warnsOnceWithTheStackOfEveryWorker() {
        RingPool pool = pools.build(watched(2).name("stuck {}"));
        pools.hold(pool, pool.workers());
        pool.executeAll(Collections.nCopies(3, (Runnable) () -> {}));
        awaitWarning(pool, "3 tasks wait");
        TimesTest.letPass(LIMIT.multipliedBy(5));

        assertThat(warnings.of(pool))
                .singleElement()
                .asString()
                .startsWith("Pool \"stuck {}\" is stuck: 3 tasks wait, and no worker has finished one for 20 ms.")
                .containsSubsequence(
                        "\"stuck {}-worker-1\" WAITING", "Gate.run", "\"stuck {}-worker-2\" WAITING", "Gate.run");
    }

    @Test
    void keepsWatchAfterShutdown() {
        RingPool pool = pools.build(watched(1));
        pools.hold(pool, pool.workers());
        pool.pause();
        pool.execute(() -> {});
        pool.shutdown();
        awaitWarning(pool, "1 task waits");
    }

    @Test
    void isSilentWhileNothingWaitsOrThePoolIsPaused() {
        RingPool pool = pools.build(watched(1));
        pools.hold(pool, pool.workers());
        TimesTest.letPass(LIMIT.multipliedBy(4));
        pool.pause();
        pool.execute(() -> {});
        TimesTest.letPass(LIMIT.multipliedBy(4));
        assertThat(warnings.of(pool)).isEmpty();

        pool.resume();
        awaitWarning(pool, "1 task waits");
    }

    @Test
    void showsOnlySoManyStacks() {
        RingPool pool = pools.build(watched(34));
        pools.hold(pool, pool.workers());
        pool.execute(() -> {});
        awaitWarning(pool, "Workers not shown: 2");
    }

    @Test
    void itsThreadIsADaemonThatLivesOnlyWhileThereAreWorkers() {
        RingPool pool = pools.build(watched(1).watchdog(Duration.ofDays(1)).keepAlive(Duration.ofMillis(1)));
        assertThat(Pools.threadsOf(pool)).isEmpty();
        for (int round = 0; round < 2; round++) {
            Gate gate = pools.hold(pool, 1);
            assertThat(watchdogsOf(pool)).isNotEmpty().allMatch(Thread::isDaemon);
            gate.open();
            Waits.until("all threads have ended", () -> Pools.threadsOf(pool).isEmpty());
        }
    }

    @Test
    void aStallIsReportedOnceAndAgainOnlyAfterATaskHasFinished() {
        StallDetector detector = new StallDetector(10);
        assertThat(detector.isNewStall(100, 0, 2, true)).isFalse();
        assertThat(detector.isNewStall(109, 0, 2, true)).isFalse();
        assertThat(detector.isNewStall(110, 0, 2, true)).isTrue();
        assertThat(detector.isNewStall(500, 0, 2, true)).isFalse();
        assertThat(detector.isNewStall(600, 1, 2, true)).isFalse();
        assertThat(detector.isNewStall(610, 1, 2, true)).isTrue();
    }

    @Test
    void theClockStartsAgainWhenATaskStartsOrFinishesOrNoneWaits() {
        StallDetector detector = new StallDetector(10);
        assertThat(detector.isNewStall(0, 0, 1, true)).isFalse();
        assertThat(detector.isNewStall(10, 0, 2, true)).isFalse();
        assertThat(detector.isNewStall(20, 1, 2, true)).isFalse();
        assertThat(detector.isNewStall(30, 1, 2, false)).isFalse();
        assertThat(detector.isNewStall(40, 1, 2, true)).isFalse();
        assertThat(detector.isNewStall(50, 1, 2, true)).isTrue();
    }
}
