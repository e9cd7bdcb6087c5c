package dev.ringpool.checks.swap;

import static java.util.concurrent.TimeUnit.HOURS;

import dev.ringpool.checks.swap.Program.Way;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;

/** The end of one task, in every form in which it can be waited for. */
final class Ending {
    private final CountDownLatch lastSubmit = new CountDownLatch(1);
    private final CountDownLatch latch = new CountDownLatch(1);
    private final CompletableFuture<Long> promise = new CompletableFuture<>();
    private final ReentrantLock conditionLock = new ReentrantLock();
    private final Condition ended = conditionLock.newCondition();
    private final ReentrantLock waitersLock = new ReentrantLock();
    private final Object waitersMonitor = new Object();

    /** What the submit returned, if anything. Written by the submitter before anyone can know of the task. */
    volatile Future<Long> future;

    /** Plain, so that each way of waiting has to publish it. */
    private long result;

    void madeLastSubmit() {
        lastSubmit.countDown();
    }

    void end(long value) {
        result = value;
        lastSubmit.countDown();
        latch.countDown();
        promise.complete(value);
        conditionLock.lock();
        try {
            ended.signalAll();
        } finally {
            conditionLock.unlock();
        }
    }

    boolean hasEnded() {
        return latch.getCount() == 0;
    }

    /** Returns the task's result, or null for a way that does not wait for it. */
    Long await(Way way) throws InterruptedException, ExecutionException, TimeoutException {
        switch (way) {
            case LATCH -> latch.await();
            case CONDITION -> {
                conditionLock.lock();
                try {
                    while (!hasEnded()) {
                        ended.await();
                    }
                } finally {
                    conditionLock.unlock();
                }
            }
            case LOCK -> {
                waitersLock.lock();
                try {
                    latch.await();
                } finally {
                    waitersLock.unlock();
                }
            }
            case MONITOR -> {
                synchronized (waitersMonitor) {
                    latch.await();
                }
            }
            case SLEEP_AND_POLL -> {
                while (!hasEnded()) {
                    Thread.sleep(2);
                }
            }
            case JOIN -> {
                return future instanceof CompletableFuture<Long> own ? own.join() : promise.join();
            }
            case GET -> {
                return future.get();
            }
            case TIMED_GET -> {
                return future.get(1, HOURS);
            }
            case LAST_SUBMIT -> {
                lastSubmit.await();
                return null;
            }
        }
        return result;
    }
}
