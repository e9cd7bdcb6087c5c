package dev.ringpool.executor.support;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;

/** A task that holds each thread that runs it, until the gate opens or that thread is interrupted. */
public final class Gate implements Runnable {
    private final CountDownLatch opened = new CountDownLatch(1);
    private final AtomicInteger arrivals = new AtomicInteger();
    private final AtomicInteger interrupts = new AtomicInteger();

    Gate() {}

    /** Waits here. An interrupt ends the wait, is counted, and stays set. */
    @Override
    public void run() {
        arrivals.incrementAndGet();
        try {
            opened.await();
        } catch (InterruptedException e) {
            interrupts.incrementAndGet();
            Thread.currentThread().interrupt();
        }
    }

    /** Waits here until the gate opens, whatever happens. An interrupt is counted, and is set again at the end. */
    public void passUninterruptibly() {
        arrivals.incrementAndGet();
        boolean interrupted = false;
        while (opened.getCount() > 0) {
            try {
                opened.await();
            } catch (InterruptedException e) {
                interrupts.incrementAndGet();
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    public void open() {
        opened.countDown();
    }

    public int arrivals() {
        return arrivals.get();
    }

    public int interrupts() {
        return interrupts.get();
    }

    public void awaitArrivals(int count) {
        Waits.until(count + " threads have come to the gate", () -> arrivals.get() >= count);
    }

    public void awaitInterrupts(int count) {
        Waits.until(count + " threads at the gate are interrupted", () -> interrupts.get() >= count);
    }
}
