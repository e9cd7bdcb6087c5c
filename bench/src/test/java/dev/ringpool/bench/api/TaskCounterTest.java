package dev.ringpool.bench.api;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TaskCounterTest {
    @Test
    void countsExactlyAcrossThreadsAndRounds() {
        TaskCounter counter = new TaskCounter();
        for (int round = 0; round < 3; round++) {
            IntStream.range(0, 4).forEach(thread -> new Thread(() -> count(counter, 10_000)).start());
            counter.awaitMore(40_000);
        }
        count(counter, 2);

        assertThatThrownBy(() -> counter.awaitMore(1)).hasMessage("1 more tasks ran than were submitted");
    }

    private static void count(TaskCounter counter, int times) {
        for (int count = 0; count < times; count++) {
            counter.increment();
        }
    }
}
