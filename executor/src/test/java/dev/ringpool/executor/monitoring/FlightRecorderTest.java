package dev.ringpool.executor.monitoring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.ringpool.executor.RingPool;
import dev.ringpool.executor.WhenFull;
import dev.ringpool.executor.support.Outsider;
import dev.ringpool.executor.support.Pools;
import dev.ringpool.executor.support.Waits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

@SuppressWarnings("UnnecessaryLambda") // A typed constant picks among the overloads of submit.
class FlightRecorderTest {
    private static final Runnable NOTHING = () -> {};

    @RegisterExtension
    final Pools pools = new Pools();

    @RegisterExtension
    final Warnings warnings = new Warnings();

    @TempDir
    Path directory;

    /** It has no settings, so the events are on by their own defaults. */
    private final Recording recording = new Recording();

    private static final class Slow implements Runnable {
        @Override
        public void run() {
            TimesTest.letPass(Duration.ofMillis(110));
        }
    }

    @BeforeEach
    void start() {
        recording.start();
    }

    @AfterEach
    void close() {
        recording.close();
    }

    private List<RecordedEvent> recorded(String type, RingPool pool) throws IOException {
        Path file = directory.resolve("pool.jfr");
        if (!Files.exists(file)) {
            recording.stop();
            recording.dump(file);
        }
        return RecordingFile.readAllEvents(file).stream()
                .filter(event -> event.getEventType().getName().equals("dev.ringpool." + type))
                .filter(event -> event.getString("pool").equals(pool.name()))
                .toList();
    }

    private RingPool full(WhenFull policy) {
        RingPool pool =
                pools.build(RingPool.builder().workers(2).queueCapacity(1).whenFull(policy));
        pool.pause();
        pool.execute(NOTHING);
        return pool;
    }

    @Test
    void aRejectionSaysWhatBecameOfTheTaskAndWhoSubmittedIt() throws Exception {
        Map<String, RingPool> byOutcome = Map.of(
                "refused", full(WhenFull.REJECT),
                "ran on caller", full(WhenFull.CALLER_RUNS),
                "discarded", full(WhenFull.DISCARD),
                "evicted", full(WhenFull.DISCARD_OLDEST),
                "handler", full(WhenFull.handler((task, pool) -> {})),
                "shut down", full(WhenFull.BLOCK));
        byOutcome.get("shut down").shutdown();
        for (RingPool pool : byOutcome.values()) {
            var unused = catchThrowable(() -> pool.execute(NOTHING));
        }

        for (Map.Entry<String, RingPool> entry : byOutcome.entrySet()) {
            assertThat(recorded("Rejection", entry.getValue())).singleElement().satisfies(event -> {
                assertThat(event.getString("outcome")).isEqualTo(entry.getKey());
                assertThat(event.getInt("tasks")).isOne();
                assertThat(event.getLong("totalRejected"))
                        .isEqualTo(entry.getValue().stats().rejected());
                assertThat(event.getStackTrace().getFrames())
                        .anyMatch(frame -> frame.getMethod()
                                .getType()
                                .getName()
                                .equals(getClass().getName()));
            });
        }
    }

    @Test
    void aFloodOfRejectionsIsCountedInFullButRecordedInPart() throws Exception {
        RingPool pool = full(WhenFull.DISCARD);
        long start = System.nanoTime();
        for (int i = 0; i < 20_000; i++) {
            pool.execute(NOTHING);
        }
        int millis = (int) TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start);

        assertThat(pool.stats().rejected()).isEqualTo(20_000);
        assertThat(recorded("Rejection", pool)).hasSizeBetween(100, 101 + millis / 10);
        assertThat(recorded("Saturation", pool)).hasSizeBetween(1, 2 + millis / 100);
    }

    @Test
    void aSubmitterThatBlocksShowsSaturationAndNoRejection() throws Exception {
        RingPool pool = full(WhenFull.BLOCK);
        Outsider<?> blocked = pools.outside(() -> pool.submit(NOTHING)).awaitParked();
        pool.resume();
        Waits.resultOf(blocked);

        assertThat(recorded("Rejection", pool)).isEmpty();
        assertThat(recorded("Saturation", pool)).singleElement().satisfies(event -> {
            assertThat(event.getString("sign")).isEqualTo("queue full");
            assertThat(event.getLong("queued")).isOne();
            assertThat(event.getInt("workers")).isEqualTo(2);
        });
    }

    @Test
    void aResizeIsRecordedIfItChangesTheCount() throws Exception {
        RingPool pool = pools.create(2);
        pool.resize(2);
        pool.resize(5);
        assertThat(recorded("Resize", pool))
                .map(event -> List.of(event.getInt("from"), event.getInt("to")))
                .containsExactly(List.of(2, 5));
    }

    @Test
    void aPoolThatRecordsTimesShowsLongTasksAndLongWaits() throws Exception {
        RingPool timed = pools.build(RingPool.builder().workers(1).recordTimes(true));
        RingPool plain = pools.create(1);
        timed.pause();
        timed.submit(new Slow());
        timed.execute(NOTHING);
        plain.execute(new Slow());
        Waits.drain(timed);
        Waits.drain(plain);

        assertThat(recorded("LongTask", plain)).isEmpty();
        assertThat(recorded("LongTask", timed))
                .allMatch(event -> event.getDuration().toMillis() >= 19)
                .filteredOn(event -> event.getString("taskClass").equals(Slow.class.getName()))
                .singleElement()
                .satisfies(event -> {
                    assertThat(event.getDuration()).isGreaterThan(Duration.ofMillis(100));
                    assertThat(event.getDuration("queueWait")).isPositive();
                    assertThat(event.getThread().getJavaName()).startsWith(timed.name());
                });
        assertThat(recorded("Saturation", timed))
                .map(event -> event.getString("sign"))
                .containsOnly("long wait");
    }

    @Test
    void theWatchdogsWarningIsRecordedToo() throws Exception {
        RingPool pool = pools.build(RingPool.builder().workers(1).watchdog(Duration.ofMillis(10)));
        pools.hold(pool, 1);
        pool.execute(NOTHING);
        Waits.until("the watchdog has warned", () -> !warnings.of(pool).isEmpty());
        assertThat(recorded("Saturation", pool))
                .map(event -> event.getString("sign"))
                .containsOnly("workers stuck");
    }

    @Test
    void theThrottleLetsABurstThroughAndThenOneForEachInterval() {
        Throttle throttle = new Throttle(10, 3, Long.MAX_VALUE - 5);
        assertThat(Stream.of(0, 0, 0, 0, 9, 10, 10, 1000, 1000, 1000, 1000)
                        .map(time -> throttle.admits(Long.MAX_VALUE - 5 + time)))
                .containsExactly(true, true, true, false, false, true, false, true, true, true, false);
    }
}
