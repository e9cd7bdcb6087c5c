package dev.ringpool.executor.swap;

import static dev.ringpool.executor.support.Waits.resultOf;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.ringpool.executor.support.Pools;
import dev.ringpool.executor.support.Waits;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;

/** Runs the cases of a test side by side, each on a pool of its own, so that their waits overlap. */
final class Cases {
    /** Longer than any pool waits before it breaks a standstill. */
    static final long PAST_ANY_RESCUE_MILLIS = 1_200;

    interface Action {
        void run() throws Exception;
    }

    interface Body<A> {
        void run(A a) throws Exception;
    }

    interface PairBody<A, B> {
        void run(A a, B b) throws Exception;
    }

    private Cases() {}

    /** Fails with the name of each case that fails or hangs. */
    static <A> void each(Pools pools, Collection<A> cases, Body<A> body) throws InterruptedException {
        Map<A, Future<?>> running = new LinkedHashMap<>();
        for (A one : cases) {
            running.put(one, pools.outside(() -> {
                body.run(one);
                return null;
            }));
        }
        // More than a case's own patience, since its own failure says more than a timeout here.
        long deadline =
                System.nanoTime() + Waits.PATIENCE.multipliedBy(3).dividedBy(2).toNanos();
        Map<A, Throwable> failures = new LinkedHashMap<>();
        for (Map.Entry<A, Future<?>> one : running.entrySet()) {
            try {
                one.getValue().get(deadline - System.nanoTime(), NANOSECONDS);
            } catch (ExecutionException e) {
                failures.put(one.getKey(), e.getCause());
            } catch (TimeoutException e) {
                failures.put(one.getKey(), new AssertionError("The case hangs.", e));
            }
        }
        if (!failures.isEmpty()) {
            AssertionError all =
                    new AssertionError(failures.size() + " of " + cases.size() + " cases failed: " + failures.keySet());
            failures.forEach((one, failure) -> all.addSuppressed(new AssertionError(one.toString(), failure)));
            throw all;
        }
    }

    static <A> void each(Pools pools, A[] cases, Body<A> body) throws InterruptedException {
        each(pools, List.of(cases), body);
    }

    static <A, B> void each(Pools pools, Collection<A> first, B[] second, PairBody<A, B> body)
            throws InterruptedException {
        List<Map.Entry<A, B>> pairs = first.stream()
                .flatMap(a -> Arrays.stream(second).map(b -> Map.entry(a, b)))
                .toList();
        each(pools, pairs, pair -> body.run(pair.getKey(), pair.getValue()));
    }

    static <A, B> void each(Pools pools, A[] first, B[] second, PairBody<A, B> body) throws InterruptedException {
        each(pools, List.of(first), second, body);
    }

    static Runnable unchecked(Action action) {
        return () -> {
            try {
                action.run();
            } catch (Exception e) {
                throw new CompletionException(e);
            }
        };
    }

    /** Runs an action as a task, and waits for it. */
    static void inside(ExecutorService pool, Action action) throws InterruptedException, ExecutionException {
        resultOf(pool.submit(unchecked(action)));
    }

    /** Returns a hook that acts on its first call only. */
    static Runnable once(Action action) {
        AtomicBoolean called = new AtomicBoolean();
        return unchecked(() -> {
            if (!called.getAndSet(true)) {
                action.run();
            }
        });
    }
}
