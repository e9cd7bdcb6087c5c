package dev.ringpool.bench.workloads;

import dev.ringpool.bench.api.BusyWork;
import dev.ringpool.bench.api.Checks;
import dev.ringpool.bench.api.Knob;
import dev.ringpool.bench.api.PoolWorkload;
import dev.ringpool.bench.api.Settings;
import dev.ringpool.bench.api.Trial;
import dev.ringpool.bench.pools.RingPools;
import dev.ringpool.bench.pools.StreamMapper;
import dev.ringpool.executor.RingPool;
import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Maps a stream of items in parallel, with a limit on those in flight, and takes the results in order. */
public record OrderedStream(String name, String size, int itemNanos) implements PoolWorkload {
    /** The same for every contender: enough that each can hand over many items per wake-up. */
    private static final int WINDOW_PER_WORKER = 128;

    private static final int MOST_ITEMS = 100_000;
    private static final long WORK_PER_WORKER_NANOS = 50_000_000;

    /** Items so small that handing them over counts, and items that should keep every core busy. */
    public static List<PoolWorkload> all() {
        return List.of(
                new OrderedStream("inOrder1us", "1 us", 1_000), new OrderedStream("inOrder100us", "100 us", 100_000));
    }

    @Override
    public String description() {
        return "map items of about " + size + " in order: mapInOrder, or a window of futures on any other pool";
    }

    @Override
    public String counts() {
        return "items";
    }

    @Override
    public Set<Knob> knobs() {
        return Set.of(Knob.WORKERS, Knob.CAPACITY, Knob.TASK_NANOS);
    }

    @Override
    public boolean runsSequentially() {
        return true;
    }

    @Override
    public Set<String> guests() {
        return Set.of(RingPools.SEQUENTIAL);
    }

    @Override
    public Trial prepare(ExecutorService pool, Settings settings) {
        int workers = settings.get(Knob.WORKERS, 1);
        int window = WINDOW_PER_WORKER * workers;
        int nanos = settings.get(Knob.TASK_NANOS, itemNanos);
        int running = Math.min(workers, Runtime.getRuntime().availableProcessors());
        int items = (int) Math.min(MOST_ITEMS, running * Math.max(1, WORK_PER_WORKER_NANOS / Math.max(1, nanos)));
        int steps = settings.stepsFor(nanos);
        Function<Integer, Integer> function = item -> {
            BusyWork.spin(steps);
            return item;
        };
        return () -> {
            Stream<Integer> source = IntStream.range(0, items).boxed();
            InOrder results = new InOrder();
            if (pool instanceof RingPool ring) {
                ring.mapInOrder(source, window, function).forEachOrdered(results);
            } else if (pool instanceof StreamMapper mapper) {
                mapper.map(source, window, function).forEachOrdered(results);
            } else {
                mapByHand(pool, source.iterator(), window, function, results);
            }
            Checks.expect("number of results", items, results.count);
            return items;
        };
    }

    private static void mapByHand(
            ExecutorService pool,
            Iterator<Integer> source,
            int window,
            Function<Integer, Integer> function,
            Consumer<Integer> results)
            throws InterruptedException, ExecutionException {
        Queue<Future<Integer>> inFlight = new ArrayDeque<>(window);
        while (source.hasNext()) {
            Integer item = source.next();
            inFlight.add(pool.submit(() -> function.apply(item)));
            if (inFlight.size() == window) {
                results.accept(inFlight.remove().get());
            }
        }
        while (!inFlight.isEmpty()) {
            results.accept(inFlight.remove().get());
        }
    }

    private static final class InOrder implements Consumer<Integer> {
        int count;

        @Override
        public void accept(Integer result) {
            Checks.expect("result", count++, result);
        }
    }
}
