package dev.ringpool.executor.tasks;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** Counts how often each index was visited. */
final class Visits implements IntConsumer {
    private final AtomicIntegerArray counts;

    Visits(int count) {
        this.counts = new AtomicIntegerArray(count);
    }

    @Override
    public void accept(int index) {
        counts.incrementAndGet(index);
    }

    void assertEachOnce() {
        assertThat(IntStream.range(0, counts.length())
                        .filter(index -> counts.get(index) != 1)
                        .limit(10))
                .as("indexes not visited exactly once")
                .isEmpty();
    }
}
