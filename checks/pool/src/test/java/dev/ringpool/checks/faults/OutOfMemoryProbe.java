package dev.ringpool.checks.faults;

import static dev.ringpool.checks.faults.Aftermath.require;

import dev.ringpool.checks.jvm.Outcome;
import dev.ringpool.executor.RingPool;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicLong;

/** Queues tasks in a paused pool until its queue cannot grow, and then lets them run. Needs a small heap. */
public final class OutOfMemoryProbe {
    private static final int FAILURES = 3;

    private final RingPool pool = RingPool.create(2);
    private final AtomicLong ran = new AtomicLong();
    private final Runnable task = ran::incrementAndGet;
    private final CountDownLatch filled = new CountDownLatch(1);
    private long accepted;

    /** Keeps the heap full. Each array holds the one before it. */
    private volatile Object[] ballast;

    private OutOfMemoryProbe() {}

    /** Takes who submits, "outside" or "task", and what is left of the heap when the workers start, "some" or "none". */
    public static void main(String[] arguments) throws InterruptedException {
        String context = String.join(" ", arguments);
        try {
            new OutOfMemoryProbe().probe(arguments[0].equals("task"), arguments[1].equals("none"));
        } catch (RuntimeException | Error fault) {
            Outcome.haltWith(context, fault);
        }
    }

    private void probe(boolean fromWorker, boolean exhausted) throws InterruptedException {
        Aftermath.requireAllWorkers(pool);
        // The probe's own calls are linked while there is memory for that.
        task.run();
        awaitRuns(ran.get());
        ran.set(0);
        if (fromWorker) {
            pool.execute(this::fill);
        } else {
            fill();
        }
        filled.await();
        if (exhausted) {
            exhaustHeap();
        }
        pool.resume();
        awaitRuns(accepted / 2);
        ballast = null;
        Aftermath.requireIdle(pool);
        require(ran.get() == accepted, ran + " tasks ran, but " + accepted + " were accepted.");
        Aftermath.requireAllWorkers(pool);
        Aftermath.requireTermination(pool);
    }

    private void fill() {
        pool.pause();
        for (int failures = 0; failures < FAILURES; ) {
            try {
                pool.execute(task);
                accepted++;
            } catch (OutOfMemoryError full) {
                failures++;
            }
        }
        filled.countDown();
    }

    private void exhaustHeap() {
        for (int length = 1 << 18; length > 0; length /= 8) {
            try {
                while (true) {
                    Object[] more = new Object[length];
                    more[0] = ballast;
                    ballast = more;
                }
            } catch (OutOfMemoryError full) {
                // Smaller arrays may still fit.
            }
        }
    }

    /** Allocates nothing. Gives up after two seconds: the pool need not make progress while the heap is full. */
    private void awaitRuns(long runs) throws InterruptedException {
        int polls = 0;
        do {
            Thread.sleep(10);
        } while (ran.get() < runs && ++polls < 200);
    }
}
