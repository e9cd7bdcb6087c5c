package dev.ringpool.bench.workloads.libraries;

import dev.ringpool.bench.api.PoolWorkload;
import dev.ringpool.bench.api.Settings;
import dev.ringpool.bench.api.Trial;
import java.lang.reflect.InvocationTargetException;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.function.Function;

/** The list of workloads from real libraries. */
public final class LibraryWorkloads {
    /** The one workload that Kotlin's own dispatcher can enter. */
    public static final String COROUTINES = "coroutines";

    /** No workload here keeps more tasks waiting. */
    private static final int BACKLOG = 1 << 17;

    private static final String NO_LIBRARIES = "this build has no libraries: build without -Dlean";

    private static final List<PoolWorkload> ALL = List.of(
            new Entry(
                    "futureChains",
                    "CompletableFuture: 10,000 chains of three async stages",
                    "chains",
                    Futures::chains),
            new Entry("futureSum", "CompletableFuture: a recursive async sum", "leaves", Futures::sum),
            new Entry("guava", "Guava: submit, transform and allAsList", "results", external("GuavaFutures")),
            new Entry("pekkoPair", "Pekko: one pair of actors at ping-pong", "messages", external("PingPong$OnePair")),
            new Entry(
                    "pekkoPairs", "Pekko: 64 pairs of actors at ping-pong", "messages", external("PingPong$ManyPairs")),
            new Entry(COROUTINES, "Kotlin coroutines: nested launches", "launches", external("NestedLaunches")),
            new Entry("reactor", "Reactor: flatMap with subscribeOn", "items", external("ReactorFlatMap")),
            new Entry("rxjava", "RxJava: a range through two observeOn stages", "items", external("RxObserveOn")),
            new Entry("caffeine", "Caffeine: async loads into a bounded cache", "loads", external("CaffeineLoads")),
            new Entry("grpc", "gRPC in process: 32 unary calls in flight", "calls", external("GrpcCalls")),
            new Entry(
                    "lucene",
                    "Lucene: term searches, each spread over the pool",
                    "searches",
                    external("LuceneSearch")));

    private LibraryWorkloads() {}

    /** All of them, in the order they are run. */
    public static List<PoolWorkload> all() {
        return ALL;
    }

    /** Whether the name is that of one of them. */
    public static boolean includes(String workload) {
        return ALL.stream().anyMatch(entry -> entry.name().equals(workload));
    }

    /** Returns Guava's executor that runs its tasks on the pool one at a time. */
    public static Executor guavaSequential(Executor pool) {
        try {
            return (Executor) Class.forName("com.google.common.util.concurrent.MoreExecutors")
                    .getMethod("newSequentialExecutor", Executor.class)
                    .invoke(null, pool);
        } catch (ReflectiveOperationException failure) {
            throw new IllegalStateException(NO_LIBRARIES, failure);
        }
    }

    private static Function<ExecutorService, Trial> external(String className) {
        return pool -> {
            try {
                return Class.forName(LibraryWorkloads.class.getPackageName() + ".external." + className)
                        .asSubclass(Trial.class)
                        .getConstructor(ExecutorService.class)
                        .newInstance(pool);
            } catch (InvocationTargetException failure) {
                throw new IllegalStateException("the library did not start: " + failure.getCause(), failure);
            } catch (ReflectiveOperationException failure) {
                throw new IllegalStateException(NO_LIBRARIES, failure);
            }
        };
    }

    private record Entry(String name, String description, String counts, Function<ExecutorService, Trial> trial)
            implements PoolWorkload {
        @Override
        public int backlog() {
            return BACKLOG;
        }

        @Override
        public Trial prepare(ExecutorService pool, Settings settings) {
            return trial.apply(pool);
        }
    }
}
