package dev.ringpool.bench.workloads;

import dev.ringpool.bench.api.Metric;
import dev.ringpool.bench.api.PoolWorkload;
import java.util.List;

/** The list of workloads that need nothing but an {@code ExecutorService}. */
public final class ExecutorWorkloads {
    /** For workloads that keep few tasks waiting. A small array stays in the cache, which suits the array queues. */
    private static final int SMALL_BACKLOG = 1024;

    private ExecutorWorkloads() {}

    /** All of them, in the order they are run. */
    public static List<PoolWorkload> all() {
        return List.of(
                new Flood("flood1", "one outside thread executes 400,000 empty tasks", 1, 0),
                new Flood("flood8", "eight outside threads share the same job", 8, 0),
                new Flood("work1us", "two outside threads, tasks of about 1 us", 2, 1_000),
                new Flood("work100us", "one outside thread, tasks of about 100 us", 1, 100_000),
                new BasicWorkload(
                        "invokeAll",
                        "2,000 trivial callables, every result read",
                        Metric.THROUGHPUT,
                        Calls.BATCH,
                        Calls::invokeAll),
                new BasicWorkload(
                        "submit",
                        "the same callables by submit; shows the bytes that a future takes",
                        Metric.THROUGHPUT,
                        Calls.BATCH,
                        Calls::submit),
                new BasicWorkload(
                        "tree",
                        "each task executes two more, 18 levels deep",
                        Metric.THROUGHPUT,
                        TaskTree.TASKS,
                        TaskTree::new),
                new BasicWorkload(
                        "relay",
                        "eight chains, each task executing its successor",
                        Metric.THROUGHPUT,
                        SMALL_BACKLOG,
                        Relay::new),
                new BasicWorkload(
                        "roundtrip",
                        "submit(...).get(), one at a time",
                        Metric.THROUGHPUT,
                        SMALL_BACKLOG,
                        Calls::roundTrip),
                new BasicWorkload(
                        "trickle",
                        "tasks per CPU second at one task per millisecond",
                        Metric.PER_CPU_SECOND,
                        SMALL_BACKLOG,
                        LightLoad::trickle),
                new BasicWorkload(
                        "idle",
                        "CPU used while the pool has nothing to do",
                        Metric.CPU_USE,
                        SMALL_BACKLOG,
                        LightLoad::idle),
                new Latency(
                        "latency", "p99 from due time to start, at a load that leaves a core free", Metric.P99_LATENCY),
                new Latency("latencyMedian", "the same, ranked by the median", Metric.MEDIAN_LATENCY),
                new Deflate());
    }
}
