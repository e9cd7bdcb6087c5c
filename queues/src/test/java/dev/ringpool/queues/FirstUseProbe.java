package dev.ringpool.queues;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;

/** Makes a JVM's first calls on each ring. Exits with 1 if they allocate, as linking a call or loading a class does. */
final class FirstUseProbe {
    private FirstUseProbe() {}

    public static void main(String[] arguments) {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        MpmcRingQueue<Runnable> mpmc = new MpmcRingQueue<>(2);
        Ring<Runnable> spmc = new SpmcRingQueue<>(2);
        Ring<Runnable> spsc = new SpscRingQueue<>(2);
        Runnable[] batch = {new Thread(), new Thread()};
        threads.getCurrentThreadAllocatedBytes();
        long before = threads.getCurrentThreadAllocatedBytes();
        use(mpmc, batch);
        use(spmc, batch);
        use(spsc, batch);
        mpmc.giveWay(false, 0);
        mpmc.close();
        for (int round = 0; round < 2 * Backoff.SPIN_ROUNDS; round += Backoff.SPIN_ROUNDS / 2) {
            Backoff.awaitOther(round);
        }
        long allocated = threads.getCurrentThreadAllocatedBytes() - before;
        if (allocated != 0) {
            throw new AssertionError("The first calls allocated " + allocated + " bytes.");
        }
    }

    private static void use(Ring<Runnable> ring, Runnable[] batch) {
        for (int lap = 0; lap < 2; lap++) {
            ring.offer(batch[0]);
            ring.offerAll(batch, 0, 2);
            ring.offer(batch[0]);
            ring.peek();
            if (ring.size() != 2 || ring.isEmpty()) {
                throw new AssertionError("The ring is not full.");
            }
            ring.poll();
            ring.drainTo(batch, 0, 2);
            ring.poll();
        }
    }
}
