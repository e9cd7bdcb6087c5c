package dev.ringpool.bench.suites;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringpool.bench.api.Figures;
import dev.ringpool.bench.api.Knob;
import dev.ringpool.bench.api.Role;
import dev.ringpool.bench.api.Settings;
import dev.ringpool.bench.api.Trial;
import dev.ringpool.bench.queues.QueueContender;
import dev.ringpool.bench.queues.QueueTrial;
import dev.ringpool.bench.queues.Traffic;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class QueueSuiteTest {
    private static final QueueSuite SUITE = new QueueSuite();

    static Stream<Arguments> entries() {
        return SUITE.contenders().members().stream()
                .flatMap(contender -> contender.contests().stream()
                        .map(traffic -> Arguments.of(traffic.workload().name(), contender.name())));
    }

    /** The trial's last check is that the items which were sent, and no others, have arrived. */
    @ParameterizedTest
    @MethodSource("entries")
    void carriesItsTrafficAtTheWidestSafeShape(String workload, String contender) throws Exception {
        Map<Knob, Long> shape = Stream.of(shape(2, 2), shape(1, 2), shape(1, 1))
                .filter(knobs -> SUITE.canRun(workload, contender, knobs))
                .findFirst()
                .orElseThrow();
        Trial trial = SUITE.open(workload, contender, new Settings(shape, Path.of(""), 1));

        trial.rest();
        runUntilItemsArrive(trial);
        Map<String, Double> figures = trial.forkFigures();
        trial.finish();

        assertThat(figures.containsKey(Figures.FAIR_SHARE)).isEqualTo(shape.get(Knob.PRODUCERS) > 1);
    }

    @Test
    void aQueueIsKeptFromShapesThatItIsNotSafeIn() {
        assertThat(SUITE.canRun("mpmc", "spmc-ring", shape(1, 4))).isTrue();
        assertThat(SUITE.canRun("mpmc", "spmc-ring", shape(2, 1))).isFalse();
        assertThat(SUITE.canRun("mpmc", "spsc-ring", shape(1, 2))).isFalse();
        assertThat(SUITE.canRun("blocking", "mpmc-ring", shape(1, 1))).isFalse();
    }

    @Test
    void oneLostItemFailsTheTrial() throws Exception {
        QueueContender losing = new QueueContender("losing", "", Role.PEER, Set.of(), Set.of(), LosingQueue::new);
        Trial trial = new QueueTrial(losing, Traffic.MPMC, 1, 1, 64);

        runUntilItemsArrive(trial);

        assertThatThrownBy(trial::finish).hasMessageStartingWith("wrong number of items");
    }

    /** A round is a fixed time, in which a busy machine may not run the threads at all. */
    private static void runUntilItemsArrive(Trial trial) throws Exception {
        long arrived = 0;
        while (arrived < 1000) {
            arrived += trial.runRound();
        }
    }

    private static Map<Knob, Long> shape(long producers, long consumers) {
        return Map.of(Knob.PRODUCERS, producers, Knob.CONSUMERS, consumers, Knob.CAPACITY, 1000L);
    }

    @SuppressWarnings("serial")
    private static final class LosingQueue extends ArrayBlockingQueue<Integer> {
        private final AtomicBoolean lost = new AtomicBoolean();

        LosingQueue(int capacity) {
            super(capacity);
        }

        @Override
        public boolean offer(Integer item) {
            return lost.compareAndSet(false, true) || super.offer(item);
        }
    }
}
