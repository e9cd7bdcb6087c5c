package dev.ringpool.bench.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringpool.bench.api.Knob;
import dev.ringpool.bench.suites.PoolSuite;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SelectionTest {
    @Test
    void theDefaultIsAFewWorkloads() {
        assertThat(workloads(Knob.TASK_NANOS, List.of()))
                .containsExactly("futureChains", "pekkoPairs", "flood1", "tree", "coldStart");
    }

    @Test
    void aFlagThatChangesNoneOfThemBringsInItsOwn() {
        assertThat(workloads(Knob.CUTOFF, List.of())).endsWith("queens", "mergeSort", "treeSearch");
        assertThat(workloads(Knob.RATE, List.of("deflate"))).endsWith("latency", "latencyMedian", "deflate");
    }

    private static List<String> workloads(Knob knob, List<String> implied) {
        return new Selection()
                .plan(new PoolSuite(List.of()), List.of(Map.of(knob, 1L)), implied).stream()
                        .map(step -> step.workload().name())
                        .toList();
    }
}
