package dev.ringpool.integration.tracing;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.ringpool.executor.Priority;
import dev.ringpool.executor.RingPool;
import io.opentelemetry.api.GlobalOpenTelemetry;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.context.Scope;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Phaser;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;

/**
 * Runs under an agent. Each path hands work to a pool inside a span of the path's name, and the work opens a span of its
 * own. It prints a line {@code result PATH: PARENTS} for each, with the names of the spans that the work found current.
 */
public final class TracedProgram {
    private interface Path {
        void hand(Runnable work) throws Exception;
    }

    private static final Map<String, String> NAMES_BY_ID = new ConcurrentHashMap<>();

    private TracedProgram() {}

    public static void main(String[] args) throws Exception {
        ScheduledExecutorService control = Executors.newScheduledThreadPool(2);
        standardPaths("jdk", control);
        control.shutdown();
        try (RingPool pool = RingPool.create(2)) {
            standardPaths("plain", pool);
            ownPaths("plain", pool);
            outcomes(pool);
        }
        try (RingPool pool = RingPool.builder()
                .workers(2)
                .recordTimes(true)
                .taskDecorator(task -> task)
                .parallelDecorator(task -> task)
                .build()) {
            standardPaths("hooked", pool);
            ownPaths("hooked", pool);
        }
        printExported((Iterable<?>) System.getProperties().getOrDefault(MemoryExporter.PROPERTY, List.of()));
    }

    private static void standardPaths(String kind, ScheduledExecutorService pool) throws Exception {
        trace(kind + " execute", 1, pool::execute);
        trace(kind + " execute a future", 1, work -> pool.execute(new FutureTask<>(work, null)));
        trace(kind + " submit a Runnable", 1, pool::submit);
        trace(kind + " submit with a result", 1, work -> pool.submit(work, 1));
        trace(kind + " submit a Callable", 1, work -> pool.submit(call(work)));
        trace(kind + " invokeAll", 2, work -> pool.invokeAll(List.of(call(work), call(work))));
        trace(kind + " invokeAny", 1, work -> pool.invokeAny(List.of(call(work))));
        trace(kind + " schedule a Runnable", 1, work -> pool.schedule(work, 1, MILLISECONDS));
        trace(kind + " schedule a Callable", 1, work -> pool.schedule(call(work), 1, MILLISECONDS));
        trace(kind + " nested submit", 1, work -> pool.execute(() -> pool.submit(work)));
        trace(kind + " runAsync", 1, work -> CompletableFuture.runAsync(work, pool));
        trace(kind + " completion service", 1, work -> new ExecutorCompletionService<Integer>(pool).submit(call(work)));

        Future<?>[] periodic = new Future<?>[1];
        trace(
                kind + " periodic",
                2,
                work -> periodic[0] = pool.scheduleAtFixedRate(fromSecondRun(work), 0, 1, MILLISECONDS));
        periodic[0].cancel(false);
        System.out.println("result " + kind + " afterwards: "
                + pool.submit(TracedProgram::current).get());
    }

    private static void ownPaths(String kind, RingPool pool) throws Exception {
        trace(kind + " executeAll", 2, work -> pool.executeAll(List.of(work, work)));
        trace(kind + " submitWithDeadline", 1, work -> pool.submitWithDeadline(call(work), Duration.ofHours(1)));
        trace(kind + " asExecutorService", 1, work -> pool.asExecutorService().submit(work));
        trace(
                kind + " asThreadPoolExecutor",
                1,
                work -> pool.asThreadPoolExecutor().execute(work));
        trace(
                kind + " mapInOrder",
                2,
                work -> pool.mapInOrder(Stream.of(1, 2), 2, item -> ran(work)).forEach(result -> {}));
        trace(
                kind + " withPriority",
                1,
                work -> pool.withPriority(Priority.HIGH).execute(work));
        trace(kind + " serial", 1, work -> pool.serial().execute(work));
        trace(kind + " keyed", 1, work -> pool.keyed().submit("key", work));
        trace(kind + " join", 2, onTwoThreads(work -> pool.join(work, work)));
        trace(kind + " join in a task", 2, onTwoThreads(work -> pool.execute(() -> pool.join(work, work))));
        trace(kind + " parallelFor", 2, onTwoThreads(work -> pool.parallelFor(0, 2, index -> work.run())));
        trace(kind + " map", 2, onTwoThreads(work -> pool.map(List.of(1, 2), item -> ran(work))));
        trace(kind + " reduce", 2, onTwoThreads(work -> pool.reduceLong(0, 2, 0, index -> ran(work), Long::sum)));
    }

    /** The way through the agent changes no result, failure or returned task. */
    private static void outcomes(RingPool pool) throws Exception {
        Span span = open("outcomes");
        try (Scope ignored = span.makeCurrent()) {
            System.out.println("outcome " + pool.submit(() -> 42).get());
            System.out.println("outcome " + pool.join(() -> 1, () -> 2, Integer::sum));
            try {
                pool.submit(() -> {
                            throw new IOException("disk");
                        })
                        .get();
            } catch (ExecutionException e) {
                System.out.println("outcome " + e.getCause());
            }
            Runnable neverStarted = new FutureTask<>(() -> 1);
            pool.awaitIdle(Duration.ofHours(1));
            pool.pause();
            pool.execute(neverStarted);
            System.out.println("outcome " + pool.shutdownNow().equals(List.of(neverStarted)));
        } finally {
            span.end();
        }
    }

    private static Runnable fromSecondRun(Runnable work) {
        AtomicBoolean hasRun = new AtomicBoolean();
        return () -> {
            if (hasRun.getAndSet(true)) {
                work.run();
            }
        };
    }

    /** Neither of two parts ends until both have started, so one of them has to be stolen. */
    private static Path onTwoThreads(Path path) {
        Phaser both = new Phaser(2);
        return work -> path.hand(() -> {
            both.arriveAndAwaitAdvance();
            work.run();
        });
    }

    private static void trace(String name, int runs, Path path) throws Exception {
        Map<String, Boolean> parents = new ConcurrentHashMap<>();
        Semaphore ran = new Semaphore(0);
        Span span = open(name);
        try (Scope ignored = span.makeCurrent()) {
            path.hand(() -> {
                parents.put(current(), true);
                open("work of " + name).end();
                ran.release();
            });
            ran.acquire(runs);
        } finally {
            span.end();
        }
        System.out.println("result " + name + ": " + String.join(", ", new TreeMap<>(parents).keySet()));
    }

    private static Span open(String name) {
        Span span = GlobalOpenTelemetry.getTracer("test").spanBuilder(name).startSpan();
        if (!span.getSpanContext().isValid()) {
            throw new IllegalStateException("No agent records spans.");
        }
        NAMES_BY_ID.put(span.getSpanContext().getSpanId(), name);
        return span;
    }

    private static String current() {
        return NAMES_BY_ID.getOrDefault(Span.current().getSpanContext().getSpanId(), "none");
    }

    private static void printExported(Iterable<?> spans) {
        for (Object span : spans) {
            String[] nameAndParent = (String[]) span;
            System.out.println(
                    "exported " + nameAndParent[0] + ": " + NAMES_BY_ID.getOrDefault(nameAndParent[1], "none"));
        }
    }

    private static Callable<Integer> call(Runnable work) {
        return () -> ran(work);
    }

    private static int ran(Runnable work) {
        work.run();
        return 1;
    }
}
