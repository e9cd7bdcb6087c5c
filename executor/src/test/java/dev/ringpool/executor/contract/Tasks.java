package dev.ringpool.executor.contract;

import static dev.ringpool.executor.support.Waits.resultOf;

import dev.ringpool.executor.support.Gate;
import dev.ringpool.executor.support.Waits;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;

/** Small tasks and helpers that many of these tests need. */
final class Tasks {
    /** Tests with this tag run a second time on rings of a few slots, which fill, chain and wrap all the time. */
    static final String TINY_RINGS = "tiny-rings";

    static final Runnable NOTHING = () -> {};

    private Tasks() {}

    static <T> Callable<T> throwing(Exception failure) {
        return () -> {
            throw failure;
        };
    }

    static <T> Callable<T> after(Gate gate, T result) {
        return Executors.callable(gate, result);
    }

    static List<Integer> upTo(int count) {
        return IntStream.range(0, count).boxed().toList();
    }

    /** Returns tasks that each add their index to a log. */
    static List<Runnable> logging(int count, Collection<Integer> log) {
        return IntStream.range(0, count)
                .<Runnable>mapToObj(i -> () -> log.add(i))
                .toList();
    }

    /** Returns tasks that each return their index. */
    static List<Callable<Integer>> counting(int count) {
        return IntStream.range(0, count)
                .<Callable<Integer>>mapToObj(i -> () -> i)
                .toList();
    }

    static <T> List<T> resultsOf(List<Future<T>> futures) throws InterruptedException, ExecutionException {
        List<T> results = new ArrayList<>();
        for (Future<T> future : futures) {
            results.add(resultOf(future));
        }
        return results;
    }

    /** Returns tasks that finish only if all of them run at once. */
    static Runnable meeting(CountDownLatch everyone) {
        return () -> {
            everyone.countDown();
            Waits.await(everyone);
        };
    }

    /** Runs many empty tasks, after which a RingPool's workers take tasks in their largest batches. */
    static void warmUp(ExecutorService pool) {
        CountDownLatch done = new CountDownLatch(20_000);
        Runnable task = done::countDown;
        for (long left = done.getCount(); left > 0; left--) {
            pool.execute(task);
        }
        Waits.await(done);
    }
}
